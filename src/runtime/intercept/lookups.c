// Wraps dlsym. A program that asks glibc's own handle for a thread call, as Free Pascal's runtime and
// Python's ctypes do, would otherwise get past the wrappers.
#include "base/text.h"
#include "runtime/intercept/entry.h"
#include "runtime/unwind/module.h"

typedef void *(*Finder)(void *handle, const char *name);

// Only assembly calls it.
__attribute__((used)) Finder lookups_choose_finder(const void *handle, const char *name);

// A sanitizer calls dlsym before anything else may be used.
static Finder real_finder(void) {
    static Finder found;
    if (!LOAD_RELAXED(found))
        STORE_RELAXED(found, (Finder)dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34"));
    return LOAD_RELAXED(found);
}

static bool is_thread_call(const char *name) {
    static const char *const prefixes[] = {"pthread_", "sem_", "thrd_",
                                           "mtx_",     "cnd_", "call_once"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(name, prefixes[i]))
            return true;
    return false;
}

static void *find_wrapper(void *handle, const char *name) {
    void *found = real_finder()(handle, name);
    if (!found)
        return NULL;
    runtime_prepare();
    // A library that stands between Jostle and glibc may be asking, and would be led back to itself.
    void *own = real_is_in_glibc(found) && found == real_find(name)
                    ? real.dlopen(module_jostle_path(), RTLD_LAZY | RTLD_NOLOAD)
                    : NULL;
    void *wrapper = own ? real_finder()(own, name) : NULL;
    dlerror();
    return wrapper ? wrapper : found;
}

Finder lookups_choose_finder(const void *handle, const char *name) {
    return handle != RTLD_NEXT && handle != RTLD_DEFAULT && is_thread_call(name) ? find_wrapper
                                                                                 : real_finder();
}

// Those two handles depend on the caller, which is found by the return address.
ARCH_DEFINE_FORWARDER(dlsym, lookups_choose_finder);
