// A library in another namespace has a C library of its own, whose calls Jostle cannot see.
// expect: unwatched/note
// prints: woken

#include "support.h"
#include <dlfcn.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static bool is_ready;

static void wait_until_ready(void) {
    OK(pthread_mutex_lock(&lock));
    while (!is_ready)
        OK(pthread_cond_wait(&changed, &lock));
    OK(pthread_mutex_unlock(&lock));
}

int main(void) {
    void *library = dlmopen(LM_ID_NEWLM, "libc.so.6", RTLD_NOW);
    CHECK(library);
    int (*signal_unseen)(pthread_cond_t *) = dlsym(library, "pthread_cond_signal");
    pthread_t waiter = start_until_blocked(wait_until_ready);
    OK(pthread_mutex_lock(&lock));
    is_ready = true;
    OK(signal_unseen(&changed));
    OK(pthread_mutex_unlock(&lock));
    join(waiter);
    puts("woken");
}
