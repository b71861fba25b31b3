// The finding cannot be sent, so the process prints it, and the report does not say clean.
// expect: unwatched/note
// status: 66
// explore: deadlock
#include "seccomp.h"

static pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_barrier_t both_hold_one;

static void take_both(int self) {
    pthread_mutex_lock(&locks[self]);
    pthread_barrier_wait(&both_hold_one);
    pthread_mutex_lock(&locks[!self]);
}

int main(void) {
    pthread_barrier_init(&both_hold_one, NULL, 2);
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &threads_only) == 0);
    run_many_together(2, take_both);
}
