// Locking and unlocking, the same for mutexes, read-write locks and spin locks.
#pragma once

#include "runtime/intercept/call.h"

#include <errno.h>

// One way to take one kind of lock. Each function returns 0 or an errno.
typedef struct {
    ObjectKind kind;
    LockMode mode;
    int (*try_natively)(void *address);
    int (*lock_natively)(void *address, Deadline deadline);
    // Gives EBUSY where a lock call would block or fail for another reason.
    int (*try_first)(const Event *event);
    int (*block)(const Event *event, Deadline deadline);
} Locking;

ALWAYS_INLINE bool lock_was_won(int result) {
    return result == 0 || result == EOWNERDEAD;
}

static inline Wait lock_wait(const Event *event, Deadline deadline,
                             int (*attempt)(Wait *, Deadline)) {
    return (Wait){.kind = WAIT_LOCK,
                  .role = role_of_lock_wait(event->mode, event->retakes),
                  .mode = event->mode,
                  .address = event->address,
                  .object = event->object,
                  .deadline = deadline,
                  .attempt = attempt};
}

// Takes the event's lock, from inside the runtime.
ALWAYS_INLINE int lock_obtain(const Locking *locking, Event *event, Deadline deadline) {
    int result;
    if (UNLIKELY(!deadline_is_valid(deadline)))
        result = locking->lock_natively(event->address, deadline); // cannot block
    else if (UNLIKELY((result = locking->try_first(event)) == EBUSY))
        result = locking->block(event, deadline);
    if (LIKELY(lock_was_won(result)))
        publish(event, EVENT_ACQUIRE);
    return result;
}

ALWAYS_INLINE int lock_call(const Locking *locking, const FrameRecord *frame, void *address,
                            Deadline deadline) {
    Event event;
    if (!call_begin(&event, frame, locking->kind, address, true))
        return locking->lock_natively(address, deadline);
    event.mode = locking->mode;
    event.would_wait = !deadline.time;
    if (!call_approach(&event, POINT_BEFORE_LOCK))
        return locking->lock_natively(address, deadline);
    int result = lock_obtain(locking, &event, deadline);
    schedule_point(&event, POINT_AFTER_LOCK);
    return call_end(&event, result);
}

// `refuse` may be NULL; if it returns true, the call gives EBUSY without trying.
ALWAYS_INLINE int lock_try_call(const Locking *locking, const FrameRecord *frame, void *address,
                                bool (*refuse)(const Event *event)) {
    Event event;
    if (!call_begin(&event, frame, locking->kind, address, true))
        return locking->try_natively(address);
    event.mode = locking->mode;
    event.is_try = true;
    if (!call_approach(&event, POINT_BEFORE_LOCK))
        return locking->try_natively(address);
    int result = refuse && refuse(&event) ? EBUSY : locking->try_natively(address);
    if (lock_was_won(result))
        publish(&event, EVENT_ACQUIRE);
    schedule_point(&event, POINT_AFTER_LOCK);
    return call_end(&event, result);
}

// `will_refuse` may be NULL; it says that the real call will return an error that POSIX defines.
ALWAYS_INLINE int lock_release_call(ObjectKind kind, const FrameRecord *frame, void *address,
                                    int (*unlock)(void *address),
                                    bool (*will_refuse)(const Thread *thread, void *address)) {
    Event event;
    if (!call_begin(&event, frame, kind, address, false) ||
        !call_approach(&event, POINT_BEFORE_UNLOCK))
        return unlock(address);
    if (LIKELY(!will_refuse || !will_refuse(event.thread, address)))
        publish(&event, EVENT_RELEASE);
    // Once it is unlocked, another thread may free the lock.
    int result = unlock(address);
    schedule_point(&event, POINT_AFTER_UNLOCK);
    return call_end(&event, result);
}
