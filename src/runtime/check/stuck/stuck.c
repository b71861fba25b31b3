#include "runtime/check/stuck/stuck.h"

#include "runtime/check/order/order.h"
#include "runtime/check/semaphore_use.h"
#include "runtime/check/stuck/describe.h"
#include "runtime/emit/emit.h"
#include "runtime/emit/ending.h"
#include "runtime/platform/process.h"
#include "runtime/platform/rescuers.h"
#include "runtime/platform/shortage.h"

#define SHORT_SLICE (25 * MILLISECOND)
#define LONG_SLICE (200 * MILLISECOND)
#define SLICE_PER_THREAD (40 * MICROSECOND) // keeps the wake-ups of many idle threads affordable
#define CHECK_INTERVAL (10 * MILLISECOND)
#define RESCUER_INTERVAL (250 * MILLISECOND)
// While other threads run, one of them might yet cancel a thread of the ring.
#define PATIENCE (700 * MILLISECOND)
#define SEMAPHORE_PATIENCE (1300 * MILLISECOND)
#define AT_ONCE NEVER
#define LONGEST_WAIT_AT_EXIT (2 * SECOND)

typedef enum {
    NOTHING,
    SUSPECTED,
    WORTH_A_WORD,
    STUCK
} Outcome;

static Guard guard; // for all of the below
static Nanos next_check;
static Nanos next_rescuer_check;
static Nanos quiet_since; // when every thread was first seen blocked with no rescuer, or 0
static bool has_stopped;

typedef struct {
    Nanos formed;     // when the last of the threads blocked
    Nanos blocked_at; // every one of them was still blocked then
} Span;

static void span_add(Span *span, const Waiter *waiter) {
    span->formed = max_u64(span->formed, waiter->wait->since);
    span->blocked_at = min_u64(span->blocked_at, LOAD_ACQUIRE(waiter->wait->blocked_at));
}

static bool span_lasts(Span span, Nanos patience) {
    return patience == AT_ONCE || span.blocked_at > span.formed + patience;
}

static Span span_of_ring(const Waiter *ring) {
    Span span = {0, NEVER};
    const Waiter *waiter = ring;
    do
        span_add(&span, waiter);
    while ((waiter = waiter->via->waiter) != ring);
    return span;
}

static Outcome judge_locks(WaitGraph *graph, Nanos patience, bool all_wait, Draft *draft) {
    if (!draft_is_wanted(REASON_STUCK_CYCLE))
        return NOTHING;
    const Waiter *ring = wait_graph_find_ring(graph, false);
    if (ring && span_lasts(span_of_ring(ring), patience)) {
        describe_ring(draft, describe_ring_reason(ring), ring);
        return STUCK;
    }
    Outcome outcome = ring ? SUSPECTED : NOTHING;
    for (uint32_t i = 0; i < graph->count; i++) {
        const Waiter *waiter = &graph->waiters[i];
        Orphan orphan;
        if (waiter->wait->kind != WAIT_LOCK || !wait_graph_find_orphan(waiter, &orphan))
            continue;
        // A runtime may keep its threads stopped in this way while it shuts down, as the JVM does.
        if (!all_wait && !orphan.left_by_fork && stack_is_in_system_library(orphan.hold.site))
            continue;
        Span span = {orphan.since, NEVER};
        span_add(&span, waiter);
        if (span_lasts(span, patience)) {
            describe_orphaned(draft, waiter, &orphan);
            return STUCK;
        }
        outcome = SUSPECTED;
    }
    return outcome;
}

static bool has_rescuer(const WaitGraph *graph, const Roster *roster) {
    uint32_t refusals = sys_refusals();
    if (process_thread_count() != roster->count + roster->main_has_ended ||
        rescuer_timer_is_armed() || sys_refusals() != refusals)
        return true;
    Table tried = {0};
    bool found = false;
    for (uint32_t i = 0; i < graph->count && !found; i++) {
        const Wait *wait = graph->waiters[i].wait;
        // A lock that a blocked thread holds is out of every other process's hands.
        bool held_here = wait->kind == WAIT_LOCK && graph->waiters[i].blockers;
        if (wait->object && wait->object->shared && !held_here &&
            table_mark(&tried, (uintptr_t)wait->address))
            found = rescuer_process_can_reach(
                wait->address, wait->kind == WAIT_SEMAPHORE ? wait->object->semaphore.name : NULL,
                false);
    }
    table_clear(&tried);
    return found;
}

// Rescuers are looked for at both ends of the quiet time, since one may act and vanish in between.
static bool all_are_stuck(const WaitGraph *graph, const Roster *roster, Nanos now) {
    Span span = {roster->last_departure, NEVER};
    for (uint32_t i = 0; i < graph->count; i++)
        span_add(&span, &graph->waiters[i]);
    if (graph->count < roster->count || span.formed >= quiet_since)
        quiet_since = 0;
    bool confirmed = quiet_since && span.blocked_at > quiet_since;
    if (graph->count < roster->count || (quiet_since && !confirmed) || now < next_rescuer_check)
        return false;
    if (has_rescuer(graph, roster)) {
        next_rescuer_check = now + RESCUER_INTERVAL;
        quiet_since = 0;
        return false;
    }
    if (!confirmed)
        quiet_since = clock_now();
    return confirmed;
}

// A semaphore that some thread waits for and that is not known to be another thread's lock.
static const Object *find_signalling_semaphore(const WaitGraph *graph) {
    for (uint32_t i = 0; i < graph->count; i++) {
        const Waiter *waiter = &graph->waiters[i];
        const Object *object = waiter->wait->object;
        if (waiter->wait->kind == WAIT_SEMAPHORE &&
            (object->semaphore.use != SEMAPHORE_LOCK || object->semaphore.only_gates ||
             (waiter->blockers && waiter->blockers->waiter == waiter)))
            return object;
    }
    return NULL;
}

static Outcome judge_all_stuck(WaitGraph *graph, Draft *draft) {
    const Waiter *ring = wait_graph_find_ring(graph, true);
    const Object *semaphore = find_signalling_semaphore(graph);
    if (ring) {
        describe_ring(draft, describe_ring_reason(ring), ring);
    } else if (semaphore && rescuer_handler_is_installed()) {
        if (clock_now() < quiet_since + PATIENCE ||
            !emit_is_first(REASON_STUCK_UNLESS_HANDLER, semaphore->tag))
            return NOTHING;
        describe_handler_wait(draft, graph, semaphore);
        return WORTH_A_WORD;
    } else {
        describe_all_stuck(draft, graph);
    }
    if (draft_is_wanted(draft->record.finding.reason))
        return STUCK;
    draft_discard(draft);
    return NOTHING;
}

static Outcome judge_semaphore_ring(WaitGraph *graph, Nanos patience, Draft *draft) {
    const Waiter *ring = wait_graph_find_ring(graph, true);
    if (!ring || !draft_is_wanted(REASON_CYCLE_STALLED) || wait_graph_find_ring(graph, false))
        return NOTHING;
    ring = wait_graph_find_ring(graph, true);
    Span span = span_of_ring(ring);
    if (!span_lasts(span, patience))
        return SUSPECTED;
    if (!emit_is_first(REASON_CYCLE_STALLED, span.formed))
        return NOTHING;
    describe_ring(draft, REASON_CYCLE_STALLED, ring);
    return WORTH_A_WORD;
}

typedef enum {
    BETWEEN_SLICES,
    AT_EXIT,
    SOME_BLOCKED,
    ALL_BLOCKED
} Occasion;

static Outcome judge(WaitGraph *graph, const Roster *roster, Occasion occasion, Draft *draft) {
    if (occasion == SOME_BLOCKED || occasion == ALL_BLOCKED) {
        Outcome outcome = judge_locks(graph, AT_ONCE, occasion == ALL_BLOCKED, draft);
        return outcome == NOTHING && occasion == ALL_BLOCKED ? judge_all_stuck(graph, draft)
                                                             : outcome;
    }
    bool at_exit = occasion == AT_EXIT;
    bool others_run = graph->count < roster->count && !at_exit;
    Outcome outcome =
        judge_locks(graph, others_run ? PATIENCE : 0, graph->count == roster->count, draft);
    if (outcome == NOTHING && !at_exit && all_are_stuck(graph, roster, clock_now()))
        outcome = judge_all_stuck(graph, draft);
    if (outcome == NOTHING)
        outcome = judge_semaphore_ring(graph, at_exit ? 0 : SEMAPHORE_PATIENCE, draft);
    return outcome;
}

static Outcome look(Occasion occasion) {
    Draft draft;
    WaitGraph graph;
    Outcome outcome = NOTHING;
    const Roster *roster = roster_freeze();
    if (wait_graph_build(&graph, roster))
        outcome = judge(&graph, roster, occasion, &draft);
    else
        shortage_note(SHORTAGE_DEADLOCKS);
    roster_thaw();
    wait_graph_free(&graph);
    if (outcome == WORTH_A_WORD)
        emit(&draft);
    if (outcome == STUCK) {
        order_finish();
        ending_stuck(&draft);
        has_stopped = true;
    }
    return outcome;
}

Nanos stuck_slice(Nanos blocked) {
    return (blocked < LONG_SLICE ? SHORT_SLICE : LONG_SLICE) + roster_size() * SLICE_PER_THREAD;
}

void stuck_check(void) {
    Nanos now = clock_now();
    if (now < LOAD_RELAXED(next_check) || !guard_try(&guard))
        return;
    emit_shortages();
    if (!has_stopped)
        look(BETWEEN_SLICES);
    Nanos done = clock_now();
    STORE_RELAXED(next_check, done + max_u64(CHECK_INTERVAL, 20 * (done - now)));
    guard_drop(&guard);
}

void stuck_check_at_exit(void) {
    if (roster_size() < 2)
        return;
    guard_take(&guard);
    Nanos limit = clock_now() + LONGEST_WAIT_AT_EXIT;
    while (!has_stopped && look(AT_EXIT) == SUSPECTED && clock_now() < limit)
        clock_sleep(CHECK_INTERVAL);
    guard_drop(&guard);
}

bool stuck_check_at_once(bool all_are_blocked) {
    return look(all_are_blocked ? ALL_BLOCKED : SOME_BLOCKED) == WORTH_A_WORD;
}

void stuck_after_fork(void) {
    guard_break(&guard);
    quiet_since = 0;
    has_stopped = false;
}
