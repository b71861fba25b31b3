// How one submission did.
#pragma once

#include "grade/spec.h"
#include "host/json_build.h"

enum {
    GRADE_FORMAT_VERSION = 1
};

typedef enum {
    MARK_PASSED,
    MARK_FAILED,
    MARK_NOT_GRADED,
    MARK_COUNT
} Verdict;

extern const char *const mark_names[MARK_COUNT];

// For one test. Any text but the reason may be NULL.
typedef struct {
    Verdict verdict;
    const char *reason; // one line
    const char *bug;    // the same for all submissions that fail in this way
    const char *text;
    const char *html;
    const char *replay; // the file's content
    bool may_vary;
} Mark;

typedef struct {
    Mark *marks;              // one for each of the spec's tests
    const char *folder;       // within the submission, where the work is; or ""
    const char *build_output; // of a build that failed, or NULL
    const char *fingerprint;  // of all that the grade depends on
} Result;

// Every test gets this mark.
Result result_for_all(Region *region, const Spec *spec, Mark mark);

json_t *result_to_json(const Result *result, const Spec *spec);

// False if it is damaged, or is not for this spec.
bool result_from_json(Region *region, Result *result, const Spec *spec, const json_t *value);

double mark_points(const Mark *mark, const Test *test);

// The first mark with the worst verdict.
const Mark *result_worst_mark(const Result *result, const Spec *spec);

Verdict result_verdict(const Result *result, const Spec *spec);
double result_score(const Result *result, const Spec *spec);
bool result_may_vary(const Result *result, const Spec *spec);

// A name for the test's replay file.
const char *result_replay_name(Region *region, const Spec *spec, size_t test);
