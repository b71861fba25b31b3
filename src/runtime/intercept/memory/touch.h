// The way from an access, however it was seen, to the scheduler and the race detector.
#pragma once

#include "runtime/check/race/epochs.h"
#include "runtime/check/race/quick_check.h"
#include "runtime/intercept/entry.h"
#include "runtime/schedule/memory_points.h"
#include "runtime/state/run_sheet.h"

// Call once for each access by a thread whose race_key is set. False if touch_fully is needed.
ALWAYS_INLINE bool touch_quickly(uintptr_t address, size_t size, Cell kind, Registers at) {
    Thread *thread = current_thread;
    return LIKELY(thread->pass == LOAD_RELAXED(fork_wiped.stamp)) &&
           (LIKELY(!sheet) || memory_lets_pass(thread, at.pc)) &&
           quick_check(thread, address, size, kind, at);
}

// `is_counted` says that touch_quickly has been tried. An atomic operation is performed in any case.
void touch_fully(Access *access, const Caller *caller, bool is_counted);

// A wild size must lead to the program's own crash, not to a long wait.
bool touch_is_plausible(uintptr_t address, size_t size);

// For a function that reads or writes on its caller's behalf.
void touch_range(const FrameRecord *frame, const void *address, size_t size, bool writes,
                 Source source);

// As runtime_enter, but NULL while races are off, and for a thread that glibc has started for its own
// ends, which must not count as one of the program's.
Thread *touch_enter(void);

// edge_release and edge_acquire, from outside the runtime.
void touch_release(const void *address);
void touch_acquire(const void *address);

// Sending a signal releases this, and taking one acquires it.
extern const uint64_t touch_signal_key __attribute__((visibility("hidden")));

// Tells of a block, or NULL, that an allocator has just handed out, and returns it.
void *touch_allocated(const FrameRecord *frame, void *block, size_t size);

// The same for a mapping, or MAP_FAILED.
void *touch_mapped(void *memory, size_t size);
