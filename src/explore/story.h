// Picks the steps and switches of a trial that a reader needs to see.
#pragma once

#include "base/table.h"
#include "explore/trial.h"

typedef enum {
    ROW_STEP,
    ROW_FAULT,
    ROW_LATER_WAITER,
    ROW_TIMEOUT,
    ROW_PREEMPTED,
    ROW_BLOCKED,
    ROW_SWITCH,
    ROW_END,
    ROW_GAP
} RowKind;

typedef struct {
    RowKind kind;
    const Step *step;
    uint32_t steps_before; // of its thread; the two name the record that describes it
    uint32_t other;        // the thread switched to, or the steps left out
    bool is_key;
    size_t repeats;
} Row;

typedef struct {
    Region region;
    const Trial *trial;
    uint32_t lane;
    Table records; // by thread and steps before
    Table counts;  // of steps, by thread
    Row *rows;
    size_t row_count;
    size_t switches;
    size_t preemptions;
    bool needs_luck; // of a kind other than a preemption
} Story;

// The step from which a run of this length should describe itself.
uint32_t story_first_described(size_t step_count);

// The trial must have described its steps. `key_turn` is in its script, or beyond it for none.
Story story_of(const Trial *trial, size_t key_turn);

// NULL if the row's step was not described.
const Record *story_record(const Story *story, const Row *row);

void story_free(Story *story);
