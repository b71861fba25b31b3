#include "runtime/platform/signals.h"

typedef struct {
    sighandler_t handler;
    unsigned long flags;
    void (*restorer)(void);
    SignalSet mask;
} KernelAction;

static SignalSet watched;

static KernelAction action_of(int number) {
    KernelAction action = {0};
    if (number != GLIBC_CANCEL_SIGNAL && number != GLIBC_SETXID_SIGNAL)
        SYSCALL(SYS_rt_sigaction, number, NULL, &action, sizeof(SignalSet));
    return action;
}

SignalHandler signal_swap_handler(int number, SignalHandler handler) {
    KernelAction action = {0};
    SYSCALL(SYS_rt_sigaction, number, NULL, &action, sizeof(SignalSet));
    void *before = (void *)action.handler;
    action.handler = (sighandler_t)(void *)handler;
    SYSCALL(SYS_rt_sigaction, number, &action, NULL, sizeof(SignalSet));
    return (SignalHandler)before;
}

bool signal_is_handled(int number) {
    sighandler_t handler = action_of(number).handler;
    return handler != SIG_DFL && handler != SIG_IGN;
}

bool signals_interrupt(SignalSet signals) {
    for (; signals; signals &= signals - 1)
        if (!(action_of(__builtin_ctzll(signals) + 1).flags & SA_RESTART))
            return true;
    return false;
}

void signal_note_watched(int number) {
    __atomic_fetch_or(&watched, signal_bit(number), __ATOMIC_RELAXED);
}

SignalSet signals_handled_unseen(void) {
    SignalSet unseen = 0;
    for (int number = 1; number < NSIG; number++)
        if (!signal_is_fault(number) && signal_is_handled(number))
            unseen |= signal_bit(number);
    return unseen & ~LOAD_RELAXED(watched);
}

bool signal_send_again(int number, siginfo_t *info, SignalHandler handler) {
    KernelAction action = action_of(number);
    // The kernel fills in `info` only for a handler that asks for it.
    if ((action.flags & SA_SIGINFO
             ? SYSCALL(SYS_rt_tgsigqueueinfo, sys_pid(), sys_tid(), number, info)
             : SYSCALL(SYS_tgkill, sys_pid(), sys_tid(), number)) != 0)
        return false;
    if ((action.flags & SA_RESETHAND) && action.handler == SIG_DFL)
        signal_swap_handler(number, handler);
    return true;
}

void signal_raise_default(int number) {
    SignalSet only = signal_bit(number);
    SYSCALL(SYS_rt_sigaction, number, &(KernelAction){.handler = SIG_DFL}, NULL, sizeof only);
    SYSCALL(SYS_tgkill, sys_pid(), sys_tid(), number);
    SYSCALL(SYS_rt_sigprocmask, SIG_UNBLOCK, &only, NULL, sizeof only);
}
