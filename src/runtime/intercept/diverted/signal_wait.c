// Waits for a signal. A timed one is made in virtual time.
#include "runtime/intercept/diverted/around.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/platform/signals.h"
#include "runtime/serial/outside.h"
#include "runtime/serial/timing.h"

#include <signal.h>

static bool is_pending(const Operation *operation, const Thread *thread) {
    return outside_pending_for(thread->actor->tid, true) & *(const SignalSet *)operation->context;
}

static int taken(int number) {
    if (number > 0)
        touch_acquire(&touch_signal_key);
    return number;
}

// clang-format off
HEARS(int, sigwait, touch_acquire(&touch_signal_key), (set, number), const sigset_t *set, int *number)
HEARS(int, sigwaitinfo, touch_acquire(&touch_signal_key), (set, info), const sigset_t *set, siginfo_t *info)
// clang-format on

DIVERT(int, sigtimedwait, const sigset_t *set, siginfo_t *info, const struct timespec *timeout) {
    Event event;
    if (!set || !timeout || timeout->tv_sec < 0 || !timespec_is_valid(timeout) ||
        !diverted_enter(&event, THIS_FRAME()))
        return taken(REAL(sigtimedwait)(set, info, timeout));
    SignalSet wanted;
    __builtin_memcpy(&wanted, set, sizeof wanted);
    Operation operation = serial_operation(&event, OP_IO);
    operation.step.objects[0] = OBJECT_OF_IO;
    operation.context = &wanted;
    operation.is_ready = is_pending;
    operation.is_cancellable = operation.may_end_outside = true;
    timing_set_sleep(event.thread, &operation, nanos_from_timespec(timeout));
    if (call_end(&event, serial_try(event.thread, &operation) == EINTR))
        return diverted_result(EINTR);
    return taken(REAL(sigtimedwait)(set, info, &(struct timespec){0}));
}
