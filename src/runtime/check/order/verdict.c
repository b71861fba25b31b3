#include "runtime/check/order/verdict.h"

#include "base/arena.h"
#include "runtime/emit/emit.h"
#include "runtime/platform/shortage.h"

typedef struct {
    const Object *object;
    uint32_t returns; // when the cycle was found
} Doubt;

typedef struct Pending {
    struct Pending *next;
    Draft draft;
    Doubt *doubts;
    uint32_t doubt_count;
} Pending;

static Pending *pending;

static Reason reason_for(Cycle cycle) {
    if (cycle.overlapping)
        return REASON_CYCLE_POSSIBLE;
    for (const Link *link = cycle.first; link; link = link->blocked_by)
        for (const Link *other = link->blocked_by; other; other = other->blocked_by)
            if (link->witness->actor == other->witness->actor)
                return REASON_CYCLE_ONE_THREAD;
    return REASON_CYCLE_ORDERED;
}

// The same for every ring made of the same pairs of stacks, whatever its length.
static uint64_t key_of(Cycle cycle) {
    Table seen = {0};
    uint64_t sum = 0;
    for (const Link *link = cycle.first; link; link = link->blocked_by) {
        uint64_t pair = hash_pair(link->held->site->hash, link->witness->request->hash);
        sum += table_mark(&seen, pair) ? pair : 0;
    }
    table_clear(&seen);
    return sum;
}

static void describe(Pending *finding, Cycle cycle) {
    Draft *draft = &finding->draft;
    for (const Link *link = cycle.first; link; link = link->blocked_by) {
        const Witness *witness = link->witness;
        const Object *held = link->held->object;
        const Link *blocker = link->blocked_by ? link->blocked_by : cycle.first;
        draft_add(draft, role_of_hold(link->held->mode),
                  (Sighting){witness->actor, link->held->site}, held);
        draft_add(draft, role_of_request(witness->mode, witness->retakes),
                  (Sighting){witness->actor, witness->request}, blocker->held->object);
        if (held->origin.kind != OBJECT_SEMAPHORE)
            continue;
        Doubt *doubts = region_extend(&draft->record.region, finding->doubts, finding->doubt_count,
                                      sizeof(Doubt));
        if (doubts) {
            doubts[finding->doubt_count++] = (Doubt){held, LOAD_RELAXED(held->semaphore.returns)};
            finding->doubts = doubts;
        }
    }
}

bool verdict_add(Cycle cycle) {
    Reason reason = reason_for(cycle);
    if (!emit_is_first(reason, key_of(cycle)))
        return false;
    Pending *finding = ARENA_NEW(Pending);
    if (!finding) {
        shortage_note(SHORTAGE_FINDINGS);
        return true;
    }
    draft_begin(&finding->draft, reason);
    describe(finding, cycle);
    finding->next = pending;
    STORE_RELAXED(pending, finding);
    verdicts_settle(NULL);
    return true;
}

bool verdicts_are_pending(void) {
    return LOAD_RELAXED(pending) != NULL;
}

typedef enum {
    REPORT,
    REPORT_AS_NOTE,
    KEEP_WAITING,
    DROP
} Judgement; // the last that applies wins

static Judgement judge_doubt(Doubt doubt, bool final) {
    const SemaphoreState *semaphore = &doubt.object->semaphore;
    SemaphoreUse use = LOAD_RELAXED(semaphore->use);
    if (use == SEMAPHORE_SIGNALLING || semaphore->only_gates ||
        (use == SEMAPHORE_UNPROVEN && final))
        return DROP;
    // The hold that closed the cycle may still be given back in a way that changes the picture.
    bool still_out =
        LOAD_RELAXED(semaphore->taken) && LOAD_RELAXED(semaphore->returns) == doubt.returns;
    if (use == SEMAPHORE_UNPROVEN || (still_out && !final))
        return KEEP_WAITING;
    return use == SEMAPHORE_HANDOVER ? REPORT_AS_NOTE : REPORT;
}

static Judgement judge(const Pending *finding, const Object *ending, bool final) {
    for (uint32_t i = 0; i < finding->doubt_count; i++)
        final |= finding->doubts[i].object == ending;
    Judgement judgement = REPORT;
    for (uint32_t i = 0; i < finding->doubt_count; i++)
        judgement = (Judgement)max_u64(judgement, judge_doubt(finding->doubts[i], final));
    return judgement;
}

static void settle(const Object *ending, bool final) {
    for (Pending **link = &pending; *link;) {
        Pending *finding = *link;
        Judgement judgement = judge(finding, ending, final);
        if (judgement == KEEP_WAITING) {
            link = &finding->next;
            continue;
        }
        STORE_RELAXED(*link, finding->next);
        if (judgement == REPORT_AS_NOTE)
            finding->draft.record.finding.reason = REASON_CYCLE_HANDOVER;
        if (judgement == DROP)
            draft_discard(&finding->draft);
        else
            emit(&finding->draft);
        arena_free(finding, sizeof *finding);
    }
}

void verdicts_settle(const Object *ending) {
    settle(ending, false);
}

void verdicts_settle_all(void) {
    settle(NULL, true);
}

void verdicts_after_fork(void) {
    pending = NULL;
}
