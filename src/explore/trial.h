// One run of the program under the serial scheduler, and all that came of it.
#pragma once

#include "explore/script.h"
#include "host/memory.h"
#include "wire/record.h"

typedef struct {
    Plan plan;
    Script script;

    Step *steps;
    size_t step_count;
    Lane *lanes;
    size_t lane_count;
    Step *pending; // in an exhaustive run, what the threads that were left would have done next
    size_t pending_count;
    CodePoint *found_points;
    size_t found_point_count;
    Bytes records;
    Bytes output;
    Bytes errors;

    pid_t pid;
    int wait_status;
    RunEnding ending;
    Flags outside;
    bool has_timed_waits;
    bool is_stagnant;
    bool timed_out;
    bool was_alone; // no other run overlapped it
} Trial;

// For following a script that came from a run of `like`: the same steps count, and the same things end it.
Plan trial_plan_to_follow(const Plan *like);

// Takes the script.
Trial *trial_new(Plan plan, Script script);
void trial_free(Trial *trial);

Script trial_script(const Trial *trial);

// Decodes the record at `*offset` and moves past it. Free its region. False at the end.
bool trial_next_record(const Trial *trial, size_t *offset, Record *record);

// Equal for two trials that took the same first `count` steps, spins aside.
uint64_t trial_digest(const Trial *trial, size_t count);

// The steps that a digest counts.
size_t trial_digest_length(const Trial *trial);

size_t trial_count_preemptions(const Trial *trial);

// As a shell would give it.
int trial_status(const Trial *trial);
