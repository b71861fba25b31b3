#include "base/clock.h"

#include "base/sys.h"

static int (*fast_reader)(clockid_t, struct timespec *);

void clock_use(int (*reader)(clockid_t, struct timespec *)) {
    fast_reader = reader;
}

Nanos clock_read(clockid_t clock) {
    struct timespec time = {0};
    if (fast_reader)
        fast_reader(clock, &time);
    else
        SYSCALL(SYS_clock_gettime, clock, &time);
    return nanos_from_timespec(&time);
}

Nanos clock_of_other_threads(void) {
    Nanos own = clock_read(CLOCK_THREAD_CPUTIME_ID);
    return clock_read(CLOCK_PROCESS_CPUTIME_ID) - own;
}

void clock_sleep(Nanos duration) {
    struct timespec time = nanos_to_timespec(duration);
    SYSCALL(SYS_nanosleep, &time, NULL);
}

Nanos nanos_from_timespec(const struct timespec *time) {
    if (time->tv_sec < 0)
        return 0;
    if ((Nanos)time->tv_sec >= NEVER / SECOND - 1)
        return NEVER;
    return (Nanos)time->tv_sec * SECOND + (Nanos)time->tv_nsec;
}
