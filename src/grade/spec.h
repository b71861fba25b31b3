// What the teacher asks of a submission.
#pragma once

#include "grade/parcel.h"
#include "wire/options.h"

#define ASSIGNMENT_SECTION "assignment"

enum {
    DEFAULT_TIMEOUT_SECONDS = 10,
    DEFAULT_BUDGET_SECONDS = 120
};

typedef struct {
    Nanos time;
    uint64_t memory_megabytes;
    uint64_t processes;
} Limits;

typedef struct {
    const char *name;
    const char *command;
    double points;
    Bytes input;
    bool runs_forever;
    Nanos timeout; // of one run
    Nanos budget;  // of the search
    Limits limits;
    Words options; // of jostle explore; a later one overrides
} Test;

typedef struct {
    Region region;
    const char *title;
    const char *build; // or NULL
    Limits build_limits;
    Bytes files; // the teacher's own, packed
    Words shown; // further paths that the sandbox shows
    Test *tests;
    size_t test_count;
    Bytes settings; // all of the above as a parcel of sections, keys and values
} Spec;

// One key and its value. One that names files holds their contents.
typedef struct {
    const char *section; // ASSIGNMENT_SECTION, or "test NAME"
    const char *key;
    Bytes value;
    unsigned line;
} Setting;

typedef enum {
    VALUE_WORDS, // a comment may follow
    VALUE_TEXT,
    VALUE_INPUT,
    VALUE_INPUT_FILE,
    VALUE_TEXT_FILE,
    VALUE_FILES,
    VALUE_UNKNOWN
} ValueKind;

ValueKind spec_kind_of(const char *key);

// The key that was most likely meant, or NULL.
const char *spec_nearest_key(const char *key);

// False after saying what is wrong at which line of `path`. A setting with the key "" only opens its section.
bool spec_build(Spec *spec, const char *path, const Setting *settings, size_t count);

// From another spec's `settings`.
bool spec_rebuild(Spec *spec, Bytes rest);

double spec_most_points(const Spec *spec);
