// The filter kills the process for any call but those that its own threads need.
// expect: unwatched/note
// explore: nothing
// explore-options: --runs 10
// says: a seccomp filter keeps a process from sending them
// prints: 4 turns
#include "seccomp.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int turns;

static void take_turns(int self) {
    pthread_mutex_lock(&lock);
    for (int round = 0; round < 2; round++) {
        while (turns % 2 != self)
            pthread_cond_wait(&changed, &lock);
        turns++;
        pthread_cond_signal(&changed);
    }
    pthread_mutex_unlock(&lock);
}

int main(void) {
    CHECK(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, 0, NULL) == -1);
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, 0, &threads_only) == 0);
    run_many_together(2, take_turns);
    dprintf(STDOUT_FILENO, "%d turns\n", turns);
}
