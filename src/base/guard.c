#include "base/guard.h"

#include "base/sys.h"

#include <limits.h>
#include <linux/futex.h>

enum {
    SPINS_BEFORE_SLEEP = 40
};

void futex_wait(const uint32_t *word, uint32_t expected, Nanos timeout) {
    struct timespec time = nanos_to_timespec(timeout);
    SYSCALL(SYS_futex, word, FUTEX_WAIT_PRIVATE, expected, timeout == NEVER ? NULL : &time);
}

void futex_wake(uint32_t *word, int count) {
    SYSCALL(SYS_futex, word, FUTEX_WAKE_PRIVATE, count);
}

void futex_wake_all(uint32_t *word) {
    futex_wake(word, INT_MAX);
}

void guard_wait(Guard *guard) {
    for (int spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) {
        if (LOAD_RELAXED(guard->state) == GUARD_FREE && guard_claim(guard))
            return;
        arch_relax();
    }
    while (EXCHANGE(guard->state, GUARD_CONTENDED) != GUARD_FREE)
        futex_wait(&guard->state, GUARD_CONTENDED, NEVER);
}
