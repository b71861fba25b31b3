#include "runtime/serial/laps.h"

#include "runtime/serial/fingerprint.h"

enum {
    FIRST_STEPS_ALLOWED = 16,
    FRUITLESS_PATIENCE = 2,
    SPIN_ANCHOR = 1
};

static uint64_t latest_state;

static uint32_t place_of(const Operation *operation) {
    return operation->step.op == OP_SPIN ? SPIN_ANCHOR : step_place(&operation->step);
}

static bool has_run_long(const Operation *operation) {
    return operation->step.op == OP_SPIN || operation->step.op == OP_PAUSE;
}

// Brent's method: an anchor that is not met again soon was outside the loop.
static void move_anchor(Laps *laps, uint32_t place, uint32_t holds) {
    bool was_overdue = laps->steps_since_anchor >= laps->steps_allowed;
    *laps = (Laps){.anchor = place,
                   .anchor_holds = holds,
                   .steps_allowed =
                       was_overdue && !laps->count
                           ? (uint32_t)max_u64(2 * laps->steps_allowed, FIRST_STEPS_ALLOWED)
                           : FIRST_STEPS_ALLOWED,
                   .alone_since = company.steps};
}

// The thread's own state is cheap to compare, so memory is hashed only once that repeats.
static void try_proof(Thread *thread, bool ran_alone) {
    Laps *laps = &thread->seat.laps;
    uint64_t memory, own = fingerprint_of_thread(thread->seat.next, &memory);
    bool repeats = own && own == laps->own_state && ran_alone && !laps->had_effect;
    uint64_t whole = !repeats ? 0 : memory ? memory : fingerprint_of_memory();
    laps->is_stagnant = whole && whole == laps->whole_state;
    laps->failed_proofs = laps->is_stagnant ? 0 : laps->failed_proofs + 1;
    laps->own_state = own;
    laps->whole_state = whole;
    latest_state = whole;
}

void laps_on_arrival(Thread *thread, uint32_t patience, bool wants_proof) {
    Laps *laps = &thread->seat.laps;
    const Operation *operation = thread->seat.next;
    uint32_t place = place_of(operation), holds = thread->holds.count;
    laps->is_at_anchor = place == laps->anchor && holds == laps->anchor_holds;
    if (!laps->is_at_anchor) {
        bool is_better = holds < laps->anchor_holds ||
                         (operation->step.op == OP_SPIN && !laps->count) ||
                         (operation->is_fruitless && holds == laps->anchor_holds && !laps->count &&
                          !laps->anchor_is_fruitless);
        if (is_better || laps->steps_since_anchor >= laps->steps_allowed) {
            move_anchor(laps, place, holds);
            laps->anchor_is_fruitless = operation->is_fruitless;
        }
        laps->is_tired |= has_run_long(operation);
        return;
    }
    laps->count++;
    laps->last_was_fruitless = laps->has_been_fruitless;
    laps->is_tired |=
        has_run_long(operation) || laps->count - laps->count_when_rested >=
                                       (laps->has_been_fruitless ? FRUITLESS_PATIENCE : patience);
    if (wants_proof)
        try_proof(thread, company.run_began <= laps->alone_since);
    else
        laps->own_state = laps->whole_state = 0;
    laps->steps_since_anchor = 0;
    laps->alone_since = company.steps;
    laps->has_been_fruitless = laps->had_effect = false;
}

void laps_on_step(Thread *thread, const Operation *operation) {
    Laps *laps = &thread->seat.laps;
    laps->steps_since_anchor++;
    laps->is_stagnant = false;
    laps->has_slept |= operation->step.op == OP_SLEEP;
    laps->has_been_fruitless |= operation->is_fruitless;
    // Each of these could let another thread go on, even if memory ends up as it was.
    Op op = operation->step.op;
    laps->had_effect |= op == OP_IO || op == OP_SIGNAL || op == OP_CREATE || op == OP_INTERRUPT ||
                        (op == OP_POST && !holds_find(&thread->holds, operation->object)) ||
                        (operation->is_timed && op != OP_SLEEP);
}

void laps_rest(Thread *thread) {
    thread->seat.laps.is_tired = false;
    thread->seat.laps.count_when_rested = thread->seat.laps.count;
}

bool laps_is_stagnant_now(const Thread *thread) {
    return thread->seat.laps.is_stagnant && thread->seat.laps.whole_state == latest_state;
}

void laps_forget_proofs(void) {
    fingerprint_forget();
    latest_state = 0;
    FOR_EACH_THREAD (thread) {
        Laps *laps = &thread->seat.laps;
        laps->is_stagnant = false;
        laps->own_state = laps->whole_state = 0;
        laps->failed_proofs = 0;
    }
}
