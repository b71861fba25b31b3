#include "runtime/serial/standstill.h"

#include "runtime/check/stuck/describe.h"
#include "runtime/check/stuck/stuck.h"
#include "runtime/emit/emit.h"

void standstill_all_blocked(void) {
    if (stuck_check_at_once(true))
        standstill_endless("it waits for a signal that does not come");
    if (sheet->plan.must_finish)
        standstill_endless("every thread is stuck");
    run_sheet_end(END_STUCK);
}

void standstill_check_rings(void) {
    stuck_check_at_once(false);
}

bool standstill_may_close_ring(const Thread *thread) {
    const Thread *link = thread;
    for (uint32_t length = 0; length < company.count; length++) {
        const Wait *wait = link->wait;
        const Actor *holder = wait && wait->kind == WAIT_LOCK && !wait->deadline.time
                                  ? wait->object->holder.actor
                                  : NULL;
        if (!holder)
            return false;
        link = holder->thread;
        if (!link || link == thread)
            return true;
    }
    return false;
}

static void add_thread(Draft *draft, Thread *thread, Role if_ready) {
    const Holds *holds = &thread->holds;
    const Wait *wait = thread->seat.is_ready ? NULL : thread->wait;
    for (const Hold *hold = holds->items; hold < holds->items + holds->count; hold++)
        if (hold_is_current(hold) && (wait || thread->seat.is_ready))
            draft_add(draft, role_of_hold(hold->mode), thread_at(thread, hold->site), hold->object);
    const Operation *next = thread->seat.next;
    if (next && (thread->seat.is_ready || (!wait && if_ready == ROLE_RUNS))) {
        draft_add(draft, if_ready, thread_at(thread, next->stack), NULL);
    } else if (wait) {
        RawStep *step = draft_add(draft, wait->role, thread_at(thread, wait->stack), wait->object);
        if (step && next && next->peer)
            step->peer = next->peer->number;
    }
}

static _Noreturn void end_with(Reason reason, const char *detail, Role if_ready) {
    Draft draft;
    draft_begin(&draft, reason);
    if (detail)
        draft_set_detail(&draft, detail);
    FOR_EACH_THREAD (thread)
        add_thread(&draft, thread, if_ready);
    emit_last_word(&draft);
    run_sheet_end(END_FINDING);
}

void standstill_endless(const char *sign) {
    if (!sheet->plan.must_finish)
        run_sheet_end(END_STEP_LIMIT);
    end_with(REASON_ENDLESS, sign, ROLE_RUNS);
}

void standstill_all_stagnant(void) {
    standstill_check_rings();
    sheet->tracks.is_stagnant = true;
    // A loop that only locks, or sleeps, may be all that the program means to do.
    FOR_EACH_THREAD (thread) {
        const Operation *next = thread->seat.next;
        if (thread->seat.is_candidate && (!thread->seat.laps.last_was_fruitless ||
                                          thread->seat.laps.has_slept || next->is_idle_loop))
            standstill_endless("it repeats a loop in which nothing changes");
    }
    if (!draft_is_wanted(REASON_LIVELOCK) && !sheet->plan.must_finish)
        run_sheet_end(END_STUCK);
    end_with(draft_is_wanted(REASON_LIVELOCK) ? REASON_LIVELOCK : REASON_ENDLESS,
             draft_is_wanted(REASON_LIVELOCK) ? NULL : "it spins", ROLE_SPINS);
}
