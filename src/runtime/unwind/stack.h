// Captured stacks. Equal stacks are one Stack, which is never freed.
#pragma once

#include "runtime/unwind/walk.h"

typedef struct {
    uintptr_t pc; // one past a byte of the instruction
    const Module *module;
} Frame;

// The same in every process, wherever its modules are loaded.
static inline uint64_t frame_identity(Frame frame) {
    return frame.module ? frame.module->name_hash + frame.pc - frame.module->bias : 0;
}

enum {
    STACK_BRANCHES = 4
};

typedef struct Stack {
    struct Stack *branches[STACK_BRANCHES];
    uint64_t hash;
    uint32_t site;   // a hash of the innermost frames that does not depend on the address layout
    uint32_t visits; // counted by the noise, up to a small bound
    uint32_t count;
    Frame frames[]; // innermost first
} Stack;

enum {
    SITE_DEPTH = 10, // enough to get past std::scoped_lock at -O0
    FULL_DEPTH = 48,
    SITE_CACHE_SIZE = 64,
};

// A stack seen before from this return address and stack pointer, and where its other return
// addresses lay. If they lie there still, it is the same stack.
typedef struct {
    uintptr_t pc;
    uintptr_t sp;
    Stack *stack;
    uint32_t checks;
    uint32_t slots[SITE_DEPTH - 1];
} CachedSite;

// One thread's means of capturing stacks. Zeroed, it is empty.
typedef struct {
    CachedSite sites[SITE_CACHE_SIZE];
    ReadableRange readable;
    uint32_t walks;
    struct SiteStore *store; // backs `sites`, once the thread has shown that it has many
} Unwinder;

void unwinder_reset(Unwinder *unwinder);

// These never return NULL: without memory, they give an empty stack.
Stack *stack_intern(const Frame *frames, uint32_t count);
Stack *stack_full(Registers at, ReadableRange *readable);
Stack *stack_site_uncached(Unwinder *unwinder, const FrameRecord *frame, CachedSite *cached);

// `variety` should differ between calls that reach one wrapper at one depth by different routes.
ALWAYS_INLINE CachedSite *stack_cache_slot(Unwinder *unwinder, const FrameRecord *frame,
                                           uint32_t variety) {
    Registers at = arch_caller_registers(frame);
    return &unwinder->sites[(at.pc + (at.sp >> 4) + variety) % SITE_CACHE_SIZE];
}

ALWAYS_INLINE bool stack_is_cached(const CachedSite *cached, const FrameRecord *frame) {
    Registers at = arch_caller_registers(frame);
    if (UNLIKELY(cached->pc != at.pc || cached->sp != at.sp))
        return false;
    // Innermost first: each match shows that the next slot is still part of this stack.
    for (size_t i = 0; i < cached->checks; i++)
        if (UNLIKELY(*(const uintptr_t *)(at.sp + cached->slots[i]) !=
                     cached->stack->frames[i + 1].pc))
            return false;
    return true;
}

// The innermost frames of the wrapper's caller; a few loads when repeated.
ALWAYS_INLINE Stack *stack_site(Unwinder *unwinder, const FrameRecord *frame, uint32_t variety) {
    CachedSite *cached = stack_cache_slot(unwinder, frame, variety);
    return stack_is_cached(cached, frame) ? cached->stack
                                          : stack_site_uncached(unwinder, frame, cached);
}

// Whether the innermost call comes from a library that came ready-made.
bool stack_is_in_system_library(const Stack *stack);
