// Clocks and sleeps, in virtual time.
#include "runtime/intercept/deferral.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/serial/timing.h"

#include <sys/time.h>

// A loop that only watches the clock must still let the others run.
enum {
    READINGS_BETWEEN_YIELDS = 256
};

// A loop that waits for processor time to pass is getting somewhere.
static void note_real_reading(void) {
    if (sheet && current_thread->actor)
        current_thread->seat.laps.had_effect = true;
}

DIVERT(clock_t, clock, void) {
    note_real_reading();
    return REAL(clock)();
}

static bool read_clock(const FrameRecord *frame, clockid_t clock, struct timespec *time) {
    runtime_prepare();
    if (!sheet || !timing_is_virtual(clock)) {
        note_real_reading();
        return false;
    }
    Deferral deferral = deferral_begin();
    Thread *thread = runtime_enter();
    *time = nanos_to_timespec(timing_read(thread, clock, frame->return_address));
    bool yields =
        thread && ++thread->seat.readings_in_step >= READINGS_BETWEEN_YIELDS && company.count > 1;
    if (thread)
        runtime_leave(thread);
    deferral_end(deferral);
    if (yields)
        diverted_step(frame, OP_YIELD, 0);
    return true;
}

DIVERT(int, clock_gettime, clockid_t clock, struct timespec *time) {
    return time && read_clock(THIS_FRAME(), clock, time) ? 0 : REAL(clock_gettime)(clock, time);
}

DIVERT(int, timespec_get, struct timespec *time, int base) {
    return base == TIME_UTC && read_clock(THIS_FRAME(), CLOCK_REALTIME, time)
               ? base
               : REAL(timespec_get)(time, base);
}

DIVERT(int, gettimeofday, struct timeval *time, void *zone) {
    struct timespec now;
    if (!time || !read_clock(THIS_FRAME(), CLOCK_REALTIME, &now))
        return REAL(gettimeofday)(time, zone);
    TIMESPEC_TO_TIMEVAL(time, &now);
    return zone ? REAL(gettimeofday)(&(struct timeval){0}, zone) : 0;
}

DIVERT(time_t, time, time_t *out) {
    struct timespec now;
    if (!read_clock(THIS_FRAME(), CLOCK_REALTIME, &now))
        return REAL(time)(out);
    if (out)
        *out = now.tv_sec;
    return now.tv_sec;
}

// The kernel refuses the other virtual clocks, or wants a privilege for them.
static bool can_sleep_on(clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC || clock == CLOCK_BOOTTIME ||
           clock == CLOCK_TAI ||
           (timing_is_virtual(clock) &&
            SYSCALL(SYS_clock_nanosleep, clock, 0, &(struct timespec){0}, NULL) == 0);
}

// False if the real call must be made. Otherwise `*error` is 0 or EINTR.
static bool sleep_virtually(const FrameRecord *frame, clockid_t clock, bool is_absolute,
                            const struct timespec *time, struct timespec *left, int *error) {
    Event event;
    if (!time || time->tv_sec < 0 || !timespec_is_valid(time) || !can_sleep_on(clock) ||
        !diverted_enter(&event, frame))
        return false;
    Nanos rest;
    *error = diverted_sleep(
        &event, is_absolute ? timing_left((Deadline){clock, time}) : nanos_from_timespec(time),
        &rest);
    if (*error && left && !is_absolute)
        *left = nanos_to_timespec(rest);
    return call_end(&event, true);
}

DIVERT(int, clock_nanosleep, clockid_t clock, int flags, const struct timespec *time,
       struct timespec *left) {
    int error;
    return sleep_virtually(THIS_FRAME(), clock, flags & TIMER_ABSTIME, time, left, &error)
               ? error
               : REAL(clock_nanosleep)(clock, flags, time, left);
}

DIVERT(int, nanosleep, const struct timespec *time, struct timespec *left) {
    int error;
    return sleep_virtually(THIS_FRAME(), CLOCK_MONOTONIC, false, time, left, &error)
               ? diverted_result(error)
               : REAL(nanosleep)(time, left);
}

DIVERT(int, thrd_sleep, const struct timespec *time, struct timespec *left) {
    int error;
    return sleep_virtually(THIS_FRAME(), CLOCK_MONOTONIC, false, time, left, &error)
               ? -(error != 0)
               : REAL(thrd_sleep)(time, left);
}

DIVERT(int, usleep, useconds_t microseconds) {
    struct timespec time = nanos_to_timespec(microseconds * MICROSECOND);
    int error;
    return sleep_virtually(THIS_FRAME(), CLOCK_MONOTONIC, false, &time, NULL, &error)
               ? diverted_result(error)
               : REAL(usleep)(microseconds);
}

DIVERT(unsigned, sleep, unsigned seconds) {
    struct timespec left = {0};
    int error;
    if (!sleep_virtually(THIS_FRAME(), CLOCK_MONOTONIC, false,
                         &(struct timespec){.tv_sec = seconds}, &left, &error))
        return REAL(sleep)(seconds);
    diverted_result(error);
    return (unsigned)left.tv_sec;
}

DIVERT(int, sched_yield, void) {
    diverted_step(THIS_FRAME(), OP_YIELD, 0);
    return sheet ? 0 : REAL(sched_yield)();
}

DIVERT(void, thrd_yield, void) {
    diverted_step(THIS_FRAME(), OP_YIELD, 0);
    if (!sheet)
        REAL(thrd_yield)();
}
