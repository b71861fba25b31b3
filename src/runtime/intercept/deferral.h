// Keeps signal handlers and asynchronous cancellation out of the runtime's work on behalf of code that
// is async-signal-safe, such as a memory access. A program may jump out of that code, or stop a thread
// in it, and would leave guards held and the thread unwatched.
//
// Nothing is blocked in advance: a signal that does come is sent again, and blocked until the end.
#pragma once

#include "runtime/platform/signals.h"

typedef struct {
    bool is_nested;
    int cancel_type;
} Deferral;

// Call the first before entering the runtime, and the second after leaving it. No wait that a signal
// should end may lie between. Handlers and cancellation act in the second.
Deferral deferral_begin(void);
void deferral_end(Deferral deferral);

// For the real handler of a signal. True if the signal will come again, so the handler must return.
bool deferral_postpones(int number, siginfo_t *info, ucontext_t *context, SignalHandler handler);

typedef struct {
    bool is_open;
    SignalSet postponed;
} DeferralState;

// Around a handler of the program's, which starts afresh and may never return.
DeferralState deferral_suspend(void);
void deferral_resume(DeferralState state);
