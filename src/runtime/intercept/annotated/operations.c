#include "runtime/intercept/annotated/operations.h"

#include "base/arena.h"
#include "jostle/annotations.h"
#include "runtime/check/race/epochs.h"
#include "runtime/intercept/annotated/mirrors.h"
#include "runtime/intercept/call.h"
#include "runtime/platform/diversion.h"
#include "runtime/serial/readiness.h"

#include <errno.h>

typedef enum {
    ACT_MAKE,
    ACT_GET,
    ACT_GIVE,
    ACT_WAKE,
    ACT_WAIT
} Act;

typedef struct {
    Act act;
    ObjectKind kind;
    Point point;
} Meaning;

#define MEANS(name, ...) [JOSTLE_ANNOTATION_##name] = {__VA_ARGS__}

static const Meaning meanings[] = {
    MEANS(MADE_LOCK, ACT_MAKE, OBJECT_MUTEX, 0),
    MEANS(MADE_RWLOCK, ACT_MAKE, OBJECT_RWLOCK, 0),
    MEANS(MADE_SEMAPHORE, ACT_MAKE, OBJECT_SEMAPHORE, 0),
    MEANS(MADE_COND, ACT_MAKE, OBJECT_COND, 0),
    MEANS(BEGIN_LOCK, ACT_GET, OBJECT_MUTEX, POINT_BEFORE_LOCK),
    MEANS(BEGIN_READ_LOCK, ACT_GET, OBJECT_RWLOCK, POINT_BEFORE_LOCK),
    MEANS(BEGIN_WRITE_LOCK, ACT_GET, OBJECT_RWLOCK, POINT_BEFORE_LOCK),
    MEANS(BEGIN_TAKE, ACT_GET, OBJECT_SEMAPHORE, POINT_BEFORE_TAKE),
    MEANS(BEGIN_UNLOCK, ACT_GIVE, OBJECT_MUTEX, POINT_BEFORE_UNLOCK),
    MEANS(BEGIN_RW_UNLOCK, ACT_GIVE, OBJECT_RWLOCK, POINT_BEFORE_UNLOCK),
    MEANS(BEGIN_POST, ACT_GIVE, OBJECT_SEMAPHORE, POINT_BEFORE_SIGNAL),
    MEANS(BEGIN_SIGNAL, ACT_WAKE, OBJECT_COND, POINT_BEFORE_SIGNAL),
    MEANS(BEGIN_BROADCAST, ACT_WAKE, OBJECT_COND, POINT_BEFORE_SIGNAL),
    MEANS(BEGIN_WAIT, ACT_WAIT, OBJECT_COND, POINT_BEFORE_WAIT),
    MEANS(BEGIN_TIMED_WAIT, ACT_WAIT, OBJECT_COND, POINT_BEFORE_WAIT),
};

// A mirror may then have fewer permits than its semaphore.
static bool has_missed_post;

static bool is_semaphore(const Object *object) {
    return object->origin.kind == OBJECT_SEMAPHORE;
}

static Event event_of(const Event *call, const Intent *intent) {
    return (Event){.thread = call->thread,
                   .frame = call->frame,
                   .site = intent->site,
                   .address = intent->object->address,
                   .object = intent->object,
                   .mutex = intent->wait.mutex,
                   .mode = intent->wait.mode,
                   .retakes = intent != call->thread->intents.counted};
}

static void describe_getting(Intent *intent, bool retakes) {
    Wait *wait = &intent->wait;
    wait->kind = is_semaphore(intent->object) ? WAIT_SEMAPHORE : WAIT_LOCK;
    wait->role = role_of_lock_wait(wait->mode, retakes);
}

static void give(Event *event) {
    bool was_held = holds_find(&event->thread->holds, event->object) != NULL;
    if (is_semaphore(event->object))
        publish(event, EVENT_POST);
    else
        publish(event, EVENT_RELEASE);
    mirror_give(event, was_held);
}

// The mirror's queue is first in, first out. Where the real one is not, only the choice between
// `deadlock` and `lost-signal` can suffer; the order for data races does not rely on it.
static void wake(Event *event, bool all) {
    Queue *sleepers = &event->object->cond.sleepers;
    if (settings.watches_memory && LOAD_RELAXED(sleepers->first))
        edge_release(event->thread, event->address);
    guard_take(&event->object->guard);
    do {
        event->sleeper = sleepers->first;
        publish(event, EVENT_SIGNAL);
        if (event->sleeper)
            queue_wake(sleepers, event->sleeper);
    } while (all && sleepers->first);
    guard_drop(&event->object->guard);
}

// The sleeper is not on the thread's stack, since nothing would tell of a jump out of the wait.
static void begin_wait(Event *event, Intent *intent) {
    Object *mirror = mirror_peek(event, OBJECT_MUTEX, intent->lock);
    event->mutex = mirror ? mirror : registry_last_at(event->thread, intent->lock);
    intent->wait.kind = WAIT_COND;
    intent->wait.role = ROLE_WAITS_ON;
    intent->wait.mutex = event->mutex;
    if (!event->mutex || !(event->sleeper = intent->sleeper = ARENA_NEW(Sleeper)))
        return;
    publish(event, EVENT_WAIT);
    // A deadline that is not known counts as passed, so that the sleeper is never held against anyone.
    *intent->sleeper = (Sleeper){.where = thread_at(event->thread, event->site),
                                 .mutex = event->mutex,
                                 .clock = CLOCK_MONOTONIC,
                                 .deadline = intent->can_block ? NEVER : 0};
    guard_take(&event->object->guard);
    publish(event, EVENT_SLEEP);
    queue_add(&event->object->cond.sleepers, intent->sleeper);
    guard_drop(&event->object->guard);
}

static void end_wait(Event *event, const Intent *intent, bool was_signalled) {
    Sleeper *sleeper = event->sleeper = intent->sleeper;
    if (settings.watches_memory && was_signalled && event->address)
        edge_acquire(event->thread, event->address);
    if (!sleeper)
        return;
    guard_take(&event->object->guard);
    if (!sleeper->woken) {
        queue_remove(&event->object->cond.sleepers, sleeper);
        sleeper->signals_at_wake = event->object->cond.signals;
    }
    guard_drop(&event->object->guard);
    publish(event, EVENT_WAKE);
    arena_free(sleeper, sizeof *sleeper);
}

static bool counts(const Intents *intents, const Meaning *meaning, const void *address) {
    return intents->depth == 0 ||
           (intents->depth == 1 && intents->count == 1 && meaning->kind == OBJECT_MUTEX &&
            intents->counted[0].lock == address);
}

static void begin(Event *call, int what, void *address, size_t argument) {
    Thread *thread = call->thread;
    const Meaning *meaning = &meanings[what];
    call->site = stack_site(&thread->unwinder, call->frame, thread->holds.count);
    Object *object = mirror_find(call, meaning->kind, address);
    if (!object)
        return;
    bool waits = meaning->act == ACT_WAIT;
    Intent *intent = &thread->intents.counted[thread->intents.count];
    *intent = (Intent){
        what,
        object,
        call->site,
        .lock = waits ? (const void *)argument : NULL,
        .can_block =
            waits ? what == JOSTLE_ANNOTATION_BEGIN_WAIT : meaning->act == ACT_GET && !argument,
        .wait = {.mode = what == JOSTLE_ANNOTATION_BEGIN_READ_LOCK ? MODE_SHARED : MODE_EXCLUSIVE,
                 .address = address,
                 .object = object,
                 .deadline = NO_DEADLINE,
                 .stack = call->site}};
    Event event = event_of(call, intent);
    event.is_try = meaning->act == ACT_GET && argument;
    // It is never held here until the object is free, since its own code decides who goes first.
    schedule_call(&event, meaning->point);
    if (!object->address) // it was made anew meanwhile
        return;
    thread->intents.count++;
    if (meaning->act == ACT_GET)
        describe_getting(intent, event.retakes);
    else if (meaning->act == ACT_GIVE)
        give(&event);
    else if (meaning->act == ACT_WAKE)
        wake(&event, what == JOSTLE_ANNOTATION_BEGIN_BROADCAST);
    else
        begin_wait(&event, intent);
}

static void end(const Event *call, bool has_succeeded) {
    Intents *intents = &call->thread->intents;
    const Intent *intent = &intents->counted[--intents->count];
    Event event = event_of(call, intent);
    event.would_wait = intent->can_block;
    Act act = meanings[intent->what].act;
    if (act == ACT_WAIT) {
        end_wait(&event, intent, has_succeeded);
    } else if (act != ACT_GET) {
        if (!event.retakes)
            schedule_point(&event, POINT_AFTER_UNLOCK);
    } else if (has_succeeded && event.address &&
               event.object->origin.alias == intent->wait.address) {
        mirror_take(&event);
        if (is_semaphore(event.object))
            publish(&event, EVENT_TAKE);
        else
            publish(&event, EVENT_ACQUIRE);
        schedule_point(&event, POINT_AFTER_LOCK);
    }
}

static bool is_free(const Wait *wait, const Thread *thread) {
    return readiness_of_object(
        &(Operation){.object = wait->object, .tag = wait->object->tag, .mode = wait->mode}, thread);
}

static int await_mirror(Wait *wait, Deadline until) {
    while (wait->object->address && !LOAD_RELAXED(has_missed_post) &&
           !is_free(wait, wait->context)) {
        if (deadline_left(until) == 0)
            return ETIMEDOUT;
        sys_yield();
    }
    return 0;
}

// A mirror is taken late and given back early. So while it is closed the spin cannot succeed, and
// holding the thread is only a long yield, in which it counts as blocked.
static void hold_spinner(const Event *call) {
    const Intent *intent = intents_innermost(&call->thread->intents);
    Wait wait = intent->wait;
    wait.attempt = await_mirror;
    wait.context = call->thread;
    if (!intent->can_block || wait.kind == WAIT_COND || !wait.object->address ||
        LOAD_RELAXED(has_missed_post) ||
        (is_semaphore(wait.object) && !wait.object->origin.made_by_call) ||
        is_free(&wait, call->thread))
        return;
    Event event = event_of(call, intent);
    schedule_wait(&event, &wait);
}

static void hide_accesses(Thread *thread, bool hides) {
    thread->intents.depth += hides ? 1 : -1;
    if (settings.watches_memory)
        epochs_ignore(thread, hides);
}

static void prepare(void) {
    static bool is_prepared;
    if (LOAD_ACQUIRE(is_prepared))
        return;
    mirrors_open();
    diversion_resume("syscall");
    STORE_RELEASE(is_prepared, true);
}

static void act_on(Event *call, int what, void *address, size_t argument) {
    Intents *intents = &call->thread->intents;
    bool is_in_counted = intents->depth && intents->depth == intents->count;
    if (what == JOSTLE_ANNOTATION_SPINNING) {
        if (is_in_counted)
            hold_spinner(call);
    } else if (what == JOSTLE_ANNOTATION_END) {
        if (is_in_counted)
            end(call, argument);
        if (intents->depth)
            hide_accesses(call->thread, false);
    } else if (meanings[what].act == ACT_MAKE) {
        mirror_make(call, meanings[what].kind, address, (unsigned)argument);
    } else {
        if (counts(intents, &meanings[what], address))
            begin(call, what, address, argument);
        hide_accesses(call->thread, true);
    }
}

void operations_annotate(const FrameRecord *frame, int what, void *address, size_t argument) {
    Event call;
    if (!call_enter(&call, frame, false)) {
        if (what == JOSTLE_ANNOTATION_BEGIN_POST) {
            STORE_RELAXED(has_missed_post, true);
            edges_note_missed_post();
        }
        return;
    }
    int saved_errno = errno;
    prepare();
    act_on(&call, what, address, argument);
    errno = saved_errno;
    runtime_leave(call.thread);
}
