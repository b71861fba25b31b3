// Signal dispositions as the kernel has them.
#pragma once

#include "base/sys.h"
#include "wire/fault_signal.h"

#include <signal.h>

enum {
    GLIBC_CANCEL_SIGNAL = 32,
    GLIBC_SETXID_SIGNAL = 33
};

typedef void (*SignalHandler)(int, siginfo_t *, void *);

// Keeps the flags. Returns the handler that was there.
SignalHandler signal_swap_handler(int number, SignalHandler handler);

// False for the signals that glibc keeps for itself.
bool signal_is_handled(int number);

// Whether a handler for one of these signals makes an untimed wait fail instead of restarting it.
bool signals_interrupt(SignalSet signals);

// Notes that this signal's handler runs through Jostle, and so is seen when it does.
void signal_note_watched(int number);

// The signals with a handler that was installed some other way.
SignalSet signals_handled_unseen(void);

// From `handler`, with the signal blocked: undoes its delivery to this thread. False if the kernel's
// queue is full.
bool signal_send_again(int number, siginfo_t *info, SignalHandler handler);

// Restores the default action and sends the signal to this thread.
void signal_raise_default(int number);
