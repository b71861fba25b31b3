#include "runtime/intercept/memory/touch.h"

#include "base/sys.h"
#include "runtime/check/race/blocks.h"
#include "runtime/check/race/edges.h"
#include "runtime/check/race/full_check.h"
#include "runtime/check/race/shadow.h"
#include "runtime/intercept/deferral.h"
#include "runtime/state/roster.h"
#include "runtime/state/settings.h"

#include <sys/mman.h>

enum {
    PLAUSIBLE_RANGE = 1 << 20
};

Thread *touch_enter(void) {
    if (!settings.watches_memory || (current_thread->pass == PASS_NEW && roster_size()))
        return NULL;
    return runtime_enter();
}

void touch_fully(Access *access, const Caller *caller, bool is_counted) {
    Deferral deferral = deferral_begin();
    Thread *thread = race_key ? runtime_enter() : NULL;
    // Entering may have shown this to be a forked child, which has one thread.
    if (thread && thread->tracker.clock) {
        thread->seat.pace.countdown -= sheet && !is_counted;
        bool is_divisible = sheet && access->reads && access->writes && !access->is_atomic;
        (is_divisible ? memory_before_update : memory_before_access)(thread, access, caller);
        access_check(thread, access);
    } else if (access->perform) {
        access->perform(access);
    }
    if (thread)
        runtime_leave(thread);
    deferral_end(deferral);
}

bool touch_is_plausible(uintptr_t address, size_t size) {
    uintptr_t last = address + size - 1;
    return size && (size <= PLAUSIBLE_RANGE ||
                    (last > address && sys_readable(last & -(uintptr_t)GRANULE)));
}

void touch_range(const FrameRecord *frame, const void *address, size_t size, bool writes,
                 Source source) {
    uintptr_t start = (uintptr_t)address;
    if (!race_key || !touch_is_plausible(start, size))
        return;
    Registers at = arch_caller_registers(frame);
    if (!touch_quickly(start, size, writes ? CELL_WRITE : 0, at))
        touch_fully(&(Access){start, size, at, source, .reads = !writes, .writes = writes},
                    &(Caller){.frame = frame}, true);
}

const uint64_t touch_signal_key = 0;

static void with_thread(void (*edge)(Thread *, const void *), const void *address) {
    if (!current_thread->tracker.clock)
        return;
    Deferral deferral = deferral_begin();
    Thread *thread = runtime_enter();
    if (thread) {
        edge(thread, address);
        runtime_leave(thread);
    }
    deferral_end(deferral);
}

void touch_release(const void *address) {
    with_thread(edge_release, address);
}

void touch_acquire(const void *address) {
    with_thread(edge_acquire, address);
}

void *touch_allocated(const FrameRecord *frame, void *block, size_t size) {
    if (!block || !settings.watches_memory)
        return block;
    Thread *thread = touch_enter();
    blocks_on_allocate(thread, (uintptr_t)block, size, arch_caller_registers(frame));
    if (thread)
        runtime_leave(thread);
    return block;
}

void *touch_mapped(void *memory, size_t size) {
    if (memory != MAP_FAILED && settings.watches_memory)
        shadow_forget((uintptr_t)memory, (size + ARCH_PAGE_SIZE - 1) & -ARCH_PAGE_SIZE);
    return memory;
}
