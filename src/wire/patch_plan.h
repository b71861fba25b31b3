// How to patch one executable or library so that its memory accesses are seen. The command works the
// plan out from the file, and the runtime applies it in memory. Addresses are the file's own.
//
// Each function that accesses memory is copied, with a probe before each access, and every way into
// the original leads to the copy. Calls are still made from the original, so no return address
// changes.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    PATCH_PLAN_VERSION = 1
};

typedef enum {
    TOUCH_READ,
    TOUCH_WRITE,
    TOUCH_UPDATE,   // reads, then writes
    TOUCH_FILL,     // a repeated string store
    TOUCH_COPY,     // a repeated string move
    TOUCH_COPY_ONE, // a single one
} Touch;

// A probe describes its access in one byte.
enum {
    PROBE_SIZE_BITS = 7, // the logarithm
    PROBE_TOUCH_SHIFT = 3,
    PROBE_TOUCH_BITS = 7 << PROBE_TOUCH_SHIFT,
    PROBE_ATOMIC = 1 << 6,
    PROBE_THREAD_LOCAL = 1 << 7, // the address is an offset from the thread pointer
};

// A probe is these instructions:
//     lea -128(%rsp), %rsp;  push %rdi;  lea OPERAND, %rdi;  call *ROUTINE(%rip)
//     an 8-byte nop;  pop %rdi;  lea 128(%rsp), %rsp
// The routine finds the rest through its return address: the nop holds the description, and the
// distance from its own end to the original instruction.
enum {
    PROBE_PUSH_AT = 5,
    PROBE_LAST_LENGTH = 8,
    PROBE_NOP_DESCRIPTION_AT = 3,
    PROBE_NOP_DISTANCE_AT = 4,
    PROBE_NOP_LENGTH = 8,
};

// The copy begins with the addresses of the routines, which the runtime fills in.
enum {
    ROUTINE_READ = 0,  // of 1, 2, 4 and 8 bytes
    ROUTINE_WRITE = 4, // the same
    ROUTINE_OTHER = 8,
    ROUTINE_COUNT
};

// What the file tells of an access. An optimised atomic load or store is an ordinary instruction.
enum {
    TRAIT_ATOMIC = 1 << 0,       // by its prefix, its type or the function that it comes from
    TRAIT_SIMPLE = 1 << 1,       // one load or store of a word, as an atomic one would be
    TRAIT_HINTED = 1 << 2,       // its source line uses an atomic built-in
    TRAIT_MAYBE_ATOMIC = 1 << 3, // the module has such atomics, and its type was not found
    TRAIT_POLLS = 1 << 4,        // a loop waits on it, and there is no source to say how
    TRAIT_SPECULATIVE = 1 << 5,  // the compiler may have read it without need
    TRAIT_WORD = 1 << 6,         // it touches no more than a word
};

// Sorted by both addresses.
typedef struct {
    uint32_t original;
    uint32_t copy; // where its probe begins, or it does
    uint8_t probe_length;
    uint8_t traits;
} MovedInstruction;

// A jump to write into the original code.
typedef struct {
    uint32_t address;
    uint32_t target; // in the copy; for a short jump, in the original
    bool is_short;
} Patch;

// Static memory whose type is known. Sorted.
typedef struct {
    uint32_t start;
    uint32_t end;
    bool is_atomic;
} TypedRange;

typedef struct {
    uint32_t offset; // from the start of the plan
    uint32_t count;
} PlanPart;

typedef struct {
    uint32_t version;
    uint32_t size;
    char obstacle[96]; // why the file cannot be patched; empty if it can
    uint32_t text_start;
    uint32_t text_size;
    uint64_t text_hash;
    uint32_t accesses; // that could touch shared memory
    uint32_t watched;  // of those
    bool has_locked_instructions;
    bool has_unwatched_atomics;
    bool has_system_calls; // of its own, which could map memory unseen
    PlanPart copy;
    PlanPart
        fixups; // places in the copy; each gets the module's base less the copy's address added
    PlanPart patches;
    PlanPart moved;
    PlanPart ranges;
} PatchPlan;

#define PLAN_ITEMS(plan, Type, part) ((const Type *)((const char *)(plan) + (plan)->part.offset))

// Whether these bytes hold a whole plan of this version.
bool patch_plan_is_whole(const PatchPlan *plan, size_t size);

uint64_t patch_plan_hash_text(const void *text, size_t size);

// Each returns NULL if there is none.
const MovedInstruction *patch_plan_find(const PatchPlan *plan, uint64_t original);
const TypedRange *patch_plan_range(const PatchPlan *plan, uint64_t address);

// A plan as applied in a process. The runtime keeps these in a list, where the command can read them
// when a run times out.
#define PATCHED_CODE_SYMBOL "jostle_patched_code"

typedef struct PatchedCode {
    struct PatchedCode *next;
    const PatchPlan *plan;
    uintptr_t copy;
    uintptr_t bias;
} PatchedCode;

// If `*pc` lies in the copy, makes it and the stack pointer those of the original instruction.
bool patched_code_to_original(const PatchedCode *code, uintptr_t *pc, uintptr_t *sp);
