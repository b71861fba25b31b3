// Calls that are looked up in glibc itself are watched like any others.
// expect: lock-order
#include <dlfcn.h>

#include "support.h"

typedef int (*Call)(pthread_mutex_t *);

static pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};

int main(void) {
    void *glibc = dlopen("libc.so.6", RTLD_LAZY);
    CHECK(!dlsym(glibc, "pthread_no_such_call") && dlerror());
    CHECK(dlsym(glibc, "pthread_self") && !dlerror());
    Call lock = (Call)dlsym(glibc, "pthread_mutex_lock"),
         unlock = (Call)dlsym(glibc, "pthread_mutex_unlock");
    CHECK(dlsym(RTLD_NEXT, "pthread_mutex_lock") == (void *)lock);
    for (int first = 0; first < 2; first++) {
        OK(lock(&locks[first]));
        OK(lock(&locks[!first])); // reported
        OK(unlock(&locks[!first]));
        OK(unlock(&locks[first]));
    }
}
