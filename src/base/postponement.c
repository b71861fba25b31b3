#include "base/postponement.h"

#include <signal.h>

THREAD_LOCAL Postponement postponement;

void postponement_unblock(void) {
    SignalSet signals = EXCHANGE(postponement.signals, 0);
    SYSCALL(SYS_rt_sigprocmask, SIG_UNBLOCK, &signals, NULL, sizeof signals);
}

Postponement postponement_suspend(void) {
    Postponement state = {.depth = EXCHANGE(postponement.depth, 0)};
    state.signals = EXCHANGE(postponement.signals, 0);
    return state;
}

void postponement_resume(Postponement state) {
    postponement = state;
}
