// What the race detector keeps about a thread.
#pragma once

#include "runtime/state/vector_clock.h"
#include "runtime/unwind/stack.h"

// Some bytes of an atomic variable, by the annex that holds their clocks.
typedef struct {
    struct Annex *annex;
    uint8_t bytes;
} AtomicPlace;

// The context of an earlier access from this place and stack pointer. If the return addresses above
// add up as they did then, it is the same one.
typedef struct {
    _Alignas(64) uintptr_t pc;
    uintptr_t sp;
    uint64_t locks; // the key of the thread's holds
    uintptr_t return_sum;
    uint64_t cell_bits; // the context's number, where a cell has it
    uint8_t depth;
    bool fits_any_locks;
    bool is_ignored;
    bool is_contested;              // it may be an atomic access that only a conflict will reveal
    uint16_t slots[SITE_DEPTH - 1]; // of the return addresses, in words above `sp`
} CachedContext;

typedef struct {
    uint64_t epoch;     // its slot and time, where a cell has them; 0 until it has a slot
    VectorClock *clock; // the slot's
    CachedContext *contexts;
    CachedContext *outgrown_contexts;
    uint32_t context_mask;
    uint32_t context_misses;

    // A probe comes before its load, so what the load acquires is known only afterwards.
    AtomicPlace unsettled;
    const uint32_t *mail_count; // of more such places, which other threads have found

    uint32_t ignoring; // depth of JOSTLE_IGNORE_BEGIN
    uint32_t missed_posts;
    VectorClock before_fence; // what a relaxed store publishes
    VectorClock after_fence;  // what relaxed loads have read
    size_t stack_size;
} Tracker;
