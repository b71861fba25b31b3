#include "runtime/serial/fingerprint.h"

#include "base/proc.h"

#include <string.h>

enum {
    STACK_TOP_BYTES = 512,
    MOST_PAGES = 16384,
    PAGES_AT_ONCE = 256
};

typedef struct {
    uint64_t hash;
    uint64_t pages;
    const Module *jostle;
} Sum;

static uint64_t hash_words(uint64_t hash, uintptr_t start, uintptr_t end) {
    for (const uint64_t *word = (const uint64_t *)start; word < (const uint64_t *)end; word++)
        if (*word) // a page that is only ever read hashes like one that is not there
            hash += hash_word(*word ^ (uintptr_t)word * HASH_GOLDEN_RATIO);
    return hash;
}

uint64_t fingerprint_of_stack_top(uintptr_t stack_pointer) {
    uintptr_t start = stack_pointer & ~(uintptr_t)7, end = start + STACK_TOP_BYTES;
    uintptr_t page_end = (start | (ARCH_PAGE_SIZE - 1)) + 1;
    return hash_words(1, start, end > page_end && !sys_readable(page_end) ? page_end : end);
}

static void add_resident_pages(Sum *sum, uintptr_t start, uintptr_t end) {
    unsigned char resident[PAGES_AT_ONCE];
    for (uintptr_t batch = start & ~(ARCH_PAGE_SIZE - 1); batch < end && sum->pages <= MOST_PAGES;
         batch += PAGES_AT_ONCE * ARCH_PAGE_SIZE) {
        uintptr_t length = min_u64(end - batch, PAGES_AT_ONCE * ARCH_PAGE_SIZE);
        memset(resident, 0, sizeof resident);
        SYSCALL(SYS_mincore, batch, length, resident);
        for (uintptr_t offset = 0; offset < length; offset += ARCH_PAGE_SIZE) {
            if (resident[offset / ARCH_PAGE_SIZE] & 1) {
                sum->hash = hash_words(sum->hash, max_u64(batch + offset, start),
                                       min_u64(batch + offset + ARCH_PAGE_SIZE, end));
                sum->pages++;
            }
        }
    }
}

// Each thread's count of guards lies among the program's thread-local variables, and is left out.
static void add_range(Sum *sum, uintptr_t start, uintptr_t end) {
    uintptr_t from_handle = (uintptr_t)&postponement - pthread_self();
    while (start < end) {
        uintptr_t gap = end;
        FOR_EACH_THREAD (thread)
            if (thread->actor->handle + from_handle >= start)
                gap = min_u64(gap, thread->actor->handle + from_handle);
        add_resident_pages(sum, start, gap);
        start = gap + sizeof postponement;
    }
}

static bool add_mapping(const Mapping *mapping, void *context) {
    Sum *sum = context;
    if (!mapping->writable || sys_is_apart(mapping->start))
        return false;
    uintptr_t start = mapping->start, end = mapping->end;
    FOR_EACH_THREAD (thread) {
        const Operation *next = thread->seat.next;
        if (next && next->stack_pointer >= start && next->stack_pointer < end)
            start = next->stack_pointer & ~(uintptr_t)7;
        // A thread that has not begun has no frame that matters, and may still be on its way here.
        if (next == &thread->seat.start && thread->actor->handle >= start &&
            thread->actor->handle < end)
            return false;
    }
    // The kernel may merge this library's zeroed data with a neighbour's.
    uintptr_t own_end = (sum->jostle->end + ARCH_PAGE_SIZE - 1) & ~(ARCH_PAGE_SIZE - 1);
    add_range(sum, start, min_u64(end, sum->jostle->start));
    add_range(sum, max_u64(start, own_end), end);
    return sum->pages > MOST_PAGES;
}

static uint64_t sum_memory(void) {
    Sum sum = {.jostle = module_at((uintptr_t)sum_memory)};
    return sum.jostle && !proc_each_mapping(0, add_mapping, &sum) ? sum.hash : 0;
}

// Reading a thread's registers writes to libunwind's pools, which look like the program's memory.
// The hash is a sum, so once there is one to compare with, what that adds is taken off again.
static bool has_summed;
static uint64_t own_writes;

uint64_t fingerprint_of_thread(const Operation *operation, uint64_t *memory) {
    *memory = 0;
    if (operation->step.op == OP_SPIN)
        return !operation->is_opaque; // its samples have already shown it to repeat
    if (operation->register_hash)
        return hash_pair(operation->register_hash,
                         fingerprint_of_stack_top(operation->stack_pointer));
    uint64_t before = has_summed ? sum_memory() : 0;
    uint64_t registers = operation->frame ? rule_hash_caller_registers(operation->frame) : 0;
    if (before) {
        *memory = before - own_writes;
        own_writes += sum_memory() - before;
    }
    return registers ? hash_pair(registers, fingerprint_of_stack_top(operation->stack_pointer)) : 0;
}

uint64_t fingerprint_of_memory(void) {
    uint64_t sum = sum_memory();
    has_summed = sum != 0;
    return sum ? sum - own_writes : 0;
}

void fingerprint_forget(void) {
    has_summed = false;
}
