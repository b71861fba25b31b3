// Timers stay real, and while one runs, so does the time that the threads spend waiting.
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/serial/kernel_timers.h"
#include "runtime/serial/outside.h"
#include "runtime/serial/timing.h"

#include <sys/time.h>
#include <sys/timerfd.h>

static void note_alarm(Nanos left, Nanos interval) {
    outside_note_timer();
    if (sheet)
        kernel_timers_set(TIMER_OF_PROCESS, 0, left, interval);
}

static Nanos nanos_from_timeval(struct timeval time) {
    return (Nanos)time.tv_sec * SECOND + (Nanos)time.tv_usec * MICROSECOND;
}

DIVERT(unsigned, alarm, unsigned seconds) {
    note_alarm(seconds * SECOND, 0);
    return REAL(alarm)(seconds);
}

DIVERT(useconds_t, ualarm, useconds_t first, useconds_t interval) {
    note_alarm(first * MICROSECOND, interval * MICROSECOND);
    return REAL(ualarm)(first, interval);
}

DIVERT(int, setitimer, int which, const struct itimerval *setting, struct itimerval *old) {
    if (which == ITIMER_REAL && setting)
        note_alarm(nanos_from_timeval(setting->it_value), nanos_from_timeval(setting->it_interval));
    return REAL(setitimer)(which, setting, old);
}

// An absolute time is a virtual one, so the kernel is given how long is left instead. False if the
// call should be made as it stands.
static bool make_relative(TimerKind kind, uint64_t id, bool is_absolute,
                          const struct itimerspec *setting, struct itimerspec *relative) {
    if (!sheet || !setting || setting->it_value.tv_sec < 0 ||
        !timespec_is_valid(&setting->it_value))
        return false;
    Nanos left = nanos_from_timespec(&setting->it_value);
    if (is_absolute && kind == TIMER_OF_POSIX && timing_may_be_processor_time(left)) {
        kernel_timers_set(kind, id, 0, 0);
        return false;
    }
    if (is_absolute && left)
        left = max_u64(timing_left((Deadline){timing_clock_of(left), &setting->it_value}), 1);
    *relative = (struct itimerspec){setting->it_interval, nanos_to_timespec(left)};
    kernel_timers_set(kind, id, left, nanos_from_timespec(&setting->it_interval));
    return is_absolute;
}

DIVERT(int, timerfd_settime, int fd, int flags, const struct itimerspec *setting,
       struct itimerspec *old) {
    struct itimerspec relative;
    return make_relative(TIMER_OF_DESCRIPTOR, (uint64_t)fd, flags & TFD_TIMER_ABSTIME, setting,
                         &relative)
               ? REAL(timerfd_settime)(fd, 0, &relative, old)
               : REAL(timerfd_settime)(fd, flags, setting, old);
}

DIVERT(int, timer_settime, timer_t timer, int flags, const struct itimerspec *setting,
       struct itimerspec *old) {
    struct itimerspec relative;
    outside_note_posix_timer();
    return make_relative(TIMER_OF_POSIX, (uintptr_t)timer, flags & TIMER_ABSTIME, setting,
                         &relative)
               ? REAL(timer_settime)(timer, 0, &relative, old)
               : REAL(timer_settime)(timer, flags, setting, old);
}

DIVERT(int, timer_delete, timer_t timer) {
    if (sheet)
        kernel_timers_set(TIMER_OF_POSIX, (uintptr_t)timer, 0, 0);
    return REAL(timer_delete)(timer);
}

DIVERT_VERSION(timer_settime, "GLIBC_2.3.3");
DIVERT_VERSION(timer_delete, "GLIBC_2.3.3");
