#include "runtime/check/race/verdict.h"

#include "base/arena.h"
#include "runtime/check/race/blind_spots.h"
#include "runtime/check/race/epochs.h"
#include "runtime/check/race/location.h"
#include "runtime/emit/emit.h"
#include "runtime/platform/shortage.h"
#include "runtime/unwind/watched.h"

typedef struct Excuse {
    struct Excuse *next;
    uintptr_t address;
    size_t size;
} Excuse;

static Excuse *excuses; // only ever added to, at the head

static bool is_excused(uintptr_t address, size_t size) {
    const Excuse *excuse = LOAD_ACQUIRE(excuses);
    while (excuse && (address < excuse->address || address + size > excuse->address + excuse->size))
        excuse = excuse->next;
    return excuse != NULL;
}

bool verdict_excuse(uintptr_t address, size_t size) {
    if (is_excused(address, size))
        return true;
    Excuse *excuse = ARENA_NEW(Excuse);
    if (!excuse)
        return false;
    *excuse = (Excuse){NULL, address, size};
    while (!COMPARE_EXCHANGE(excuses, excuse->next, excuse))
        continue;
    return true;
}

static const TypedRange *static_type_at(uintptr_t address) {
    const Watched *watched = watched_at(address);
    return watched && watched->code.plan
               ? patch_plan_range(watched->code.plan, address - watched->code.bias)
               : NULL;
}

static uint8_t traits_of(Cell cell) {
    return context_of(cell)->traits | (cell & CELL_ATOMIC ? TRAIT_ATOMIC : 0);
}

static bool both_have(uint8_t a, uint8_t b, uint8_t any_of) {
    return (a & any_of) && (b & any_of);
}

Verdict verdict_on(const Conflict *conflict) {
    uint8_t a = traits_of(conflict->earlier), b = traits_of(conflict->later);
    if (context_of(conflict->earlier)->source == SOURCE_PATCH &&
        context_of(conflict->later)->source == SOURCE_PATCH) {
        const TypedRange *type = static_type_at(conflict->address);
        if ((type && type->is_atomic && both_have(a, b, TRAIT_WORD)) ||
            both_have(a, b, TRAIT_ATOMIC | TRAIT_HINTED) ||
            (((a | b) & TRAIT_ATOMIC) && both_have(a, b, TRAIT_ATOMIC | TRAIT_SIMPLE)))
            return VERDICT_ATOMIC;
        if ((!type && both_have(a, b, TRAIT_MAYBE_ATOMIC | TRAIT_HINTED)) ||
            (((a | b) & TRAIT_POLLS) && both_have(a, b, TRAIT_WORD)))
            return VERDICT_MAYBE_ATOMIC;
    }
    return (a | b) & TRAIT_SPECULATIVE ? VERDICT_SPECULATIVE : VERDICT_RACE;
}

static void add_access(Draft *draft, Cell cell, Sighting who) {
    const Context *context = context_of(cell);
    for (const ContextLock *lock = context->locks; lock < context->locks + context->lock_count;
         lock++)
        draft_add_step(draft, lock->address ? role_of_hold(lock->mode) : ROLE_HOLDS_SOME_LOCK,
                       (Sighting){who.actor, lock->site},
                       lock->address ? draft_add_origin(draft, lock->address, &lock->origin)
                                     : NO_INDEX);
    Role role = context->source == SOURCE_FREE ? ROLE_FREES
                : cell & CELL_WRITE            ? (cell & CELL_ATOMIC ? ROLE_STORES : ROLE_WRITES)
                                               : (cell & CELL_ATOMIC ? ROLE_LOADS : ROLE_READS);
    draft_add_step(draft, role, who, 0);
}

static bool may_have_been_remapped(const Location *location) {
    const Origin *origin = &location->origin;
    if (origin->module || origin->local.code.module || origin->made_by_call)
        return false;
    for (const Watched *watched = NULL; (watched = watched_next(watched));)
        if (watched->code.plan && watched->code.plan->has_system_calls)
            return true;
    return false;
}

static Reason reason_for(const Conflict *conflict, const Location *location,
                         const char *blind_spot) {
    if (conflict->verdict != VERDICT_RACE)
        return conflict->verdict == VERDICT_SPECULATIVE ? REASON_RACE_SPECULATIVE
                                                        : REASON_RACE_MAYBE_ATOMIC;
    if (blind_spot)
        return REASON_RACE_UNSEEN_ORDER;
    if (may_have_been_remapped(location))
        return REASON_RACE_MAYBE_REUSED;
    bool frees = context_of(conflict->earlier)->source == SOURCE_FREE ||
                 context_of(conflict->later)->source == SOURCE_FREE;
    return frees ? REASON_RACE_WITH_FREE : REASON_RACE;
}

void verdict_report(Thread *thread, const Conflict *conflict, const Access *access) {
    const Context *earlier = context_of(conflict->earlier);
    const Actor *rival = epochs_actor_of(conflict->earlier);
    // After a shortage, some order may have been missed.
    if (shortage_of(SHORTAGE_RACES) || shortage_of(SHORTAGE_OBJECTS) ||
        shortage_of(SHORTAGE_THREADS) || is_excused(conflict->address, 1) ||
        !emit_is_first(REASON_RACE, hash_word(earlier->stack->site) +
                                        hash_word(context_of(conflict->later)->stack->site)))
        return;
    const char *blind_spot =
        conflict->verdict == VERDICT_RACE ? blind_spot_between(thread->actor, rival) : NULL;
    Location location = location_of(thread, conflict->address, access);
    // A block is freed whole, so the other access says more about what in it was raced on.
    if (access->source >= SOURCE_CALL && earlier->source < SOURCE_CALL) {
        location.access = earlier->stack->frames[0];
        location.access_size = (uint32_t)__builtin_popcountll(conflict->earlier & CELL_BYTES);
    }
    Draft draft;
    draft_begin(&draft, reason_for(conflict, &location, blind_spot));
    if (blind_spot)
        draft_set_detail(&draft, blind_spot);
    draft_add_location(&draft, &location);
    add_access(&draft, conflict->earlier, (Sighting){rival, earlier->stack});
    add_access(&draft, conflict->later,
               thread_at(thread, stack_full(access->at, &thread->unwinder.readable)));
    emit(&draft);
}
