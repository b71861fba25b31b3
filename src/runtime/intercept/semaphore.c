// Wraps the calls on a semaphore.
#include "runtime/intercept/call.h"
#include "runtime/intercept/deferral.h"
#include "runtime/intercept/reference.h"
#include "runtime/platform/signals.h"
#include "runtime/schedule/faults.h"

#include <errno.h>

static int wait_natively(sem_t *semaphore, Deadline deadline) {
    return deadline.time ? real.sem_clockwait(semaphore, deadline.clock, deadline.time)
                         : real.sem_wait(semaphore);
}

// Any handler cuts a slice short, but an untimed wait fails only for one without SA_RESTART. A
// handler that ran between two slices must count as well.
static bool was_interrupted(const Wait *wait, bool slice_was_cut) {
    SignalSet handled = EXCHANGE(((Thread *)wait->context)->handled, 0);
    if (wait->deadline.time)
        return handled || slice_was_cut;
    return signals_interrupt(handled || !slice_was_cut ? handled : signals_handled_unseen());
}

static int attempt(Wait *wait, Deadline until) {
    for (bool cut = false; !was_interrupted(wait, cut); cut = true) {
        int result = wait_natively(wait->address, until) == 0 ? 0 : errno;
        if (result != EINTR)
            return result;
    }
    return EINTR;
}

static int try_natively(void *semaphore) {
    return real.sem_trywait(semaphore) == 0 ? 0 : errno;
}

static int post_natively(void *semaphore) {
    return real.sem_post(semaphore);
}

static int test_interruption(Wait *wait) {
    pthread_testcancel();
    return was_interrupted(wait, false) ? EINTR : 0;
}

static const NativeCalls native_calls = {try_natively, post_natively, test_interruption};

static void stop_counting_waiter(Wait *wait) {
    Object *object = wait->object;
    guard_take(&object->guard);
    if (object->address == wait->address && object->semaphore.waiters)
        object->semaphore.waiters--;
    guard_drop(&object->guard);
}

static int block(const Event *event, Deadline deadline) {
    if (faults_strike(event, FAULT_EINTR))
        return EINTR;
    Object *object = event->object;
    guard_take(&object->guard);
    object->semaphore.waiters++;
    object->semaphore.last_waiter = thread_at(event->thread, event->site);
    guard_drop(&object->guard);
    Wait wait = {.kind = WAIT_SEMAPHORE,
                 .role = ROLE_WAITS_FOR,
                 .address = event->address,
                 .object = object,
                 .deadline = deadline,
                 .attempt = attempt,
                 .abandon = stop_counting_waiter,
                 .context = event->thread};
    STORE_RELAXED(event->thread->handled, 0);
    int result = reference_applies(object) ? reference_wait(event, &wait, &native_calls)
                                           : schedule_wait(event, &wait);
    stop_counting_waiter(&wait);
    return result;
}

// `deadline` is NULL for a try.
static int take(Event *event, const Deadline *deadline) {
    int saved_errno = errno;
    event->would_wait = deadline && !deadline->time;
    event->is_try = !deadline;
    if (!call_approach(event, POINT_BEFORE_TAKE))
        return deadline ? wait_natively(event->address, *deadline)
                        : real.sem_trywait(event->address);
    int error = try_natively(event->address);
    if (error == EAGAIN && deadline)
        error = block(event, *deadline);
    if (error == 0)
        publish(event, EVENT_TAKE);
    schedule_point(event, POINT_AFTER_WAIT);
    errno = error ? error : saved_errno;
    return call_end(event, error ? -1 : 0);
}

static int wait_call(const FrameRecord *frame, sem_t *semaphore, Deadline deadline) {
    Event event;
    runtime_prepare();
    if (!deadline_is_valid(deadline) ||
        !call_begin(&event, frame, OBJECT_SEMAPHORE, semaphore, true))
        return wait_natively(semaphore, deadline);
    return take(&event, &deadline);
}

EXPORTED int sem_wait(sem_t *semaphore) {
    pthread_testcancel();
    return wait_call(THIS_FRAME(), semaphore, NO_DEADLINE);
}

EXPORTED int sem_timedwait(sem_t *semaphore, const struct timespec *time) {
    if (timespec_is_valid(time))
        pthread_testcancel();
    return wait_call(THIS_FRAME(), semaphore, (Deadline){CLOCK_REALTIME, time});
}

EXPORTED int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *time) {
    return wait_call(THIS_FRAME(), semaphore, (Deadline){clock, time});
}

EXPORTED int sem_trywait(sem_t *semaphore) {
    Event event;
    if (!call_begin(&event, THIS_FRAME(), OBJECT_SEMAPHORE, semaphore, true))
        return real.sem_trywait(semaphore);
    return take(&event, NULL);
}

// Safe in a signal handler: a thread that is interrupted inside the runtime is refused entry.
static int post(const FrameRecord *frame, sem_t *semaphore) {
    Event event;
    if (!call_begin(&event, frame, OBJECT_SEMAPHORE, semaphore, true) ||
        !call_approach(&event, POINT_BEFORE_SIGNAL)) {
        edges_note_missed_post();
        return real.sem_post(semaphore);
    }
    publish(&event, EVENT_POST);
    int result = reference_applies(event.object) ? reference_give(event.object, &native_calls)
                                                 : real.sem_post(semaphore);
    schedule_point(&event, POINT_AFTER_SIGNAL);
    return call_end(&event, result);
}

EXPORTED int sem_post(sem_t *semaphore) {
    Deferral deferral = deferral_begin();
    int result = post(THIS_FRAME(), semaphore);
    deferral_end(deferral);
    return result;
}

EXPORTED int sem_init(sem_t *semaphore, int shared, unsigned value) {
    Event event;
    bool watched = call_begin_init(&event, THIS_FRAME(), OBJECT_SEMAPHORE, semaphore);
    int result = real.sem_init(semaphore, shared, value);
    if (watched)
        call_end_init(&event, OBJECT_SEMAPHORE, result == 0, false);
    return result;
}

static int destroy(void *semaphore, const Object *object) {
    (void)object;
    return real.sem_destroy(semaphore);
}

EXPORTED int sem_destroy(sem_t *semaphore) {
    return call_destroy(THIS_FRAME(), OBJECT_SEMAPHORE, semaphore, destroy);
}
