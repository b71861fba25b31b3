// Reads Jostle's JSON reports. Each function returns false after saying what is wrong with the file.
#pragma once

#include "formats/report.h"

// Zeroed, with its first three fields set, it has merged nothing.
typedef struct {
    Results *results;
    LockGraph *graph;
    Flags ignored;
    size_t files;
    const char *command; // that all the files so far have in common, or NULL
    Table outcomes;      // by a hash: 1 + the index
    Table shards;        // a set of the indexes seen
    Shard shard;         // of the first file that was one
    uint64_t partition;
    bool has_gap; // some file's search was not complete
} Merger;

bool json_merge_file(Merger *merger, const char *path);

// Settles whether the whole is complete. Returns how many shards are missing.
uint64_t json_merge_finish(Merger *merger);

// Adds the ids of its findings, and of those that an earlier baseline let pass.
bool json_read_baseline(Table *ids, const char *path);
