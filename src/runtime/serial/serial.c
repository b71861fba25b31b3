#include "runtime/serial/serial.h"

#include "base/text.h"
#include "runtime/check/race/edges.h"
#include "runtime/emit/emit.h"
#include "runtime/serial/decide.h"
#include "runtime/serial/turns.h"
#include "runtime/state/settings.h"

#include <errno.h>

Operation serial_operation(const Event *event, Op op) {
    Object *object = event->object;
    return (Operation){.step = {.op = op, .objects = {(uintptr_t)event->address}},
                       .stack = event->frame ? event_site(event) : NULL,
                       .frame = event->frame,
                       .stack_pointer = event->frame ? arch_caller_registers(event->frame).sp : 0,
                       .object = object,
                       .address = event->address,
                       .tag = object ? object->tag : 0,
                       .mode = event->mode,
                       .peer = event->peer};
}

bool serial_is_describing(void) {
    return company.steps >= sheet->plan.describe_from;
}

static void describe(const Thread *thread, const Operation *operation) {
    Draft draft = {.record = {.type = RECORD_STEP,
                              .lane = run_sheet_lane(),
                              .op = operation->step.op,
                              .steps_before = thread->seat.steps}};
    const Object *object =
        operation->object && operation->object->address ? operation->object : NULL;
    RawStep *step = draft_add(&draft, operation->step.op == OP_SPIN ? ROLE_SPINS : ROLE_CALLS,
                              thread_at(thread, operation->stack), object);
    if (step && operation->memory)
        step->object = draft_add_location(&draft, operation->memory);
    if (step && operation->peer)
        step->peer = operation->peer->number;
    emit_aside(&draft);
}

// Whether a wait with a deadline may begin in this step, which holds sleepers back from then on.
static bool may_begin_timed_wait(const Step *step) {
    bool asks = step->op == OP_LOCK || step->op == OP_READ_LOCK || step->op == OP_TAKE ||
                step->op == OP_JOIN;
    return step->op == OP_WAIT || (asks && !(step->flags & STEP_BLOCKING));
}

// While memory is unwatched, a yield hints at shared data that no call guards. A spurious wake-up
// depends on who is left.
static bool order_always_matters(const Step *step) {
    if (sheet->plan.sleeps_are_global && (step->op == OP_SLEEP || may_begin_timed_wait(step)))
        return true;
    return sheet->plan.is_exhaustive &&
           ((step->op == OP_YIELD && !settings.watches_memory) ||
            (step->op == OP_WAIT && fault_is_selected(FAULT_SPURIOUS)));
}

// The code that follows a step inside an annotated operation may touch that object, unseen.
static void tie_to_intent(const Intents *intents, Step *step) {
    uintptr_t innermost = (uintptr_t)intents_innermost(intents)->object->address;
    step->objects[1] =
        step->objects[0] != innermost ? innermost : (uintptr_t)intents->counted[0].object->address;
    if (step->flags & STEP_BLOCKING)
        step->flags ^= STEP_BLOCKING | STEP_MAY_BLOCK;
}

static void declare(Thread *thread, Operation *operation) {
    Step *step = &operation->step;
    if (thread->intents.count)
        tie_to_intent(&thread->intents, step);
    step->thread = thread->actor->number;
    step->family = thread->seat.family;
    step->site = operation->stack ? operation->stack->site : thread->seat.family;
    step->flags |= (operation->mode == MODE_SHARED ? STEP_READS : 0) |
                   (operation->may_end_outside ? STEP_MAY_BLOCK : 0);
    if (order_always_matters(step))
        step->flags |= STEP_GLOBAL;
    if (serial_is_describing() && (company.has_had_threads || step->op == OP_CREATE))
        describe(thread, operation);
}

static bool is_ready_now(const Thread *thread, const Operation *operation) {
    return operation->is_ready ? operation->is_ready(operation, thread) : !operation->is_timed;
}

// Runs the handlers and the cancellation that were kept waiting for the thread's turn, as the
// program's own code. Returns whether a handler ran.
static bool attend_to_interruptions(Thread *thread, bool is_cancellable) {
    Seat *seat = &thread->seat;
    bool may_be_cancelled = is_cancellable && LOAD_RELAXED(thread->actor->cancelled);
    // A thread that was parked before the program had any handler ran it without waiting.
    bool was_poked = EXCHANGE(seat->was_poked, false);
    if (!seat->is_masked && !may_be_cancelled)
        return was_poked && LOAD_RELAXED(thread->handled);
    SignalSet handled_before = EXCHANGE(thread->handled, 0);
    Wait *wait = thread_suspend_wait(thread);
    if (EXCHANGE(seat->is_masked, false))
        sys_mask_signals(seat->mask);
    if (may_be_cancelled)
        pthread_testcancel();
    thread_resume_wait(thread, wait, PASS_INSIDE);
    seat->has_seen_cancel = may_be_cancelled;
    return __atomic_fetch_or(&thread->handled, handled_before, __ATOMIC_RELAXED) != 0;
}

int serial_try(Thread *thread, Operation *operation) {
    // With nobody to choose from, only what could loop for ever needs counting.
    if (!company.has_had_threads && operation->step.op != OP_CREATE && !operation->is_fruitless &&
        is_ready_now(thread, operation))
        return 0;
    // Its last atomic load has been made, and must not seem to read what others store from now on.
    if (operation->step.op != OP_SPIN)
        edges_settle(thread);
    thread->seat.has_seen_cancel = false;
    // A loop that ends as soon as others have run was a spin, which later runs need not wait out.
    if (thread->seat.forced_at && thread->seat.sample_count == 0)
        sheet->spin_sites[sheet->spin_site_count++ % SHEET_SPIN_SITES] = thread->seat.forced_at;
    thread->seat.forced_at = 0;
    for (;;) {
        declare(thread, operation);
        turns_take(thread, operation);
        bool timed_out = thread->seat.timed_out;
        bool was_interrupted = attend_to_interruptions(thread, operation->is_cancellable);
        if (timed_out)
            return ETIMEDOUT;
        if (is_ready_now(thread, operation))
            return 0;
        if (was_interrupted)
            return EINTR;
    }
}

int serial_do(Thread *thread, Operation *operation, Wait *wait) {
    if (wait) {
        wait->stack = operation->stack;
        thread_publish_wait(thread, wait);
        thread->card.peer = operation->peer ? operation->peer->number : NO_INDEX;
    }
    int result;
    while ((result = serial_try(thread, operation)) == EINTR)
        continue;
    if (wait)
        thread_publish_wait(thread, NULL);
    return result;
}

static uint32_t choose(Thread *thread, uint32_t options, bool is_fault) {
    guard_take(&company.guard);
    uint32_t value = decide_choice(thread, options, is_fault);
    guard_drop(&company.guard);
    return value;
}

uint32_t serial_choose(Thread *thread, uint32_t options) {
    return options > 1 ? choose(thread, options, false) : 0;
}

bool serial_fault_strikes(Thread *thread, Fault fault) {
    guard_take(&company.guard);
    // A spurious wake-up must never be what rescues a stuck program.
    bool may_strike = fault != FAULT_SPURIOUS || decide_others_may_run(thread);
    guard_drop(&company.guard);
    return may_strike && choose(thread, 2, true);
}

void serial_poke(const Actor *target, SignalSet signal) {
    guard_take(&company.guard);
    Seat *seat = target && target->thread ? &target->thread->seat : NULL;
    if (seat && seat->next && (!seat->is_masked || (signal & ~seat->mask)))
        seat->was_poked = true;
    guard_drop(&company.guard);
}

// Every std::thread starts in the same library function, so there the creating call tells them apart.
static uint32_t family_of(const Actor *actor, const Stack *creation) {
    const Module *module = actor->routine.module;
    bool is_shared_routine = module && text_starts_with(path_base_name(module->path), "libstdc++");
    return (uint32_t)hash_pair(frame_identity(actor->routine),
                               is_shared_routine ? creation->site : 0);
}

void serial_add_thread(Thread *thread, const Event *creation) {
    Seat *seat = &thread->seat;
    seat->family = family_of(thread->actor, creation->site);
    seat->entropy = random_from(thread->seed, 3);
    seat->start = (Operation){.step = {.op = OP_START}};
    declare(thread, &seat->start);
    turns_admit(thread, creation->thread);
}

void serial_begin_thread(Thread *thread) {
    turns_begin(thread);
    attend_to_interruptions(thread, false);
}

void serial_adopt_thread(Thread *thread) {
    thread->seat.entropy = random_from(thread->seed, 3);
    turns_admit(thread, NULL);
}

void serial_end_thread(Thread *thread) {
    Operation end = {
        .step = {.op = OP_END, .objects = {FIRST_THREAD_OBJECT + thread->actor->number}},
        .stack_pointer = (uintptr_t)__builtin_frame_address(0)};
    serial_do(thread, &end, NULL);
}
