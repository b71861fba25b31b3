// Futexes, and the lock that guards Jostle's own data. A zeroed Guard is free. Signal handlers are
// postponed from the wait for one until it is dropped, which the same thread must do.
#pragma once

#include "base/clock.h"
#include "base/postponement.h"

// Sleeps while `*word` equals `expected`, for at most `timeout` (or NEVER). May return early.
void futex_wait(const uint32_t *word, uint32_t expected, Nanos timeout);
void futex_wake(uint32_t *word, int count);
void futex_wake_all(uint32_t *word);

typedef struct {
    uint32_t state;
} Guard;

enum {
    GUARD_FREE,
    GUARD_HELD,
    GUARD_CONTENDED
};

void guard_wait(Guard *guard);

static inline bool guard_claim(Guard *guard) {
    uint32_t expected = GUARD_FREE;
    return COMPARE_EXCHANGE(guard->state, expected, GUARD_HELD);
}

static inline bool guard_try(Guard *guard) {
    postponement_begin();
    if (guard_claim(guard))
        return true;
    postponement_end();
    return false;
}

static inline void guard_take(Guard *guard) {
    postponement_begin();
    if (UNLIKELY(!guard_claim(guard)))
        guard_wait(guard);
}

static inline void guard_drop(Guard *guard) {
    if (UNLIKELY(EXCHANGE(guard->state, GUARD_FREE) == GUARD_CONTENDED))
        futex_wake(&guard->state, 1);
    postponement_end();
}

// For a forked child: frees the guard. True if it was held, so that its data may be half changed.
static inline bool guard_break(Guard *guard) {
    // A needless store would make the child copy the page.
    return LOAD_RELAXED(guard->state) != GUARD_FREE &&
           EXCHANGE(guard->state, GUARD_FREE) != GUARD_FREE;
}
