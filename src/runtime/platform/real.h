// The functions that the wrappers stand in for: the next definition after this library.
#pragma once

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "base/compiler.h"

// The mutex calls come first: looking up the rest may allocate, and an allocator may lock.
// clang-format off
#define REAL_FUNCTIONS(X)                                                                          \
    X(pthread_mutex_lock) X(pthread_mutex_trylock) X(pthread_mutex_unlock) X(pthread_mutex_init)   \
    X(pthread_mutex_clocklock) X(pthread_mutex_destroy) X(pthread_once)                            \
    X(pthread_cond_clockwait)                                                                      \
    X(pthread_rwlock_init) X(pthread_rwlock_destroy) X(pthread_rwlock_unlock)                      \
    X(pthread_rwlock_rdlock) X(pthread_rwlock_tryrdlock) X(pthread_rwlock_clockrdlock)             \
    X(pthread_rwlock_wrlock) X(pthread_rwlock_trywrlock) X(pthread_rwlock_clockwrlock)             \
    X(pthread_spin_init) X(pthread_spin_destroy) X(pthread_spin_lock) X(pthread_spin_trylock)      \
    X(pthread_spin_unlock)                                                                         \
    X(pthread_barrier_init) X(pthread_barrier_destroy) X(pthread_barrier_wait)                     \
    X(sem_init) X(sem_destroy) X(sem_open) X(sem_close) X(sem_post) X(sem_wait) X(sem_trywait)     \
    X(sem_clockwait) X(sem_unlink)                                                                 \
    X(pthread_create) X(pthread_join) X(pthread_tryjoin_np) X(pthread_clockjoin_np)                \
    X(pthread_detach) X(pthread_cancel) X(pthread_exit) X(thrd_create)                             \
    X(pthread_setattr_default_np)                                                                  \
    X(sigaction) X(sigaltstack) X(signal) X(sysv_signal)                                           \
    X(execve) X(execveat) X(execvpe) X(fexecve) X(posix_spawn) X(posix_spawnp) X(system) X(popen)  \
    X(_exit) X(dlopen) X(dlmopen) X(dlclose)

// These also exist with another layout under an older version, which dlsym might return.
#define REAL_COND_FUNCTIONS(X)                                                                     \
    X(pthread_cond_init) X(pthread_cond_destroy) X(pthread_cond_signal) X(pthread_cond_broadcast)  \
    X(pthread_cond_wait) X(pthread_cond_timedwait)
// clang-format on

#define COND_VERSION "GLIBC_2.3.2"
#define OLD_COND_VERSION "GLIBC_2.2.5"

typedef struct {
#define DECLARE_POINTER(name) __typeof__(name) *(name);
    REAL_FUNCTIONS(DECLARE_POINTER)
    REAL_COND_FUNCTIONS(DECLARE_POINTER)
#undef DECLARE_POINTER
    __typeof__(pthread_cond_wait) *old_cond_wait;
    __typeof__(pthread_cond_timedwait) *old_cond_timedwait;
    __typeof__(signal) *sigset;
    // No other preloaded library wraps them, and no detector needs each call.
    bool may_inline_mutexes;
} RealFunctions;

extern RealFunctions real __attribute__((visibility("hidden")));

void real_resolve(void);

// The next definition after this library's, in its current version, or NULL.
void *real_find(const char *name);

bool real_is_in_glibc(void *function);
