// Stretches of Jostle's work in which no signal handler of the program's may run. A handler can jump
// away, or stand still as a garbage collector's does, and would leave guards held.
//
// Nothing is blocked in advance: a signal that does come is sent again, and blocked until the end.
#pragma once

#include "base/sys.h"

typedef struct {
    uint32_t depth;
    SignalSet signals; // blocked for now
} Postponement;

extern THREAD_LOCAL Postponement postponement __attribute__((visibility("hidden")));

void postponement_unblock(void);

static inline void postponement_begin(void) {
    postponement.depth++;
    SIGNAL_FENCE();
}

// The handlers run in here.
static inline void postponement_end(void) {
    SIGNAL_FENCE();
    uint32_t depth = --postponement.depth;
    SIGNAL_FENCE();
    if (UNLIKELY(postponement.signals) && !depth)
        postponement_unblock();
}

// Around a handler of the program's, which starts afresh and may never return.
Postponement postponement_suspend(void);
void postponement_resume(Postponement state);
