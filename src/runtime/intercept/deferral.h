// Keeps signal handlers and asynchronous cancellation out of the whole of the runtime's work on behalf of
// code that is async-signal-safe, such as a memory access. A program may jump out of that code, and would
// leave the thread unwatched.
#pragma once

#include "runtime/platform/signals.h"

typedef struct {
    int cancel_type;
} Deferral;

// Call the first before entering the runtime, and the second after leaving it. No wait that a signal
// should end may lie between. Handlers and cancellation act in the second.
Deferral deferral_begin(void);
void deferral_end(Deferral deferral);

// For the real handler of a signal. True if the signal will come again, so the handler must return.
bool deferral_postpones(int number, siginfo_t *info, ucontext_t *context, SignalHandler handler);
