// The calls that hand out and take back memory, in every module: what was done to it before is no
// longer anyone's business.
#include "base/sys.h"
#include "runtime/check/race/blocks.h"
#include "runtime/check/race/freeing.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/platform/diversion.h"
#include "runtime/state/settings.h"

#include <stdarg.h>
#include <sys/mman.h>
#include <sys/shm.h>

static void freeing(const FrameRecord *frame, void *block) {
    if (!block || !settings.watches_memory)
        return;
    Thread *thread = touch_enter();
    if (thread)
        freeing_check(thread, (uintptr_t)block, arch_caller_registers(frame));
    blocks_on_free(thread, (uintptr_t)block);
    if (thread)
        runtime_leave(thread);
}

DIVERT(void, free, void *block) {
    freeing(THIS_FRAME(), block);
    REAL(free)(block);
}

DIVERT(void *, malloc, size_t size) {
    // dlsym frees its last error message, so `free` must be known before there can be one.
    (void)REAL(free);
    return touch_allocated(THIS_FRAME(), REAL(malloc)(size), size);
}

DIVERT(void *, calloc, size_t count, size_t size) {
    return touch_allocated(THIS_FRAME(), REAL(calloc)(count, size), count * size);
}

DIVERT(void *, realloc, void *block, size_t size) {
    freeing(THIS_FRAME(), block);
    return touch_allocated(THIS_FRAME(), REAL(realloc)(block, size), size);
}

DIVERT(void *, aligned_alloc, size_t alignment, size_t size) {
    return touch_allocated(THIS_FRAME(), REAL(aligned_alloc)(alignment, size), size);
}

DIVERT(void *, memalign, size_t alignment, size_t size) {
    return touch_allocated(THIS_FRAME(), REAL(memalign)(alignment, size), size);
}

DIVERT(void *, valloc, size_t size) {
    return touch_allocated(THIS_FRAME(), REAL(valloc)(size), size);
}

DIVERT(void *, pvalloc, size_t size) {
    return touch_allocated(THIS_FRAME(), REAL(pvalloc)(size),
                           (size + ARCH_PAGE_SIZE - 1) & -ARCH_PAGE_SIZE);
}

DIVERT(int, posix_memalign, void **block, size_t alignment, size_t size) {
    int error = REAL(posix_memalign)(block, alignment, size);
    if (!error)
        touch_allocated(THIS_FRAME(), *block, size);
    return error;
}

// The program may now use the block's slack, which could hold another block's history.
DIVERT(size_t, malloc_usable_size, void *block) {
    size_t size = REAL(malloc_usable_size)(block);
    if (block && settings.watches_memory)
        blocks_on_widen((uintptr_t)block, size);
    return size;
}

DIVERT(void *, mmap, void *address, size_t size, int protection, int flags, int fd, off_t offset) {
    return touch_mapped(REAL(mmap)(address, size, protection, flags, fd, offset), size);
}

DIVERT(void *, mmap64, void *address, size_t size, int protection, int flags, int fd,
       off_t offset) {
    return touch_mapped(REAL(mmap64)(address, size, protection, flags, fd, offset), size);
}

DIVERT(void *, mremap, void *address, size_t old_size, size_t size, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    void *wanted = flags & (MREMAP_FIXED | MREMAP_DONTUNMAP) ? va_arg(rest, void *) : NULL;
    va_end(rest);
    return touch_mapped(REAL(mremap)(address, old_size, size, flags, wanted), size);
}

DIVERT(void *, shmat, int id, const void *address, int flags) {
    void *memory = REAL(shmat)(id, address, flags);
    struct shmid_ds segment = {0};
    SYSCALL(SYS_shmctl, id, IPC_STAT, &segment);
    return touch_mapped(memory, segment.shm_segsz);
}

// The loader and the kernel map memory without a call that is seen.
DIVERT(int, munmap, void *address, size_t size) {
    const size_t largest_mapping = (size_t)1 << 47;
    if (size < largest_mapping && (uintptr_t)address % ARCH_PAGE_SIZE == 0)
        touch_mapped(address, size);
    return REAL(munmap)(address, size);
}
