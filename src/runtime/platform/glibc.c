#include "runtime/platform/glibc.h"

typedef uint32_t __attribute__((may_alias)) CondWord;

static size_t cond_flags_index = offsetof(pthread_cond_t, __data.__wrefs) / sizeof(CondWord);

void glibc_find_cond_flags(void (*destroy)(cnd_t *)) {
    cnd_t cond = {0};
    destroy(&cond);
    for (size_t i = 0; i < sizeof cond / sizeof(CondWord); i++)
        if (((const CondWord *)&cond)[i] == GLIBC_COND_DESTROYED)
            cond_flags_index = i;
}

unsigned glibc_cond_flags(const pthread_cond_t *cond) {
    return LOAD_RELAXED(((const CondWord *)cond)[cond_flags_index]);
}

GlibcTraits glibc_traits(ObjectKind kind, const void *address) {
    switch (kind) {
    case OBJECT_MUTEX: {
        int bits = glibc_mutex_kind(address);
        if (bits == GLIBC_MUTEX_DESTROYED)
            return (GlibcTraits){.destroyed = true};
        return (GlibcTraits){.shared = bits & GLIBC_MUTEX_SHARED,
                             .robust = bits & GLIBC_MUTEX_ROBUST};
    }
    case OBJECT_RWLOCK: {
        const pthread_rwlock_t *lock = address;
        return (GlibcTraits){.shared = lock->__data.__shared,
                             .prefers_writers = lock->__data.__flags ==
                                                PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP};
    }
    case OBJECT_COND:
        return (GlibcTraits){.shared = glibc_cond_flags(address) & GLIBC_COND_SHARED,
                             .destroyed = glibc_cond_flags(address) & GLIBC_COND_DESTROYED};
    case OBJECT_SEMAPHORE:
        return (GlibcTraits){.shared = ((const GlibcSemaphore *)address)->shared};
    case OBJECT_BARRIER:
        return (GlibcTraits){.shared = ((const GlibcBarrier *)address)->shared};
    default:
        return (GlibcTraits){0};
    }
}

bool glibc_is_locked(ObjectKind kind, const void *address) {
    const pthread_rwlock_t *rwlock = address;
    switch (kind) {
    case OBJECT_MUTEX:
        return glibc_mutex_word(address) != 0;
    case OBJECT_RWLOCK:
        return LOAD_RELAXED(rwlock->__data.__readers) >> GLIBC_RWLOCK_READER_SHIFT ||
               LOAD_RELAXED(rwlock->__data.__cur_writer);
    case OBJECT_SPIN:
        return LOAD_RELAXED(*(const pthread_spinlock_t *)address) != ARCH_SPIN_LOCK_FREE;
    default:
        return false;
    }
}

pid_t glibc_owner(ObjectKind kind, const void *address) {
    if (kind == OBJECT_RWLOCK)
        return LOAD_RELAXED(((const pthread_rwlock_t *)address)->__data.__cur_writer);
    return kind == OBJECT_MUTEX ? glibc_mutex_owner(address) : 0;
}
