#include "runtime/serial/timing.h"

#include "runtime/serial/kernel_timers.h"
#include "runtime/state/settings.h"

#define FIRST_WALL_TIME (1700000000 * SECOND)
#define FIRST_UPTIME (1000 * SECOND)
#define LONGEST_READING_STEP (10 * MILLISECOND)
#define FAR_FUTURE (NEVER / 4)

// What a step counts for when deciding that others have been busy for a whole timeout.
#define STEP_STRAIN MICROSECOND
#define PAUSE_STRAIN (100 * MICROSECOND)
#define SPIN_STRAIN (20 * MILLISECOND)
#define LEAST_STRAIN (50 * MILLISECOND)
#define MOST_STRAIN_FOR_A_SLEEP (100 * MILLISECOND)

enum {
    READINGS_AT_NORMAL_PACE = 100,
    STEPS_THAT_MIND_A_DEADLINE = 3
};

static Nanos ideal_now;
static Nanos ideal_latest; // of any thread
static Nanos strain;

static bool is_wall_clock(clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI ||
           clock == CLOCK_REALTIME_ALARM;
}

bool timing_is_virtual(clockid_t clock) {
    return is_wall_clock(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
           clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME ||
           clock == CLOCK_BOOTTIME_ALARM;
}

static Nanos origin_of(clockid_t clock) {
    return is_wall_clock(clock)
               ? FIRST_WALL_TIME + hash_word(settings.session.seed) % 30000000 * SECOND
               : FIRST_UPTIME;
}

bool timing_may_be_processor_time(Nanos time) {
    return time >= MILLISECOND && time < FIRST_UPTIME / 2;
}

clockid_t timing_clock_of(Nanos time) {
    return time >= FIRST_WALL_TIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

static Nanos now(void) {
    return LOAD_RELAXED(sheet->tracks.virtual_time);
}

static void advance_to(Nanos time) {
    for (Nanos seen = now();
         seen < time && !COMPARE_EXCHANGE(sheet->tracks.virtual_time, seen, time);)
        continue;
}

Nanos timing_read(Thread *reader, clockid_t clock, uintptr_t site) {
    Nanos tick = MICROSECOND;
    if (reader) {
        Seat *seat = &reader->seat;
        seat->readings_here = seat->reading_site == site ? seat->readings_here + 1 : 0;
        seat->reading_site = site;
        if (seat->readings_here > READINGS_AT_NORMAL_PACE)
            tick = min_u64((seat->readings_here - READINGS_AT_NORMAL_PACE) * MICROSECOND,
                           LONGEST_READING_STEP);
        seat->laps.had_effect = true;
    }
    advance_to(kernel_timers_reached());
    Nanos time = ADD_RELAXED(sheet->tracks.virtual_time, tick);
    if (reader)
        reader->seat.last_reading = time;
    return origin_of(clock) + time;
}

void timing_pass(Nanos duration) {
    ADD_RELAXED(sheet->tracks.virtual_time, duration);
    ideal_now += duration;
    ideal_latest = max_u64(ideal_latest, ideal_now);
}

static Nanos virtual_time_of(Deadline deadline) {
    Nanos time = deadline_time(deadline);
    return min_u64(time - min_u64(time, origin_of(deadline.clock)), FAR_FUTURE);
}

Nanos timing_left(Deadline deadline) {
    return timing_until(virtual_time_of(deadline));
}

struct timespec timing_to_real(Deadline deadline) {
    return nanos_to_timespec(clock_read(deadline.clock) + timing_left(deadline));
}

void timing_reach(Deadline deadline) {
    advance_to(virtual_time_of(deadline));
}

Nanos timing_end_of(Nanos duration) {
    return now() + min_u64(duration, FAR_FUTURE);
}

Nanos timing_until(Nanos end) {
    return end - min_u64(end, now());
}

void timing_reach_end(Nanos end) {
    advance_to(end);
}

void timing_set_sleep(Thread *thread, Operation *operation, Nanos duration) {
    duration = min_u64(duration, FAR_FUTURE);
    operation->is_timed = true;
    operation->wake = min_u64(now() + duration, FAR_FUTURE);
    Nanos base =
        operation->step.op == OP_SLEEP ? max_u64(ideal_now, thread->seat.ideal_time) : ideal_latest;
    operation->ideal_wake = min_u64(base + duration, FAR_FUTURE);
    operation->strain_when_begun = strain;
    thread->seat.readings_here = 0;
    sheet->tracks.has_timed_waits |= operation->step.op != OP_SLEEP;
}

void timing_set_deadline(Thread *thread, Operation *operation, Deadline deadline) {
    Nanos wake = virtual_time_of(deadline);
    // The wait was meant to last from the reading that its deadline was worked out from.
    Nanos from = thread->seat.last_reading ? thread->seat.last_reading : now();
    timing_set_sleep(thread, operation, wake - min_u64(wake, from));
    operation->wake = wake;
}

Horizon timing_survey(void) {
    Horizon horizon = {NEVER, NEVER, NEVER, NEVER};
    FOR_EACH_THREAD (thread) {
        const Seat *seat = &thread->seat;
        const Operation *operation = seat->next;
        // A thread that was woken in time may still compare the clock with its deadline.
        if (seat->recent_deadline_steps)
            horizon.first_deadline = min_u64(horizon.first_deadline, seat->recent_deadline);
        if (!operation || !operation->is_timed)
            continue;
        bool is_sleep = operation->step.op == OP_SLEEP;
        if (!is_sleep)
            horizon.first_deadline = min_u64(horizon.first_deadline, operation->wake);
        if (seat->is_ready || operation->wake >= FAR_FUTURE)
            continue;
        horizon.first_ideal = min_u64(horizon.first_ideal, operation->ideal_wake);
        horizon.first_wake = min_u64(horizon.first_wake, operation->wake);
        if (!is_sleep)
            horizon.first_ideal_timeout =
                min_u64(horizon.first_ideal_timeout, operation->ideal_wake);
    }
    return horizon;
}

bool timing_may_overtake(const Operation *sleep, const Horizon *horizon) {
    return sleep->wake < FAR_FUTURE && sleep->ideal_wake <= horizon->first_ideal_timeout &&
           sleep->wake < horizon->first_deadline;
}

bool timing_is_overdue(const Operation *operation) {
    Nanos length =
        max_u64(operation->ideal_wake - min_u64(operation->ideal_wake, ideal_now), LEAST_STRAIN);
    if (operation->step.op == OP_SLEEP)
        length = min_u64(length, MOST_STRAIN_FOR_A_SLEEP);
    return operation->wake < FAR_FUTURE && strain - operation->strain_when_begun >= length;
}

void timing_note_step(Thread *thread, const Operation *operation, bool expires, bool in_order) {
    Seat *seat = &thread->seat;
    strain += operation->step.op == OP_SPIN    ? SPIN_STRAIN
              : operation->step.op == OP_PAUSE ? PAUSE_STRAIN
                                               : STEP_STRAIN;
    seat->readings_in_step = 0;
    seat->recent_deadline_steps -= seat->recent_deadline_steps > 0;
    if (operation->is_timed && !expires && operation->step.op != OP_SLEEP) {
        seat->recent_deadline = operation->wake;
        seat->recent_deadline_steps = STEPS_THAT_MIND_A_DEADLINE;
    }
    if (!expires)
        return;
    advance_to(operation->wake);
    seat->ideal_time = operation->ideal_wake;
    ideal_latest = max_u64(ideal_latest, operation->ideal_wake);
    if (in_order)
        ideal_now = max_u64(ideal_now, operation->ideal_wake);
}

void timing_after_fork(void) {
    ideal_now = ideal_latest;
}
