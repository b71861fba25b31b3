// The findings of one command, one for each distinct bug.
#pragma once

#include "report/coverage.h"
#include "report/excuses.h"
#include "wire/options.h"

typedef struct {
    const char *output;
    size_t size;
    int status;      // as a shell gives it; 66 for a run that Jostle ended
    const char *end; // "exit", "signal", "step-limit", or the kind of the finding that ended it
    uint64_t count;
    const char *replay; // or NULL
} Outcome;

typedef struct {
    Region region;
    Excuses excuses;
    Finding **findings; // in the order first seen, the excused ones too
    size_t count;
    uint64_t runs;       // begun so far; the current run's number
    uint64_t unfinished; // runs that ended at the step bound
    uint64_t first_seed;
    Tally tally;
    CoverageList coverage;
    bool is_complete;
    bool may_vary; // the same command could give another result
    int status;    // the program's own, under `run`, as a shell gives it
    Shard shard;
    uint64_t partition; // the same in shards that have divided one exhaustive search alike
    Table merged;       // by id, and by cause for lock cycles: 1 + the index
    Outcome *outcomes;
    size_t outcome_count;
} Results;

typedef enum {
    ADDED_NEW,
    ADDED_REPLACING,
    ADDED_KNOWN
} Addition;

// Takes ownership. A deadlock replaces the prediction of it, and a potential deadlock the lock-order
// warning. `*finding` is then the entry that stands for it.
Addition results_add(Results *results, Finding **finding);

// The same for a finding that has its id, from a file. Takes constant time.
void results_merge(Results *results, Finding *finding);

// The entry for the same bug, surer or not; or NULL. The finding must have been identified.
Finding *results_find(const Results *results, const Finding *finding);

// Counts the current run for an entry that came again.
void results_count_again(const Results *results, Finding *entry);

void results_remove(Results *results, size_t index);

// These leave out the excused findings.
size_t results_count_at(const Results *results, Level level);
size_t results_count_standing(const Results *results);

bool results_reach(const Results *results, Level threshold);

void results_free(Results *results);
