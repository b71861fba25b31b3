#include "base/sys.h"

#include "base/call_filter.h"
#include "base/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>

enum {
    THREAD_CLOCK_SHIFT = 3
};

static uint32_t refusals;
static pid_t last_pid;

long sys_call(long number, long a, long b, long c, long d, long e, long f) {
    if (LIKELY(call_filters_allow(number, (const long[]){a, b, c, d, e, f})))
        return arch_syscall(number, a, b, c, d, e, f);
    ADD_RELAXED(refusals, 1);
    return -EPERM;
}

uint32_t sys_refusals(void) {
    return LOAD_RELAXED(refusals);
}

pid_t sys_pid(void) {
    pid_t pid = (pid_t)SYSCALL(SYS_getpid);
    if (pid < 0)
        return LOAD_RELAXED(last_pid);
    if (pid != LOAD_RELAXED(last_pid))
        STORE_RELAXED(last_pid, pid);
    return pid;
}

pid_t sys_tid(void) {
    pid_t tid = (pid_t)SYSCALL(SYS_gettid);
    // glibc makes a thread's clock from its id, without asking the kernel.
    clockid_t clock;
    return tid < 0 && pthread_getcpuclockid(pthread_self(), &clock) == 0
               ? ~clock >> THREAD_CLOCK_SHIFT
               : tid;
}

void sys_exit(int status) {
    for (;;)
        arch_syscall(SYS_exit_group, status, 0, 0, 0, 0, 0);
}

int sys_open(const char *path, int flags) {
    return (int)SYSCALL(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC, 0666);
}

bool sys_write_all(int fd, const void *bytes, size_t size) {
    const char *next = bytes;
    while (size > 0) {
        long written = SYSCALL(SYS_write, fd, next, size);
        if (written == -EINTR)
            continue;
        if (written <= 0)
            return false;
        next += written;
        size -= (size_t)written;
    }
    return true;
}

static uintptr_t next_apart; // 0 for no preference

void sys_map_apart(void) {
    next_apart = ARCH_APART_START;
}

bool sys_is_apart(uintptr_t address) {
    return address >= ARCH_APART_START && address < ARCH_APART_END;
}

static void *map(size_t size, int protection, int flags, int fd) {
    size_t span = (size + ARCH_PAGE_SIZE - 1) & ~(ARCH_PAGE_SIZE - 1);
    uintptr_t hint = LOAD_RELAXED(next_apart) ? ADD_RELAXED(next_apart, span) - span : 0;
    long memory = SYSCALL(SYS_mmap, sys_is_apart(hint) ? hint : 0, size, protection, flags, fd, 0);
    return memory < 0 ? NULL : (void *)memory;
}

void *sys_map_file(int fd, size_t size) {
    return map(size, PROT_READ | PROT_WRITE, MAP_SHARED, fd);
}

const void *sys_view_file(int fd, size_t size) {
    return map(size, PROT_READ, MAP_PRIVATE, fd);
}

void *sys_map(size_t size) {
    return map(size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
}

void *sys_reserve(size_t size) {
    return map(size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
}

void sys_unmap(void *memory, size_t size) {
    SYSCALL(SYS_munmap, memory, size);
}

bool sys_readable(uintptr_t address) {
    // The kernel copies the set in before it rejects the invalid first argument.
    return address >= ARCH_PAGE_SIZE &&
           SYSCALL(SYS_rt_sigprocmask, -1, address, NULL, sizeof(SignalSet)) == -EINVAL;
}

SignalSet sys_mask_signals(SignalSet mask) {
    SignalSet before = 0;
    SYSCALL(SYS_rt_sigprocmask, SIG_SETMASK, &mask, &before, sizeof mask);
    return before;
}

uint64_t sys_entropy(void) {
    uint64_t value = 0;
    SYSCALL(SYS_getrandom, &value, sizeof value, GRND_NONBLOCK);
    struct timespec now = {0};
    SYSCALL(SYS_clock_gettime, CLOCK_REALTIME, &now);
    return hash_pair(value ^ (uint64_t)now.tv_nsec, (uint64_t)sys_pid());
}
