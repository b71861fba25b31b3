// What the serial scheduler keeps about a thread. Its guard covers all of it.
#pragma once

#include "base/random.h"
#include "base/sys.h"
#include "runtime/state/location.h"
#include "runtime/state/pace.h"
#include "runtime/state/wait.h"
#include "wire/step.h"

struct Thread;

// What a thread will do next. It lives on that thread's stack.
typedef struct Operation {
    Step step; // the thread fills in `op`, `objects` and the flags that it knows
    const Stack *stack;
    const FrameRecord *frame; // NULL at a thread's start and end, and in a spin
    uint64_t register_hash;   // in place of `frame`, for a probe
    const Location *memory;   // that an access touches, if the step is being described
    uintptr_t stack_pointer;  // of the program's own code; 0 if it has no live frame

    // NULL if it can always be done.
    bool (*is_ready)(const struct Operation *operation, const struct Thread *thread);
    Object *object;
    void *address;
    uint64_t tag; // the object's
    LockMode mode;
    const Actor *peer;
    const void *context;

    bool is_timed;
    Nanos wake;       // in virtual time
    Nanos ideal_wake; // see timing.h
    Nanos strain_when_begun;

    bool is_cancellable;
    bool is_fruitless;    // a yield, a sleep, a spin, or a try that would fail now
    bool is_opaque;       // a spin that may be getting somewhere
    bool is_idle_loop;    // a spin that reads nothing
    bool may_end_outside; // another process could make it ready
} Operation;

// A thread that keeps returning to one place may be polling. See laps.h.
typedef struct {
    uint32_t anchor; // a site
    uint32_t anchor_holds;
    uint32_t steps_since_anchor;
    uint32_t steps_allowed;
    uint32_t count;
    uint32_t count_when_rested;
    uint32_t alone_since; // the step at which it last came to the anchor
    bool is_at_anchor;
    bool has_been_fruitless; // in this lap
    bool last_was_fruitless;
    bool anchor_is_fruitless;
    bool has_slept;
    bool had_effect; // in this lap
    bool is_tired;
    uint32_t failed_proofs;
    uint64_t own_state;
    uint64_t whole_state;
    bool is_stagnant; // one more lap would lead from `whole_state` back to it
} Laps;

typedef struct {
    uint32_t has_turn; // a futex
    uint32_t alarm;    // a futex on which it is parked
    Operation *next;   // NULL while it runs or is away
    Operation start;
    bool is_away;     // it blocked where Jostle could not see, and lost its turn
    bool is_arriving; // set without the guard, on the way to it
    bool is_busy_away;
    bool is_ready;
    bool was_surveyed; // since it declared its next operation
    bool is_candidate;
    bool was_poked; // by a signal or a cancellation that it has yet to look at
    bool has_seen_cancel;
    bool has_asynchronous_cancel; // also kept under `jostle run`, while memory is watched
    bool timed_out;
    bool is_masked;
    SignalSet mask; // the program's, while `is_masked`

    uint32_t steps;
    uint32_t choices;
    uint32_t family;
    Laps laps;
    Pace pace;

    Nanos ideal_time;
    Nanos last_reading;
    Nanos recent_deadline;
    uint32_t recent_deadline_steps;
    uint32_t readings_in_step;
    uint32_t readings_here;
    uintptr_t reading_site;
    Random entropy;

    uint64_t priority;
    uint64_t step_priority;   // of its next step; 0 if not yet drawn
    uint64_t sites_passed[4]; // a Bloom filter
    uint32_t counted_at;      // 1 + `steps` when its arrival at a steered site was counted

    uint64_t samples[16]; // of its state, while it runs plain code
    uint32_t sample_count;
    Nanos first_sample_time;
    Nanos last_sample_time;
    uintptr_t forced_at; // where it was last stopped without being seen to repeat
} Seat;
