#include "runtime/check/race/context.h"

#include "base/arena.h"
#include "runtime/platform/shortage.h"
#include "runtime/unwind/watched.h"

enum {
    CHUNK_SIZE = 1024,
    // Past these, contexts say less, so that they stay within some tens of megabytes.
    AMPLE_CONTEXTS = 60000,
    AMPLE_VARIANTS = 64,
    FIRST_CACHE_SIZE = 64,
    LARGEST_CACHE_SIZE = 4096,
};

typedef struct {
    Frame frames[SITE_DEPTH];
    uint32_t count;
    bool in_handler;
} Trail;

static Guard guard;
static Table by_key;
static const Context **chunks[MOST_CONTEXTS / CHUNK_SIZE];
static uint32_t last_number;

const Context *context_of(Cell cell) {
    uint32_t number = cell >> CELL_CONTEXT_SHIFT;
    return chunks[number / CHUNK_SIZE][number % CHUNK_SIZE];
}

static bool resize_cache(Tracker *tracker, uint32_t size) {
    CachedContext *contexts = arena_alloc(size * sizeof *contexts);
    if (!contexts)
        return false;
    // The old one is kept: a signal handler may be here while its thread is reading that.
    tracker->outgrown_contexts = tracker->contexts;
    tracker->contexts = contexts;
    SIGNAL_FENCE();
    tracker->context_mask = size - 1;
    tracker->context_misses = 0;
    return true;
}

bool context_open_cache(Thread *thread) {
    if (thread->tracker.contexts || resize_cache(&thread->tracker, FIRST_CACHE_SIZE))
        return true;
    shortage_note(SHORTAGE_RACES);
    return false;
}

void context_close_cache(Thread *thread) {
    Tracker *tracker = &thread->tracker;
    arena_free(tracker->contexts, (tracker->context_mask + 1) * sizeof *tracker->contexts);
    arena_free(tracker->outgrown_contexts, FIRST_CACHE_SIZE * sizeof *tracker->contexts);
    tracker->contexts = tracker->outgrown_contexts = NULL;
}

static void follow_trail(Thread *thread, Registers at, Trail *trail, CachedContext *cached) {
    Walk walk;
    walk_begin(&walk, at, &thread->unwinder.readable);
    *trail = (Trail){{{at.pc, walk.module}}, .count = 1};
    // Past this library's thread trampoline, every stack is the same.
    for (bool in_program = true; trail->count < SITE_DEPTH && walk_step(&walk); trail->count++) {
        trail->frames[trail->count] = (Frame){walk.at.pc, walk.module};
        uintptr_t slot = (arch_return_slot(walk.at.sp) - at.sp) / sizeof(uintptr_t);
        if (in_program && !walk.crossed_signal && slot <= UINT16_MAX) {
            cached->slots[cached->depth++] = (uint16_t)slot;
            cached->return_sum += walk.at.pc;
        }
        in_program &= !walk.module->is_jostle;
    }
    trail->in_handler = walk.crossed_signal;
}

static bool counts_as_lock(const Hold *hold) {
    const Object *object = hold->object;
    return hold_is_current(hold) && (object->origin.kind != OBJECT_SEMAPHORE ||
                                     object->semaphore.use != SEMAPHORE_SIGNALLING);
}

static uint32_t list_locks(const Holds *holds, bool by_name, ContextLock *locks) {
    uint32_t first = holds->count, count = 0;
    while (first > 0 && count < MOST_HELD_LOCKS)
        count += counts_as_lock(&holds->items[--first]);
    for (const Hold *hold = holds->items + first; locks && hold < holds->items + holds->count;
         hold++)
        if (counts_as_lock(hold) && count--)
            *locks++ = (ContextLock){by_name ? hold->object->address : NULL, hold->object->origin,
                                     hold->site, hold->mode};
    return count;
}

static Context *make(uint64_t key, const Trail *trail, Source source, const Holds *holds,
                     bool by_name) {
    uint32_t number = last_number + 1, lock_count = holds ? list_locks(holds, false, NULL) : 0;
    const Context ***chunk = number < MOST_CONTEXTS ? &chunks[number / CHUNK_SIZE] : NULL;
    if (chunk && !*chunk)
        *chunk = arena_alloc(CHUNK_SIZE * sizeof **chunk);
    Context *context =
        chunk && *chunk ? arena_alloc(sizeof *context + lock_count * sizeof(ContextLock)) : NULL;
    if (!context || !table_put(&by_key, key, context))
        return NULL;
    const MovedInstruction *moved =
        source == SOURCE_PATCH ? watched_instruction(trail->frames[0].pc - 1) : NULL;
    *context = (Context){stack_intern(trail->frames, trail->count),
                         (Cell)number << CELL_CONTEXT_SHIFT,
                         source,
                         moved ? moved->traits : 0,
                         trail->in_handler,
                         holds && !by_name,
                         lock_count,
                         0};
    ContextLock locks[MOST_HELD_LOCKS] = {0};
    if (holds)
        list_locks(holds, by_name, locks);
    for (uint32_t i = 0; i < lock_count; i++)
        context->locks[i] = locks[i];
    (*chunk)[number % CHUNK_SIZE] = context;
    last_number = number;
    return context;
}

static uint64_t key_of(const Trail *trail, Source source) {
    uint64_t key = source + (uint64_t)trail->in_handler * MOST_CONTEXTS;
    for (uint32_t i = 0; i < trail->count; i++)
        key = (key + trail->frames[i].pc + (uintptr_t)trail->frames[i].module) * HASH_GOLDEN_RATIO;
    return hash_word(key);
}

static const Context *find_or_make(Trail *trail, Source source, const Holds *holds) {
    bool is_crowded = last_number >= AMPLE_CONTEXTS;
    if (is_crowded && !table_get(&by_key, key_of(trail, source)))
        trail->count = 1;
    uint64_t key = key_of(trail, source);
    Context *bare = table_get(&by_key, key);
    if (!bare)
        bare = make(key, trail, source, NULL, false);
    if (!bare || !holds->count)
        return bare;
    Context *context = table_get(&by_key, hash_pair(key, holds->key));
    if (context)
        return context;
    if (!is_crowded && bare->variants < AMPLE_VARIANTS) {
        bare->variants++;
        return make(hash_pair(key, holds->key), trail, source, holds, true);
    }
    context = table_get(&by_key, hash_pair(key, 0));
    return context ? context : make(hash_pair(key, 0), trail, source, holds, false);
}

const Context *context_find(Thread *thread, Registers at, Source source) {
    Tracker *tracker = &thread->tracker;
    if (!context_open_cache(thread))
        return NULL;
    const CachedContext *known = context_peek(thread, at);
    if (known && context_of(known->cell_bits)->source == source)
        return context_of(known->cell_bits);
    if (++tracker->context_misses > 2 * FIRST_CACHE_SIZE &&
        tracker->context_mask < FIRST_CACHE_SIZE)
        resize_cache(tracker, LARGEST_CACHE_SIZE);

    Trail trail;
    CachedContext cached = {at.pc, at.sp, .locks = thread->holds.key};
    follow_trail(thread, at, &trail, &cached);
    guard_take(&guard);
    const Context *context = find_or_make(&trail, source, &thread->holds);
    guard_drop(&guard);
    if (!context) {
        shortage_note(SHORTAGE_RACES);
        return NULL;
    }
    cached.cell_bits = context->cell_bits;
    cached.fits_any_locks = context->fits_any_locks;
    cached.is_ignored = context->in_handler;
    cached.is_contested = context->traits & (TRAIT_HINTED | TRAIT_MAYBE_ATOMIC | TRAIT_POLLS);
    *context_cache_slot(thread, at) = cached;
    return context;
}

void contexts_after_fork(void) {
    if (guard_break(&guard))
        by_key = (Table){0};
}
