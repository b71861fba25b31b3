#include "runtime/unwind/stack.h"

#include "base/arena.h"
#include "base/hash.h"
#include "base/text.h"
#include "wire/binary.h"

#include <string.h>

enum {
    STORE_SETS = 256,
    STORE_WAYS = 8,
    WALKS_BEFORE_STORE = 500
};

typedef struct SiteStore {
    CachedSite sets[STORE_SETS][STORE_WAYS];
} SiteStore;

// A tree that branches on the hash's bits, and only ever grows. A table would cost each forked run
// a page fault for every stack.
static Stack *root;
static Stack empty_stack;

static uint32_t site_of(const Frame *frames, uint32_t count) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < count && i < SITE_DEPTH; i++)
        hash = hash_pair(hash, frame_identity(frames[i]));
    return (uint32_t)hash | 1;
}

static Stack *stack_new(const Frame *frames, uint32_t count, uint64_t hash) {
    Stack *stack = arena_alloc(sizeof(Stack) + count * sizeof(Frame));
    if (stack) {
        stack->hash = hash;
        stack->count = count;
        stack->site = site_of(frames, count);
        memcpy(stack->frames, frames, count * sizeof(Frame));
    }
    return stack;
}

Stack *stack_intern(const Frame *frames, uint32_t count) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < count; i++)
        hash = (hash + frames[i].pc + (uintptr_t)frames[i].module) * HASH_GOLDEN_RATIO;
    hash = hash_word(hash);
    size_t size = count * sizeof(Frame);
    Stack **link = &root, *made = NULL;
    for (uint64_t way = hash;; way /= STACK_BRANCHES) {
        Stack *stack = LOAD_ACQUIRE(*link);
        if (!stack && !made && !(made = stack_new(frames, count, hash)))
            return &empty_stack;
        if (!stack && COMPARE_EXCHANGE(*link, stack, made))
            return made;
        if (stack->hash == hash && stack->count == count && !memcmp(stack->frames, frames, size)) {
            arena_free(made, sizeof(Stack) + size);
            return stack;
        }
        link = &stack->branches[way % STACK_BRANCHES];
    }
}

Stack *stack_full(Registers at, ReadableRange *readable) {
    Frame frames[FULL_DEPTH];
    uint32_t count = 0;
    Walk walk;
    walk_begin(&walk, at, readable);
    do
        frames[count++] = (Frame){walk.at.pc, walk.module};
    while (count < FULL_DEPTH && walk_step(&walk));
    return stack_intern(frames, count);
}

static void walk_site(Unwinder *unwinder, const FrameRecord *frame, CachedSite *cached) {
    Registers at = arch_caller_registers(frame);
    Walk walk;
    walk_begin(&walk, at, &unwinder->readable);
    Frame frames[SITE_DEPTH] = {{at.pc, walk.module}};
    uint32_t count = 1;
    cached->checks = 0;
    // Past this library's thread trampoline, every stack is the same.
    bool in_program = true;
    for (; count < SITE_DEPTH && walk_step(&walk); count++) {
        frames[count] = (Frame){walk.at.pc, walk.module};
        uintptr_t slot = arch_return_slot(walk.at.sp) - at.sp;
        if (in_program && !walk.crossed_signal && slot <= UINT32_MAX)
            cached->slots[cached->checks++] = (uint32_t)slot;
        in_program &= !walk.module->is_jostle;
    }
    cached->stack = stack_intern(frames, count);
    cached->pc = cached->stack == &empty_stack ? 0 : at.pc;
    cached->sp = at.sp;
}

Stack *stack_site_uncached(Unwinder *unwinder, const FrameRecord *frame, CachedSite *cached) {
    Registers at = arch_caller_registers(frame);
    CachedSite *set =
        unwinder->store ? unwinder->store->sets[hash_word(at.pc ^ at.sp << 32) % STORE_SETS] : NULL;
    for (size_t way = 0; set && way < STORE_WAYS; way++) {
        if (stack_is_cached(&set[way], frame)) {
            *cached = set[way];
            return cached->stack;
        }
    }
    walk_site(unwinder, frame, cached);
    if (set) {
        memmove(set + 1, set, (STORE_WAYS - 1) * sizeof *set);
        set[0] = *cached;
    }
    if (!set && ++unwinder->walks >= WALKS_BEFORE_STORE)
        unwinder->store = ARENA_NEW(SiteStore);
    return cached->stack;
}

void unwinder_reset(Unwinder *unwinder) {
    arena_free(unwinder->store, sizeof(SiteStore));
    memset(unwinder, 0, sizeof *unwinder);
}

bool stack_is_in_system_library(const Stack *stack) {
    const Module *module = stack && stack->count ? stack->frames[0].module : NULL;
    return module && module != module_program() && binary_is_packaged(module->path);
}
