#include "runtime/platform/real.h"

#include "base/clock.h"
#include "runtime/platform/glibc.h"

#include <string.h>

static int lock_nothing(pthread_mutex_t *mutex) {
    (void)mutex;
    return 0;
}

// Until the look-ups finish, only the loader's own thread runs, so locking may do nothing.
RealFunctions real = {.pthread_mutex_lock = lock_nothing,
                      .pthread_mutex_trylock = lock_nothing,
                      .pthread_mutex_unlock = lock_nothing};

bool real_is_in_glibc(void *function) {
    struct dl_find_object found, glibc;
    return _dl_find_object(function, &found) == 0 &&
           _dl_find_object(dlsym(RTLD_NEXT, "gnu_get_libc_version"), &glibc) == 0 &&
           found.dlfo_link_map == glibc.dlfo_link_map;
}

// Another library that stands in for the function does so for every version.
static void *find_version(const char *name, const char *version) {
    void *next = dlsym(RTLD_NEXT, name);
    return next && real_is_in_glibc(next) ? dlvsym(RTLD_NEXT, name, version) : next;
}

void *real_find(const char *name) {
    // Before glibc 2.36, RTLD_NEXT gives a function's oldest version, and these have changed since.
    static const char *const versions[][2] = {{"posix_spawn", "GLIBC_2.15"},
                                              {"posix_spawnp", "GLIBC_2.15"},
                                              {"pthread_attr_setaffinity_np", "GLIBC_2.32"},
                                              {"pthread_getaffinity_np", "GLIBC_2.32"},
                                              {"pthread_kill", "GLIBC_2.34"},
                                              {"pthread_setaffinity_np", "GLIBC_2.34"},
                                              {"sched_getaffinity", "GLIBC_2.3.4"},
                                              {"sched_setaffinity", "GLIBC_2.3.4"},
                                              {"timer_delete", "GLIBC_2.34"},
                                              {"timer_settime", "GLIBC_2.34"}};
    if (strcmp(name, "jostle_old_pthread_kill") == 0)
        return find_version("pthread_kill", "GLIBC_2.2.5");
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        if (strcmp(name, versions[i][0]) == 0)
            return find_version(name, versions[i][1]);
    return dlsym(RTLD_NEXT, name);
}

void real_resolve(void) {
#define RESOLVE(name) real.name = real_find(#name);
#define RESOLVE_COND(name) real.name = find_version(#name, COND_VERSION);
    REAL_FUNCTIONS(RESOLVE)
    REAL_COND_FUNCTIONS(RESOLVE_COND)
    RESOLVE(sigset)
    real.old_cond_wait = dlvsym(RTLD_NEXT, "pthread_cond_wait", OLD_COND_VERSION);
    real.old_cond_timedwait = dlvsym(RTLD_NEXT, "pthread_cond_timedwait", OLD_COND_VERSION);
    real.may_inline_mutexes = real_is_in_glibc(real.pthread_mutex_lock) &&
                              real_is_in_glibc(real.pthread_mutex_trylock) &&
                              real_is_in_glibc(real.pthread_mutex_unlock);
    glibc_find_cond_flags(dlvsym(RTLD_NEXT, "cnd_destroy", "GLIBC_2.34"));
    // Asking for the version skips a preloaded library that fakes the time.
    clock_use(dlvsym(RTLD_NEXT, "clock_gettime", "GLIBC_2.17"));
}
