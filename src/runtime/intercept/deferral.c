#include "runtime/intercept/deferral.h"

#include "runtime/intercept/entry.h"
#include "runtime/state/run_sheet.h"

#include <pthread.h>

static THREAD_LOCAL DeferralState own;

Deferral deferral_begin(void) {
    Deferral deferral = {own.is_open, PTHREAD_CANCEL_DEFERRED};
    // The serial scheduler cancels only a thread that is parked, and sees to that itself.
    if (UNLIKELY(current_thread->seat.has_asynchronous_cancel) && !sheet)
        pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &deferral.cancel_type);
    own.is_open = true;
    SIGNAL_FENCE();
    return deferral;
}

void deferral_end(Deferral deferral) {
    own.is_open = deferral.is_nested;
    SIGNAL_FENCE();
    if (UNLIKELY(own.postponed) && !deferral.is_nested) {
        SignalSet postponed = EXCHANGE(own.postponed, 0);
        SYSCALL(SYS_rt_sigprocmask, SIG_UNBLOCK, &postponed, NULL, sizeof postponed);
    }
    if (UNLIKELY(deferral.cancel_type != PTHREAD_CANCEL_DEFERRED))
        pthread_setcanceltype(deferral.cancel_type, NULL);
}

bool deferral_postpones(int number, siginfo_t *info, ucontext_t *context, SignalHandler handler) {
    if (!own.is_open || current_thread->pass != PASS_INSIDE || signal_is_fault(number))
        return false;
    SignalSet mask = sys_mask_signals(~(SignalSet)0);
    if (!signal_send_again(number, info, handler)) {
        sys_mask_signals(mask);
        return false;
    }
    sigaddset(&context->uc_sigmask, number);
    own.postponed |= signal_bit(number);
    return true;
}

DeferralState deferral_suspend(void) {
    DeferralState state = {.is_open = EXCHANGE(own.is_open, false)};
    state.postponed = EXCHANGE(own.postponed, 0);
    return state;
}

void deferral_resume(DeferralState state) {
    own = state;
}
