#include "runtime/check/order/ancestry.h"

#include "base/arena.h"
#include "runtime/platform/shortage.h"

typedef struct {
    const Actor *actor;
    uint32_t epoch;
} Ancestor;

struct Ancestry {
    uint32_t references;
    uint32_t count;
    uint32_t capacity;
    Ancestor ancestors[]; // by thread number
};

static size_t size_for(uint32_t capacity) {
    return sizeof(Ancestry) + capacity * sizeof(Ancestor);
}

Ancestry *ancestry_keep(Ancestry *ancestry) {
    if (ancestry)
        ancestry->references++;
    return ancestry;
}

void ancestry_drop(Ancestry *ancestry) {
    if (ancestry && --ancestry->references == 0)
        arena_free(ancestry, size_for(ancestry->capacity));
}

bool ancestry_includes(const Ancestry *ancestry, const Actor *actor, uint32_t epoch) {
    uint32_t low = 0, high = ancestry ? ancestry->count : 0;
    while (low < high) {
        const Ancestor *middle = &ancestry->ancestors[(low + high) / 2];
        if (middle->actor == actor)
            return middle->epoch >= epoch;
        if (middle->actor->number < actor->number)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    }
    return false;
}

static void append(Ancestry *ancestry, Ancestor ancestor) {
    // Its next witness will have a later epoch than any that is recorded now.
    if (ancestor.actor->witnesses == 0)
        return;
    Ancestor *last = ancestry->count ? &ancestry->ancestors[ancestry->count - 1] : NULL;
    if (last && last->actor == ancestor.actor)
        last->epoch = (uint32_t)max_u64(last->epoch, ancestor.epoch);
    else
        ancestry->ancestors[ancestry->count++] = ancestor;
}

static void merge_list(Ancestry **ancestry, const Ancestor *others, uint32_t other_count) {
    Ancestry *old = *ancestry;
    uint32_t old_count = old ? old->count : 0;
    Ancestry *merged = arena_alloc(size_for(old_count + other_count));
    if (!merged) {
        shortage_note(SHORTAGE_LOCK_ORDER);
        return;
    }
    merged->references = 1;
    merged->capacity = old_count + other_count;
    for (uint32_t i = 0, j = 0; i < old_count || j < other_count;) {
        bool old_first = i < old_count && (j == other_count || old->ancestors[i].actor->number <
                                                                   others[j].actor->number);
        append(merged, old_first ? old->ancestors[i++] : others[j++]);
    }
    ancestry_drop(old);
    *ancestry = merged;
}

static void merge(Ancestry **ancestry, Ancestry *other) {
    if (!*ancestry)
        *ancestry = ancestry_keep(other);
    else if (other && other != *ancestry)
        merge_list(ancestry, other->ancestors, other->count);
}

void ancestry_follow(Ancestry **ancestry, Actor *actor) {
    merge(ancestry, actor->ancestry);
    if (actor->witnesses)
        merge_list(ancestry, &(Ancestor){actor, actor->epoch}, 1);
    actor->epoch++;
}
