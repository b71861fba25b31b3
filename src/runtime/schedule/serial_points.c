#include "runtime/schedule/serial_points.h"

#include "runtime/serial/outside.h"
#include "runtime/serial/readiness.h"
#include "runtime/serial/serial.h"
#include "runtime/state/settings.h"

#include <errno.h>

// A call that would only wait is simply not chosen until it can succeed. That is not enough where
// having begun to wait shows: such a call is tried, fails, and then waits.
static bool waiting_shows(const Event *event) {
    const Object *object = event->object;
    if (object->origin.kind == OBJECT_SEMAPHORE)
        return fault_is_selected(FAULT_EINTR) || outside_has_handlers();
    return object->prefers_writers && event->mode == MODE_EXCLUSIVE;
}

static void approach_object(const Event *event) {
    Thread *thread = event->thread;
    Object *object = event->object;
    ObjectKind kind = object->origin.kind;
    Op op = kind == OBJECT_ONCE          ? OP_ONCE
            : event->is_try              ? OP_TRY
            : kind == OBJECT_SEMAPHORE   ? OP_TAKE
            : event->mode == MODE_SHARED ? OP_READ_LOCK
                                         : OP_LOCK;
    Operation operation = serial_operation(event, op);
    if (!event->would_wait || waiting_shows(event)) {
        operation.is_fruitless = event->is_try && !readiness_of_object(&operation, thread);
        serial_do(thread, &operation, NULL);
        return;
    }
    operation.is_ready = readiness_of_object;
    operation.is_cancellable = kind == OBJECT_SEMAPHORE;
    bool is_own = kind != OBJECT_SEMAPHORE && object->holder.actor == thread->actor;
    operation.step.flags =
        (is_own ? 0 : STEP_BLOCKING) | (event->retakes ? STEP_RELIES_ON_PAST : 0);
    Wait wait = {.kind = kind == OBJECT_SEMAPHORE ? WAIT_SEMAPHORE
                         : kind == OBJECT_ONCE    ? WAIT_ONCE
                                                  : WAIT_LOCK,
                 .role = role_of_lock_wait(event->mode, event->retakes),
                 .mode = event->mode,
                 .address = event->address,
                 .object = object};
    serial_do(thread, &operation, &wait);
}

static void aim_at_peer(Operation *operation, const Event *event) {
    operation->step.objects[0] = event->peer ? FIRST_THREAD_OBJECT + event->peer->number : 0;
}

static void approach_join(const Event *event) {
    Operation operation = serial_operation(event, OP_JOIN);
    aim_at_peer(&operation, event);
    if (!event->peer || !event->would_wait) {
        operation.is_fruitless = event->is_try && event->peer && event->peer->thread;
        serial_do(event->thread, &operation, NULL);
        return;
    }
    operation.is_ready = readiness_of_join;
    operation.is_cancellable = true;
    operation.step.flags = event->peer->is_detached ? 0 : STEP_BLOCKING;
    serial_do(
        event->thread, &operation,
        &(Wait){.kind = WAIT_JOIN, .role = ROLE_WAITS_TO_JOIN, .target = event->peer->handle});
}

static void pass(const Event *event, Op op) {
    Operation operation = serial_operation(event, op);
    if (op == OP_CONTINUE || op == OP_CREATE) {
        operation.step.objects[0] = 0;
        operation.object = NULL;
    }
    if (op == OP_CONTINUE && event->object && event->object->origin.kind <= OBJECT_SEMAPHORE)
        operation.step.flags = STEP_RELIES_ON_PAST;
    if (op == OP_WAIT && event->mutex)
        operation.step.objects[1] = (uintptr_t)event->mutex->address;
    if (op == OP_INTERRUPT || op == OP_EXIT)
        operation.step.flags = STEP_GLOBAL;
    serial_do(event->thread, &operation, NULL);
}

static bool is_on(const Event *event, ObjectKind kind) {
    return event->object && event->object->origin.kind == kind;
}

void serial_pass_point(const Event *event, Point point) {
    switch (point) {
    case POINT_BEFORE_LOCK:
    case POINT_BEFORE_TAKE:
    case POINT_BEFORE_ONCE:
        approach_object(event);
        break;
    case POINT_BEFORE_JOIN:
        approach_join(event);
        break;
    case POINT_BEFORE_WAIT:
        pass(event, is_on(event, OBJECT_BARRIER) ? OP_ARRIVE : OP_WAIT);
        break;
    case POINT_BEFORE_SIGNAL:
        pass(event, is_on(event, OBJECT_SEMAPHORE) ? OP_POST : OP_SIGNAL);
        break;
    case POINT_BEFORE_UNLOCK:
        pass(event, OP_UNLOCK);
        break;
    case POINT_BEFORE_CREATE:
        pass(event, OP_CREATE);
        break;
    case POINT_BEFORE_DESTROY:
        pass(event, OP_DESTROY);
        break;
    case POINT_BEFORE_INTERRUPT:
        pass(event, OP_INTERRUPT);
        break;
    case POINT_BEFORE_EXIT:
        pass(event, OP_EXIT);
        break;
    // Whoever this call has set free may get to shared data before the caller's next line does.
    case POINT_AFTER_UNLOCK:
    case POINT_AFTER_SIGNAL:
    case POINT_AFTER_CREATE:
    case POINT_AFTER_BARRIER:
        pass(event, OP_CONTINUE);
        break;
    default:
        break;
    }
}

static Operation operation_for(const Event *event, const Wait *wait) {
    Operation operation = serial_operation(event, OP_RESUME);
    bool may_end_early = wait->deadline.time && fault_is_selected(FAULT_TIMEOUT);
    operation.context = wait;
    operation.is_cancellable =
        wait->kind == WAIT_COND || wait->kind == WAIT_SEMAPHORE || wait->kind == WAIT_JOIN;
    if (wait->sleeper) {
        operation.is_ready = readiness_of_sleeper;
        // It may then be chosen before or after the signal, so it competes with that.
        operation.step.objects[0] = may_end_early ? (uintptr_t)wait->address : 0;
    } else {
        operation.is_ready = wait->kind == WAIT_JOIN ? readiness_of_join : readiness_of_object;
        operation.step.flags = may_end_early || outside_has_handlers() ? 0 : STEP_BLOCKING;
    }
    if (wait->kind == WAIT_JOIN)
        aim_at_peer(&operation, event);
    if (wait->deadline.time)
        timing_set_deadline(event->thread, &operation, wait->deadline);
    return operation;
}

// The kernel does the waiting, and the watch gives the turn to another thread meanwhile.
static int wait_in_kernel(Thread *thread, Wait *wait) {
    struct timespec real_time =
        wait->deadline.time ? timing_to_real(wait->deadline) : (struct timespec){0};
    thread_set_pass(thread, PASS_PARKED);
    int result = wait->attempt(
        wait, (Deadline){wait->deadline.clock, wait->deadline.time ? &real_time : NULL});
    thread_set_pass(thread, PASS_INSIDE);
    if (result == ETIMEDOUT)
        timing_reach(wait->deadline);
    return result;
}

int serial_wait(const Event *event, Wait *wait) {
    static const struct timespec long_ago = {0};
    Thread *thread = event->thread;
    if (wait->is_opaque || (wait->kind == WAIT_JOIN && !event->peer)) {
        if (wait->object && wait->object->shared)
            run_sheet_note_outside(OUTSIDE_PROCESS);
        int result = wait_in_kernel(thread, wait);
        pass(event, OP_CONTINUE);
        return result;
    }
    Operation operation = operation_for(event, wait);
    for (;;) {
        // An untimed join has had its step already, and is ready.
        int outcome =
            wait->kind == WAIT_JOIN && !wait->deadline.time ? 0 : serial_try(thread, &operation);
        bool waits_for_exit = wait->kind == WAIT_JOIN && outcome == 0;
        int result = wait->attempt(
            wait, waits_for_exit ? NO_DEADLINE : (Deadline){wait->deadline.clock, &long_ago});
        if (result != ETIMEDOUT || outcome == ETIMEDOUT)
            return result;
    }
}
