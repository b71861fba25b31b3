// Real time in nanoseconds, from the kernel, whatever the program's clock calls are made to say.
#pragma once

#include "base/compiler.h"

#include <time.h>

typedef uint64_t Nanos;

#define MICROSECOND ((Nanos)1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define NEVER UINT64_MAX

// Lets clock_read skip the system call. `reader` must be the C library's own clock_gettime.
void clock_use(int (*reader)(clockid_t, struct timespec *));

Nanos clock_read(clockid_t clock);

// The processor time that the other threads of this process have used, at most.
Nanos clock_of_other_threads(void);

static inline Nanos clock_now(void) {
    return clock_read(CLOCK_MONOTONIC);
}

// A signal handler may cut the sleep short.
void clock_sleep(Nanos duration);

// Times before the epoch become 0, and those too far ahead NEVER.
Nanos nanos_from_timespec(const struct timespec *time);

static inline struct timespec nanos_to_timespec(Nanos time) {
    return (struct timespec){(time_t)(time / SECOND), (long)(time % SECOND)};
}

static inline bool timespec_is_valid(const struct timespec *time) {
    return time->tv_nsec >= 0 && time->tv_nsec < (long)SECOND;
}
