// A call that is blocked. It lives on the blocked thread's stack.
#pragma once

#include "runtime/state/holds.h"
#include "wire/wording.h"

#include <pthread.h>

typedef enum {
    WAIT_LOCK,
    WAIT_SEMAPHORE,
    WAIT_COND,
    WAIT_BARRIER,
    WAIT_JOIN,
    WAIT_ONCE,
    WAIT_FUTEX, // seen only under `jostle explore`
} WaitKind;

// An absolute time, as the program gives it. It may be invalid.
typedef struct {
    clockid_t clock;
    const struct timespec *time; // NULL: wait forever
} Deadline;

#define NO_DEADLINE ((Deadline){CLOCK_MONOTONIC, NULL})

static inline bool deadline_is_valid(Deadline deadline) {
    return (deadline.clock == CLOCK_MONOTONIC || deadline.clock == CLOCK_REALTIME) &&
           (!deadline.time || timespec_is_valid(deadline.time));
}

// On the deadline's own clock; NEVER if there is none.
static inline Nanos deadline_time(Deadline deadline) {
    return deadline.time ? nanos_from_timespec(deadline.time) : NEVER;
}

static inline Nanos deadline_left(Deadline deadline) {
    Nanos time = deadline_time(deadline);
    return time - min_u64(time, clock_read(deadline.clock));
}

typedef struct Wait {
    WaitKind kind;
    Role role;
    LockMode mode;
    void *address;
    Object *object;   // NULL for a join
    Object *mutex;    // that a condition wait must retake
    Sleeper *sleeper; // NULL unless the thread is in one of Jostle's queues
    pthread_t target;
    Deadline deadline;
    const Stack *stack;

    // Blocks until the wait ends or `until` passes. Returns 0 or an errno, ETIMEDOUT for the latter.
    int (*attempt)(struct Wait *wait, Deadline until);
    // Undoes the wait when its thread is cancelled or jumps out of it. May be NULL.
    void (*abandon)(struct Wait *wait);
    void *context;
    bool is_opaque; // only glibc can make it, in one attempt

    Nanos since;
    // When the latest attempt that failed had begun: proof that the wait outlasted that moment.
    Nanos blocked_at;
} Wait;

static inline Role role_of_lock_wait(LockMode mode, bool retakes) {
    if (retakes)
        return ROLE_WAITS_TO_RETAKE;
    return mode == MODE_SHARED ? ROLE_WAITS_TO_READ : ROLE_WAITS_FOR;
}
