#include "runtime/serial/decide.h"

#include "runtime/serial/journal.h"
#include "runtime/serial/laps.h"
#include "runtime/serial/outside.h"
#include "runtime/serial/script.h"
#include "runtime/serial/standstill.h"
#include "runtime/serial/strategy.h"
#include "runtime/state/points.h"

#define LIVELOCK_PAUSE (300 * MILLISECOND)

enum {
    FAULT_ODDS = 3,
    ROUNDS_BEFORE_A_PROOF = 4,
    ROUNDS_BEFORE_A_LONG_SHOT = 256,
    FAILED_PROOFS_BEFORE_GIVING_UP = 5,
    STEPS_FOR_A_PROOF = 400
};

static struct Decider {
    Nanos idle_since; // in real time, or 0
    // When every thread keeps tiring, they are run one by one, to see whether all are stagnant.
    bool is_probing;
    uint32_t probe_steps;
    uint32_t tired_rounds;
    bool has_paused_for_livelock;
} decider;

// Returns false while real time has yet to pass.
static bool wait_for_outside(Field *field) {
    Nanos now = clock_now();
    if (!decider.idle_since)
        decider.idle_since = now;
    // A timer that is no longer set may have fired since the threads were surveyed.
    bool waits = outside_is_worth_waiting_for(now - decider.idle_since, &field->horizon) ||
                 outside_deliver_signals();
    if (outside_deliver_aimed_signals(!waits && field->horizon.first_wake == NEVER) || waits)
        return false;
    field->may_pass_time = true;
    return true;
}

static void end_idleness(const Thread *chosen) {
    if (decider.idle_since && chosen->seat.is_ready && !chosen->seat.laps.is_stagnant) {
        run_sheet_note_outside(OUTSIDE_INPUT);
        timing_pass(clock_now() - decider.idle_since);
    }
    decider.idle_since = 0;
}

static uint32_t mark_candidates(const Field *field, bool (*wants)(const Thread *, const Field *)) {
    uint32_t count = 0;
    FOR_EACH_THREAD (thread) {
        thread->seat.is_candidate =
            field_allows(thread, field) && !journal_is_asleep(thread) && wants(thread, field);
        count += thread->seat.is_candidate;
    }
    return count;
}

static bool is_anyone(const Thread *thread, const Field *field) {
    (void)thread, (void)field;
    return true;
}

static bool is_rested(const Thread *thread, const Field *field) {
    return !thread->seat.laps.is_tired && !laps_is_stagnant_now(thread) &&
           (thread->seat.is_ready || field_is_due(thread, field) ||
            operation_is_sleep(thread->seat.next));
}

static bool is_preferred(const Thread *thread, const Field *field) {
    if (!thread->seat.is_ready && !field_is_due(thread, field))
        return operation_is_sleep(thread->seat.next)
                   ? sheet->plan.sleepers_overtake && !thread->seat.laps.is_tired
                   : strategy_dares(FAULT_ODDS);
    return is_rested(thread, field);
}

static bool lacks_proof(const Thread *thread, const Field *field) {
    return !laps_is_stagnant_now(thread) && (thread->seat.is_ready || field_is_due(thread, field));
}

static Thread *pick_for_probe(const Field *field) {
    Thread *last = company.last;
    bool has_failed = ++decider.probe_steps > STEPS_FOR_A_PROOF * company.count ||
                      (last && last->seat.laps.failed_proofs >= FAILED_PROOFS_BEFORE_GIVING_UP);
    if (!has_failed && mark_candidates(field, lacks_proof)) {
        if (last && last->seat.is_candidate)
            return last;
        FOR_EACH_THREAD (thread)
            if (thread->seat.is_candidate)
                return thread;
    }
    decider.is_probing = false;
    return NULL;
}

static void note_all_tired(void) {
    bool is_of_use = false;
    FOR_EACH_THREAD (thread) {
        is_of_use |= thread->seat.laps.last_was_fruitless || field_awaits_time(thread);
        laps_rest(thread);
    }
    // A proof is costly, and most loops that tire are getting somewhere.
    uint32_t rounds = ++decider.tired_rounds;
    if (rounds >= (is_of_use ? ROUNDS_BEFORE_A_PROOF : ROUNDS_BEFORE_A_LONG_SHOT) &&
        (rounds & (rounds - 1)) == 0 && !sheet->plan.is_exhaustive) {
        laps_forget_proofs();
        decider.is_probing = true;
        decider.probe_steps = 0;
    }
}

static Thread *pick_freely(const Field *field) {
    Thread *probed = decider.is_probing ? pick_for_probe(field) : NULL;
    if (probed)
        return probed;
    if (mark_candidates(field, is_preferred) || mark_candidates(field, is_rested))
        return strategy_pick();
    note_all_tired();
    if (mark_candidates(field, is_rested) || mark_candidates(field, is_anyone))
        return strategy_pick();
    return NULL;
}

// Sets `*must_wait` if the script's thread may yet become able to run.
static Thread *pick_from_script(const Field *field, bool *must_wait) {
    for (Thread *thread; (thread = script_next()); script_skip_turn()) {
        const Operation *next = thread->seat.next;
        if (!sheet->plan.is_strict) {
            if (field_allows(thread, field) &&
                (thread->seat.is_ready || operation_is_sleep(next) || field_is_due(thread, field) ||
                 script_choice(thread)))
                return thread;
            if (!field->any_ready && !field->may_pass_time)
                return NULL;
            continue;
        }
        if (thread->seat.is_ready ||
            (field_awaits_time(thread) &&
             (operation_is_sleep(next) || sheet->plan.is_exhaustive || script_choice(thread))))
            return thread;
        *must_wait = !next || next->may_end_outside || outside_prospect() != PROSPECT_NONE;
        if (*must_wait)
            return NULL;
        run_sheet_end(END_DIVERGED);
    }
    return NULL;
}

static void judge_stagnation(void) {
    // A lap may change memory and change it back, at accesses where nobody could yet get in.
    if (points_add_learnt()) {
        decider.probe_steps = 0;
        laps_forget_proofs();
        return;
    }
    // The loop may ask the kernel something that Jostle cannot see, so it gets a second look.
    if (outside_prospect() != PROSPECT_NONE || !decider.has_paused_for_livelock) {
        clock_sleep(sheet->plan.looks_twice && !decider.has_paused_for_livelock ? LIVELOCK_PAUSE
                                                                                : MILLISECOND / 4);
        decider.has_paused_for_livelock = true;
        decider.probe_steps = 0;
        laps_forget_proofs();
        return;
    }
    FOR_EACH_THREAD (thread)
        thread->seat.is_candidate = thread->seat.laps.is_stagnant;
    standstill_all_stagnant();
}

void decide_note_arrival(Thread *thread, bool had_turn) {
    if (sheet->plan.is_exhaustive && thread_set_of(thread->actor->number)) {
        sheet->tracks.pending[thread->actor->number] = thread->seat.next->step;
        sheet->tracks.has_pending |= thread_set_of(thread->actor->number);
    }
    if (!had_turn)
        return;
    const Laps *laps = &thread->seat.laps;
    laps_on_arrival(thread, strategy_patience(), decider.is_probing || sheet->plan.is_exhaustive);
    if (laps->count == 0)
        decider.tired_rounds = 0;
    if (standstill_may_close_ring(thread) && !field_is_ready(thread)) {
        field_update_readiness();
        standstill_check_rings();
    }
}

Thread *decide_next(void) {
    run_sheet_leave_if_over();
    if (journal_is_full()) {
        field_update_readiness();
        standstill_check_rings();
        standstill_endless("it reached the limit on steps");
    }
    outside_deliver_signals();
    Field field = field_survey();
    bool must_wait = false;
    Thread *chosen = pick_from_script(&field, &must_wait);
    if (!chosen && !must_wait && field.all_stagnant) {
        judge_stagnation();
        field = field_survey();
    }
    if (chosen && !field.any_ready)
        field.may_pass_time = true;
    if (must_wait || (!chosen && !field.any_ready && !wait_for_outside(&field)))
        return NULL;
    if (!chosen && field.may_pass_time)
        chosen = pick_from_script(&field, &must_wait);
    if (!chosen)
        chosen = pick_freely(&field);
    if (!chosen) {
        FOR_EACH_THREAD (thread)
            if (field_allows(thread, &field))
                run_sheet_end(END_COVERED);
        standstill_all_blocked();
    }
    end_idleness(chosen);
    journal_step(chosen, &field);
    return chosen;
}

uint32_t decide_choice(Thread *thread, uint32_t options, bool is_fault) {
    options = (uint32_t)min_u64(options, UINT16_MAX);
    if (is_fault && company.faults >= sheet->plan.fault_limit)
        options = 1;
    uint32_t value = script_choice(thread);
    if (sheet->plan.strategy != STRATEGY_PLAIN)
        value = is_fault ? strategy_dares(FAULT_ODDS) : strategy_choose(options);
    if (value >= options)
        value = 0;
    company.faults += is_fault && value;
    journal_choice(thread, value, options, is_fault && value);
    return value;
}

bool decide_any_is_ready(void) {
    FOR_EACH_THREAD (thread)
        if (field_is_ready(thread))
            return true;
    return false;
}

bool decide_others_may_run(const Thread *thread) {
    FOR_EACH_THREAD (other)
        if (other != thread &&
            (field_is_ready(other) || !other->seat.next || other->seat.next->is_timed))
            return true;
    return false;
}

void decide_after_fork(void) {
    decider = (struct Decider){0};
    journal_after_fork();
}
