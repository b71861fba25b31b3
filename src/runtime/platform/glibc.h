// All that Jostle knows about the inside of glibc's objects (nptl/ and sysdeps/nptl/ in its source).
// Reading their real state keeps a call that Jostle never saw from becoming an accusation.
#pragma once

#include "base/arch.h"
#include "base/sys.h"
#include "wire/kinds.h"

#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <sys/single_threaded.h>
#include <threads.h>

enum {
    GLIBC_MUTEX_TYPE_MASK = 3,
    GLIBC_MUTEX_ROBUST = 16,
    GLIBC_MUTEX_PRIORITY_INHERIT = 32,
    GLIBC_MUTEX_PRIORITY_PROTECT = 64,
    GLIBC_MUTEX_SHARED = 128,
    GLIBC_MUTEX_ELIDED = 256, // keeps no owner
    GLIBC_MUTEX_NEVER_ELIDED = 512,
    GLIBC_MUTEX_DESTROYED = -1,
    GLIBC_MUTEX_CEILING_SHIFT = 19,
    GLIBC_MUTEX_INCONSISTENT = INT32_MAX, // in place of the owner
    GLIBC_COND_SHARED = 1,
    GLIBC_COND_MONOTONIC = 2,
    GLIBC_COND_DESTROYED = 4,
    GLIBC_RWLOCK_READER_SHIFT = 3,
    GLIBC_ONCE_RUNNING = 1,
    GLIBC_ONCE_DONE = 2,
    GLIBC_THREAD_RECORD_SIZE = 4096, // at most; it lies at the top of the stack
};

typedef struct __attribute__((may_alias)) {
    uint64_t value_and_waiters;
    int32_t shared;
    int32_t padding;
    uint64_t spare[2];
} GlibcSemaphore;

typedef struct __attribute__((may_alias)) {
    uint32_t entered, round, count, shared, left, padding;
    uint64_t spare;
} GlibcBarrier;

_Static_assert(sizeof(GlibcSemaphore) == sizeof(sem_t), "sem_t has changed");
_Static_assert(sizeof(GlibcBarrier) == sizeof(pthread_barrier_t), "pthread_barrier_t has changed");

// Cleanup handlers that run on cancellation and on longjmp, and need no unwinder library.
void _pthread_cleanup_push(struct _pthread_cleanup_buffer *buffer, void (*routine)(void *),
                           void *argument);
void _pthread_cleanup_pop(struct _pthread_cleanup_buffer *buffer, int execute);

ALWAYS_INLINE int glibc_mutex_kind(const pthread_mutex_t *mutex) {
    return LOAD_RELAXED(mutex->__data.__kind);
}

ALWAYS_INLINE pid_t glibc_mutex_owner(const pthread_mutex_t *mutex) {
    return LOAD_RELAXED(mutex->__data.__owner);
}

// The futex word, which is 0 while the mutex is free, without the priority ceiling that shares it.
static inline int glibc_mutex_word(const pthread_mutex_t *mutex) {
    int word = LOAD_RELAXED(mutex->__data.__lock);
    return glibc_mutex_kind(mutex) & GLIBC_MUTEX_PRIORITY_PROTECT
               ? word & ((1 << GLIBC_MUTEX_CEILING_SHIFT) - 1)
               : word;
}

// glibc's own steps for a mutex of kind 0, which is plain and private. Making them here saves a
// second call on the hottest path.
ALWAYS_INLINE bool glibc_plain_mutex_try(pthread_mutex_t *mutex, pid_t tid) {
    int unlocked = 0;
    if (__libc_single_threaded && mutex->__data.__lock == 0)
        mutex->__data.__lock = 1;
    else if (UNLIKELY(!COMPARE_EXCHANGE(mutex->__data.__lock, unlocked, 1)))
        return false;
    mutex->__data.__owner = tid;
    mutex->__data.__nusers++;
    return true;
}

ALWAYS_INLINE void glibc_plain_mutex_unlock(pthread_mutex_t *mutex) {
    mutex->__data.__owner = 0;
    mutex->__data.__nusers--;
    if (__libc_single_threaded)
        STORE_RELEASE(mutex->__data.__lock, 0);
    else if (UNLIKELY(EXCHANGE(mutex->__data.__lock, 0) > 1))
        arch_syscall(SYS_futex, (long)&mutex->__data.__lock, FUTEX_WAKE_PRIVATE, 1, 0, 0, 0);
}

// For a mutex that nobody will ever really lock. `is_again` deepens a recursive hold.
static inline void glibc_mutex_pretend_locked(pthread_mutex_t *mutex, pid_t tid, bool is_again) {
    mutex->__data.__count = is_again ? mutex->__data.__count + 1 : 1;
    STORE_RELAXED(mutex->__data.__owner, tid);
    STORE_RELEASE(mutex->__data.__lock, 1);
}

static inline void glibc_mutex_pretend_unlocked(pthread_mutex_t *mutex) {
    if (mutex->__data.__count && --mutex->__data.__count)
        return;
    STORE_RELAXED(mutex->__data.__owner, 0);
    STORE_RELEASE(mutex->__data.__lock, 0);
}

// Whether an unlock would free it, rather than lower a recursive count.
static inline bool glibc_mutex_is_held_once(const pthread_mutex_t *mutex) {
    return (glibc_mutex_kind(mutex) & GLIBC_MUTEX_TYPE_MASK) != PTHREAD_MUTEX_RECURSIVE ||
           mutex->__data.__count <= 1;
}

// Passes a mutex that is held once to another thread, without its ever being free.
static inline void glibc_mutex_hand_over(pthread_mutex_t *mutex, pid_t tid) {
    STORE_RELAXED(mutex->__data.__owner, tid);
}

// Whether POSIX defines an error for unlocking this mutex without holding it.
static inline bool glibc_mutex_checks_owner(const pthread_mutex_t *mutex) {
    int kind = glibc_mutex_kind(mutex);
    int type = kind & GLIBC_MUTEX_TYPE_MASK;
    return (kind & GLIBC_MUTEX_ROBUST) || type == PTHREAD_MUTEX_RECURSIVE ||
           type == PTHREAD_MUTEX_ERRORCHECK;
}

// The flags moved in glibc 2.41, and in distributions' updates of earlier versions. So the running
// glibc is asked, through its cnd_destroy, which sets one of them.
void glibc_find_cond_flags(void (*destroy)(cnd_t *));

unsigned glibc_cond_flags(const pthread_cond_t *cond);

static inline uint32_t glibc_semaphore_value(const void *semaphore) {
    return (uint32_t)LOAD_RELAXED(((const GlibcSemaphore *)semaphore)->value_and_waiters);
}

// Whether more threads wait than the posts so far will release.
static inline bool glibc_semaphore_blocks_a_waiter(const void *semaphore) {
    uint64_t word = LOAD_RELAXED(((const GlibcSemaphore *)semaphore)->value_and_waiters);
    return word >> 32 > (uint32_t)word;
}

typedef uint64_t __attribute__((may_alias)) SpareWord;

// Eight bytes that glibc leaves alone and that every static initialiser zeroes, or NULL. They are
// not free in a robust mutex. The offsets differ, so one kind's tag is never read as another's.
ALWAYS_INLINE SpareWord *glibc_spare_word(ObjectKind kind, void *address) {
    switch (kind) {
    case OBJECT_MUTEX:
        return (SpareWord *)&((pthread_mutex_t *)address)->__data.__list.__next;
    case OBJECT_RWLOCK:
        return (SpareWord *)&((pthread_rwlock_t *)address)->__data.__pad2;
    case OBJECT_SEMAPHORE:
        return &((GlibcSemaphore *)address)->spare[0];
    case OBJECT_BARRIER:
        return &((GlibcBarrier *)address)->spare;
    default:
        return NULL;
    }
}

// The thread that has the stream locked, or 0.
static inline pthread_t glibc_stream_owner(const FILE *stream) {
    const struct {
        int word, depth;
        pthread_t owner;
    } *lock = stream->_lock;
    return lock && !(stream->_flags & _IO_USER_LOCK) ? LOAD_RELAXED(lock->owner) : 0;
}

// What an object's memory says about it.
typedef struct {
    bool shared; // between processes; a spin lock does not record this
    bool robust;
    bool prefers_writers;
    bool destroyed; // only mutexes and condition variables record this
} GlibcTraits;

GlibcTraits glibc_traits(ObjectKind kind, const void *address);

bool glibc_is_locked(ObjectKind kind, const void *address);

// The thread that holds a lock exclusively, or 0 where glibc does not record it.
pid_t glibc_owner(ObjectKind kind, const void *address);
