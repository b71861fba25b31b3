// A saved schedule, with all that is needed to run it again. docs/replay.md describes the format.
#pragma once

#include "explore/trial.h"
#include "wire/options.h"

#include <jansson.h>

enum {
    REPLAY_FORMAT_VERSION = 1
};

typedef struct {
    const char *path;
    uint64_t hash;
} Binary;

typedef struct {
    Region region;
    const char *directory;
    const char *program;
    char **arguments;
    Binary *binaries;
    size_t binary_count;
    Bytes input;

    uint64_t seed;
    const char *options; // as JOSTLE_OPTIONS spells them
    Nanos timeout;
    Demands demands;
    bool is_portable; // its paths are relative, and its hashes are of code alone
    Plan plan;        // only what trial_plan_to_follow takes from it
    CodePoint *points;

    Script script;
    uint64_t key_turn;
    uint64_t step_count;
    uint64_t digest;
    const char *kind; // of the finding that it leads to, or NULL
    uint64_t cause;
    const char *summary; // for people
} Replay;

// 0 if the file cannot be read.
uint64_t replay_hash_binary(const Replay *replay, const char *path);

// Gives the file the checksum of its content.
void replay_seal(json_t *file);

// Returns 0 or an errno.
int replay_write(const Replay *replay, const char *path);

// False after saying why. Free the replay either way.
bool replay_read(Replay *replay, const char *path);

void replay_free(Replay *replay);
