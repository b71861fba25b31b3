// Virtual time. It moves only when a sleeper wakes, a wait times out, or the clock is read.
//
// A sleeper may overtake threads that are ready, and the visible clock then jumps although those
// threads did nothing to earn the delay. So which of two timed events comes first is decided in ideal
// time, in which a thread that is ready never falls behind. That keeps a watchdog from firing on a
// thread that was only held back.
#pragma once

#include "runtime/serial/company.h"

bool timing_is_virtual(clockid_t clock);

// `reader` may be NULL. `site` is the caller's address: a loop that only watches the clock sees it
// run faster and faster.
Nanos timing_read(Thread *reader, clockid_t clock, uintptr_t site);

// The clock that a time was read from, for a call that does not say. The origins lie far apart.
clockid_t timing_clock_of(Nanos time);

// Whether it is too early for any virtual clock, and yet not the least time, which means "now".
bool timing_may_be_processor_time(Nanos time);

// Lets time pass that really did.
void timing_pass(Nanos duration);

// The same moment on the real clock, for a call that the kernel will time.
struct timespec timing_to_real(Deadline deadline);

// For when that call has timed out.
void timing_reach(Deadline deadline);

// The same for a timeout that is a duration: when it will end, how long is left, and that it has.
Nanos timing_end_of(Nanos duration);
Nanos timing_until(Nanos end);
void timing_reach_end(Nanos end);

void timing_set_sleep(Thread *thread, Operation *operation, Nanos duration);
void timing_set_deadline(Thread *thread, Operation *operation, Deadline deadline);
Nanos timing_left(Deadline deadline);

// The timed operations that are pending, surveyed once for each decision.
typedef struct {
    Nanos first_ideal;         // of all
    Nanos first_ideal_timeout; // of the waits that are not sleeps
    Nanos first_deadline;      // visible; a sleeper may not carry the clock past it
    Nanos first_wake;          // visible, of all
} Horizon;

Horizon timing_survey(void);

// Whether this sleeper may wake although some thread is ready.
bool timing_may_overtake(const Operation *sleep, const Horizon *horizon);

// Whether the other threads have kept busy for so long that this time must have come.
bool timing_is_overdue(const Operation *operation);

// `in_order` if nothing was ready and nothing was due earlier.
void timing_note_step(Thread *thread, const Operation *operation, bool expires, bool in_order);

void timing_after_fork(void);
