// The hooks for plain accesses that a program built with `jostle cc` calls. libjostle-hooks.a gives
// them the names that the compilers use, so that this library never stands in for a real sanitizer.
#include "jostle/annotations.h"
#include "runtime/intercept/memory/start.h"
#include "runtime/intercept/memory/touch.h"

#define HOOK(name, ...)                                                                            \
    EXPORTED void jostle_hook_##name(__VA_ARGS__);                                                 \
    void jostle_hook_##name(__VA_ARGS__)

ALWAYS_INLINE bool is_covered(const Cell *cells, Cell fresh) {
    return cell_covers(LOAD_RELAXED(cells[0]), fresh) ||
           cell_covers(LOAD_RELAXED(cells[1]), fresh) ||
           cell_covers(LOAD_RELAXED(cells[2]), fresh) ||
           cell_covers(LOAD_RELAXED(cells[LAST_CELL]), fresh);
}

static NOINLINE bool record(Cell *cells, Cell fresh, const VectorClock *clock) {
    return !annex_in(LOAD_RELAXED(cells[LAST_CELL])) && cells_record(cells, fresh, clock, false);
}

ALWAYS_INLINE bool renew(const FrameRecord *frame, Cell *cells, Cell fresh, Cell kind, Cell bytes) {
    const Thread *thread = current_thread;
    if (UNLIKELY(thread->pass != LOAD_RELAXED(fork_wiped.stamp)) || UNLIKELY(sheet))
        return false;
    const CachedContext *context = quick_context(thread, arch_caller_registers(frame));
    return LIKELY(context && !context->is_ignored) &&
           (LIKELY(cells_renew(cells, fresh | context->cell_bits, kind, bytes)) ||
            record(cells, fresh | context->cell_bits, thread->tracker.clock));
}

static NOINLINE void check_fully(const FrameRecord *frame, uintptr_t address, size_t size,
                                 bool writes) {
    touch_fully(&(Access){address, size, arch_caller_registers(frame), SOURCE_HOOK,
                          .reads = !writes, .writes = writes},
                &(Caller){.frame = frame}, true);
}

// Each rarer path is a function of its own, so that the commoner ones save fewer registers.
#define ACCESS_HOOK(name, size, kind)                                                              \
    static NOINLINE void check_##name(const FrameRecord *frame, uintptr_t address) {               \
        if (UNLIKELY(!touch_quickly(address, size, kind, arch_caller_registers(frame))))           \
            check_fully(frame, address, size, kind);                                               \
    }                                                                                              \
    static NOINLINE void renew_##name(const FrameRecord *frame, uintptr_t address, Cell *cells,    \
                                      Cell fresh) {                                                \
        if (UNLIKELY(!renew(frame, cells, fresh, kind,                                             \
                            (size) == GRANULE ? CELL_BYTES : fresh & CELL_BYTES)))                 \
            check_##name(frame, address);                                                          \
    }                                                                                              \
    HOOK(name, const void *place) {                                                                \
        uintptr_t address = (uintptr_t)place;                                                      \
        Cell key = race_key;                                                                       \
        if (!key)                                                                                  \
            return;                                                                                \
        Cell *cells = shadow_find(address);                                                        \
        Cell fresh = (key & CELL_EPOCH) | (kind) |                                                 \
                     ((size) == GRANULE ? CELL_BYTES : cell_bytes(address, size));                 \
        if (UNLIKELY(!cells || address % GRANULE + (size) > GRANULE))                              \
            check_##name(THIS_FRAME(), address);                                                   \
        else if (!is_covered(cells, fresh))                                                        \
            renew_##name(THIS_FRAME(), address, cells, fresh);                                     \
    }

#define ACCESS_HOOKS(size)                                                                         \
    ACCESS_HOOK(read##size, size, 0) ACCESS_HOOK(write##size, size, CELL_WRITE)

ACCESS_HOOKS(1)
ACCESS_HOOKS(2)
ACCESS_HOOKS(4)
ACCESS_HOOKS(8)
ACCESS_HOOKS(16)

HOOK(read_range, const void *address, size_t size) {
    touch_range(THIS_FRAME(), address, size, false, SOURCE_CALL);
}

HOOK(write_range, const void *address, size_t size) {
    touch_range(THIS_FRAME(), address, size, true, SOURCE_CALL);
}

// A destructor stores its class's table again, which changes nothing.
HOOK(vptr_update, void *const *pointer, const void *table) {
    if (*pointer != table)
        touch_range(THIS_FRAME(), (const void *)pointer, sizeof *pointer, true, SOURCE_HOOK);
}

HOOK(init, void) {
    memory_note_new_module();
}

HOOK(acquire, const void *address) {
    JOSTLE_HAPPENS_AFTER(address);
}

// The result is for __tsan_mutex_pre_unlock: the levels of recursion that were released.
EXPORTED int jostle_hook_release(const void *address);
int jostle_hook_release(const void *address) {
    JOSTLE_HAPPENS_BEFORE(address);
    return 0;
}

HOOK(ignore_thread_begin, void) {
    JOSTLE_IGNORE_BEGIN();
}

HOOK(ignore_thread_end, void) {
    JOSTLE_IGNORE_END();
}

HOOK(nothing, void) {
}
