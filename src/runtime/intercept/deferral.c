#include "runtime/intercept/deferral.h"

#include "base/postponement.h"
#include "runtime/intercept/entry.h"
#include "runtime/state/run_sheet.h"

#include <pthread.h>

Deferral deferral_begin(void) {
    Deferral deferral = {PTHREAD_CANCEL_DEFERRED};
    // The serial scheduler cancels only a thread that is parked, and sees to that itself.
    if (UNLIKELY(current_thread->seat.has_asynchronous_cancel) && !sheet)
        pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &deferral.cancel_type);
    postponement_begin();
    return deferral;
}

void deferral_end(Deferral deferral) {
    postponement_end();
    if (UNLIKELY(deferral.cancel_type != PTHREAD_CANCEL_DEFERRED))
        pthread_setcanceltype(deferral.cancel_type, NULL);
}

bool deferral_postpones(int number, siginfo_t *info, ucontext_t *context, SignalHandler handler) {
    if (!postponement.depth || current_thread->pass == PASS_PARKED || signal_is_fault(number))
        return false;
    SignalSet mask = sys_mask_signals(~(SignalSet)0);
    if (!signal_send_again(number, info, handler)) {
        sys_mask_signals(mask);
        return false;
    }
    sigaddset(&context->uc_sigmask, number);
    postponement.signals |= signal_bit(number);
    return true;
}
