#include "runtime/intercept/diverted/diverted.h"

#include "runtime/intercept/deferral.h"
#include "runtime/serial/timing.h"

static void take_step(const FrameRecord *frame, Op op, uint64_t object) {
    Event event;
    if (!diverted_enter(&event, frame))
        return;
    if (company.has_had_threads || op == OP_YIELD) {
        Operation operation = serial_operation(&event, op);
        operation.step.objects[0] = object;
        operation.step.flags = op == OP_EXIT || op == OP_INTERRUPT ? STEP_GLOBAL : 0;
        operation.is_fruitless = op == OP_YIELD;
        serial_do(event.thread, &operation, NULL);
    } else {
        event.thread->seat.laps.had_effect = true;
    }
    runtime_leave(event.thread);
}

void diverted_step(const FrameRecord *frame, Op op, uint64_t object) {
    Deferral deferral = deferral_begin();
    take_step(frame, op, object);
    deferral_end(deferral);
}

int diverted_sleep(const Event *event, Nanos duration, Nanos *left) {
    Operation operation = serial_operation(event, OP_SLEEP);
    operation.is_fruitless = operation.is_cancellable = true;
    timing_set_sleep(event->thread, &operation, duration);
    int result = serial_try(event->thread, &operation);
    *left = operation.wake - min_u64(operation.wake, LOAD_RELAXED(sheet->tracks.virtual_time));
    return result == EINTR ? EINTR : 0;
}

void diverted_begin_timeout(KernelTimeout *timeout, const struct timespec *time) {
    *timeout = (KernelTimeout){.time = time};
    if (sheet && time && time->tv_sec >= 0 && timespec_is_valid(time))
        timeout->end = timing_end_of(nanos_from_timespec(time));
}

void diverted_begin_deadline(KernelTimeout *timeout, Deadline deadline) {
    *timeout = (KernelTimeout){.time = deadline.time};
    if (sheet && deadline.time && deadline.time->tv_sec >= 0 && timespec_is_valid(deadline.time))
        *timeout = (KernelTimeout){&timeout->real_time, timing_to_real(deadline),
                                   timing_end_of(timing_left(deadline))};
}

void diverted_end_timeout(const KernelTimeout *timeout, bool has_expired) {
    if (has_expired && timeout->end)
        timing_reach_end(timeout->end);
}
