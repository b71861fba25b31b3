// System calls made directly: errno stays as it was, none is a cancellation point, and no other
// preloaded library sees them.
#pragma once

#include "base/arch.h"

#include <sys/syscall.h>
#include <sys/types.h>

#define SYS_ARGUMENTS(number, a, b, c, d, e, f, ...)                                               \
    number, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f)
#define SYSCALL(...) sys_call(SYS_ARGUMENTS(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0))

// Returns a negative errno on failure. A call that a seccomp filter of the program's would stop is not
// made, and gives EPERM.
long sys_call(long number, long a, long b, long c, long d, long e, long f);

// How many calls of any thread's have ended so.
uint32_t sys_refusals(void);

// One bit for each signal, as the kernel counts them.
typedef uint64_t SignalSet;

static inline SignalSet signal_bit(int number) {
    return (SignalSet)1 << (number - 1);
}

pid_t sys_pid(void);
pid_t sys_tid(void);

static inline void sys_close(int fd) {
    SYSCALL(SYS_close, fd);
}

static inline void sys_yield(void) {
    SYSCALL(SYS_sched_yield);
}

_Noreturn void sys_exit(int status);

// Returns a close-on-exec descriptor or a negative errno.
int sys_open(const char *path, int flags);

bool sys_write_all(int fd, const void *bytes, size_t size);

// Zeroed private memory, or NULL.
void *sys_map(size_t size);

// The same for a large range of which little will be touched.
void *sys_reserve(size_t size);

// A private, read-only mapping, or NULL.
const void *sys_view_file(int fd, size_t size);

// A shared mapping, or NULL.
void *sys_map_file(int fd, size_t size);

// From now on, asks for addresses far from the program's own, so that what Jostle allocates does not
// move what the program gets.
void sys_map_apart(void);
bool sys_is_apart(uintptr_t address);

void sys_unmap(void *memory, size_t size);

// Whether the eight bytes at `address` can be read without a fault.
bool sys_readable(uintptr_t address);

// Sets this thread's signal mask and returns the one before.
SignalSet sys_mask_signals(SignalSet mask);

uint64_t sys_entropy(void);
