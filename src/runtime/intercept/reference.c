#define JOSTLE_NO_ANNOTATIONS
#include "runtime/intercept/reference.h"

#include "jostle/spin.h"
#include "runtime/intercept/entry.h"
#include "runtime/platform/glibc.h"
#include "runtime/schedule/schedule.h"

#include <errno.h>

typedef struct {
    JostleWaiter waiter; // first, so that the queue leads to the rest
    pid_t tid;
    const NativeCalls *calls;
    Wait original;
} Claim;

static bool spins(void) {
    return settings.options.primitives == PRIMITIVES_SPIN;
}

bool reference_applies(const Object *object) {
    if (!reference_is_chosen() || !object || object->shared || !object->address)
        return false;
    return object->origin.kind != OBJECT_MUTEX ||
           !(glibc_mutex_kind(object->address) &
             ~(GLIBC_MUTEX_TYPE_MASK | GLIBC_MUTEX_NEVER_ELIDED));
}

int reference_give(Object *object, const NativeCalls *calls) {
    void *address = object->address;
    bool is_mutex = object->origin.kind == OBJECT_MUTEX;
    if (spins() || (is_mutex && !glibc_mutex_is_held_once(address)))
        return calls->give_natively(address);
    JostleWakeOrder order =
        settings.options.primitives == PRIMITIVES_FIFO ? JOSTLE_FIFO : JOSTLE_LIFO;
    guard_take(&object->guard);
    Claim *next = (Claim *)jostle_queue_take(&object->line, order);
    int result = next ? 0 : calls->give_natively(address);
    if (next && is_mutex)
        glibc_mutex_hand_over(address, next->tid);
    guard_drop(&object->guard);
    jostle_waiter_wake((JostleWaiter *)next);
    return result;
}

static int interruption(Wait *wait, const NativeCalls *calls) {
    return calls->is_interrupted ? calls->is_interrupted(wait) : 0;
}

int reference_spin(Wait *wait, void *address, const NativeCalls *calls, Deadline until) {
    for (int laps = 0, error; calls->try_natively(address) != 0; jostle_back_off(&laps)) {
        if ((error = interruption(wait, calls)))
            return error;
        if (deadline_left(until) == 0)
            return ETIMEDOUT;
    }
    return 0;
}

// The waiter keeps its place from one slice to the next.
static int attempt(Wait *wait, Deadline until) {
    Claim *claim = wait->context;
    if (spins())
        return reference_spin(&claim->original, wait->address, claim->calls, until);
    struct timespec end = nanos_to_timespec(clock_now() + deadline_left(until));
    if (jostle_waiter_sleep(&claim->waiter, &end))
        return 0;
    // A handler that interrupts a parked thread may post, which takes the same guard.
    thread_set_pass(current_thread, PASS_INSIDE);
    guard_take(&wait->object->guard);
    bool is_won = claim->waiter.is_queued && claim->calls->try_natively(wait->address) == 0 &&
                  jostle_queue_leave(&wait->object->line, &claim->waiter);
    guard_drop(&wait->object->guard);
    thread_set_pass(current_thread, PASS_PARKED);
    int error = is_won ? 0 : interruption(&claim->original, claim->calls);
    return error || is_won ? error : ETIMEDOUT;
}

// False if it has been handed the object after all.
static bool give_up(Claim *claim) {
    Object *object = claim->original.object;
    if (spins())
        return true;
    guard_take(&object->guard);
    bool has_left = jostle_queue_leave(&object->line, &claim->waiter);
    guard_drop(&object->guard);
    return has_left || !jostle_waiter_sleep(&claim->waiter, NULL);
}

static void abandon(Wait *wait) {
    Claim *claim = wait->context;
    if (!give_up(claim) && wait->object->address)
        reference_give(wait->object, claim->calls);
    if (claim->original.abandon)
        claim->original.abandon(&claim->original);
}

int reference_wait(const Event *event, Wait *wait, const NativeCalls *calls) {
    Object *object = wait->object;
    Claim claim = {.tid = event->thread->actor->tid, .calls = calls, .original = *wait};
    guard_take(&object->guard);
    bool is_won = calls->try_natively(wait->address) == 0;
    if (!is_won && !spins())
        jostle_queue_join(&object->line, &claim.waiter);
    guard_drop(&object->guard);
    if (is_won)
        return 0;
    wait->attempt = attempt;
    wait->abandon = abandon;
    wait->context = &claim;
    int result = schedule_wait(event, wait);
    *wait = claim.original;
    return result && give_up(&claim) ? result : 0;
}

// Among spinners, it is chance who looks first.
Sleeper *reference_choose(Thread *thread, const Queue *sleepers) {
    if (settings.options.primitives == PRIMITIVES_LIFO)
        return sleepers->last;
    Sleeper *sleeper = sleepers->first;
    for (uint64_t skip = sleeper && spins() ? random_below(&thread->noise, sleepers->length) : 0;
         skip; skip--)
        sleeper = sleeper->next;
    return sleeper;
}
