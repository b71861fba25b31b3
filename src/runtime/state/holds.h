// The locks that one thread holds, oldest first. Only that thread changes them; others may read them
// while it is in a published wait.
#pragma once

#include "runtime/state/object.h"
#include "wire/wording.h"

typedef enum {
    MODE_EXCLUSIVE,
    MODE_SHARED
} LockMode;

static inline Role role_of_hold(LockMode mode) {
    return mode == MODE_SHARED ? ROLE_HOLDS_SHARED : ROLE_HOLDS;
}

static inline Role role_of_request(LockMode mode, bool retakes) {
    if (retakes)
        return ROLE_RETAKES;
    return mode == MODE_SHARED ? ROLE_ASKS_SHARED : ROLE_ASKS;
}

typedef struct {
    Object *object;
    Stack *site;
    uint64_t key;
    uint32_t tenure;
    uint32_t count; // recursion depth, read holds or permits
    LockMode mode;
    bool waited; // it was taken by a call that would have waited forever
} Hold;

typedef struct {
    Hold *items;
    uint32_t count;
    uint32_t capacity;
    uint64_t key; // the sum of the items' keys, so that it names the set
} Holds;

// False once another thread has released or destroyed the lock.
ALWAYS_INLINE bool hold_is_current(const Hold *hold) {
    return hold->tenure == LOAD_RELAXED(hold->object->tenure);
}

// Whether the lock's own memory agrees. It may have changed hands, or been freed, unseen.
bool hold_is_real(const Hold *hold, const Actor *actor);

ALWAYS_INLINE Hold *holds_find(const Holds *holds, const Object *object) {
    for (uint32_t i = holds->count; i-- > 0;)
        if (LIKELY(holds->items[i].object == object && hold_is_current(&holds->items[i])))
            return &holds->items[i];
    return NULL;
}

bool holds_grow(Holds *holds);

// There must be room.
ALWAYS_INLINE Hold *holds_push(Holds *holds, Object *object, Stack *site, LockMode mode,
                               bool waited) {
    Hold *hold = &holds->items[holds->count++];
    uint64_t key = object->key + mode;
    *hold = (Hold){object, site, key, object->tenure, 1, mode, waited};
    holds->key += key;
    return hold;
}

// Returns whether there is room.
ALWAYS_INLINE bool holds_reserve(Holds *holds) {
    return LIKELY(holds->count < holds->capacity) || holds_grow(holds);
}

void holds_close_gap(Holds *holds, Hold *gap);

ALWAYS_INLINE void holds_remove(Holds *holds, Hold *hold) {
    holds->key -= hold->key;
    if (UNLIKELY(hold != &holds->items[--holds->count]))
        holds_close_gap(holds, hold);
}

// Drops the holds that are no longer current.
void holds_purge(Holds *holds);

void holds_free(Holds *holds);
