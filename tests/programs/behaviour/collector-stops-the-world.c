// As a garbage collector does, one thread stops the others with a signal, wherever they are, and then
// uses locks of its own.
// expect: nothing
// explore: unsuited
#include <stdatomic.h>

#include "support.h"

enum {
    WORKERS = 3,
    COLLECTIONS = 40
};

static sem_t answered;
static atomic_bool is_stopped, is_over;

static void nest_new_locks(void) {
    pthread_mutex_t locks[2];
    for (int i = 0; i < 2; i++) {
        OK(pthread_mutex_init(&locks[i], NULL));
        pthread_mutex_lock(&locks[i]);
    }
    for (int i = 2; i-- > 0;) {
        pthread_mutex_unlock(&locks[i]);
        OK(pthread_mutex_destroy(&locks[i]));
    }
}

static void stand_still(int number) {
    (void)number;
    int saved_errno = errno;
    sigset_t all_but_resume;
    sigfillset(&all_but_resume);
    sigdelset(&all_but_resume, SIGUSR2);
    sem_post(&answered);
    while (is_stopped)
        sigsuspend(&all_but_resume);
    sem_post(&answered);
    errno = saved_errno;
}

static void resume(int number) {
    (void)number;
}

static void work(void) {
    while (!is_over)
        nest_new_locks();
}

static void tell_all(const pthread_t *workers, bool stop) {
    is_stopped = stop;
    for (int i = 0; i < WORKERS; i++)
        OK(pthread_kill(workers[i], stop ? SIGUSR1 : SIGUSR2));
    for (int i = 0; i < WORKERS; i++)
        OK(sem_wait(&answered));
}

int main(void) {
    sigset_t resumption;
    sigemptyset(&resumption);
    sigaddset(&resumption, SIGUSR2);
    OK(pthread_sigmask(SIG_BLOCK, &resumption, NULL));
    sem_init(&answered, 0, 0);
    handle(SIGUSR1, stand_still, SA_RESTART);
    handle(SIGUSR2, resume, SA_RESTART);
    pthread_t workers[WORKERS];
    for (int i = 0; i < WORKERS; i++)
        workers[i] = start(work);
    for (int collection = 0; collection < COLLECTIONS; collection++) {
        tell_all(workers, true);
        nest_new_locks();
        tell_all(workers, false);
    }
    is_over = true;
    for (int i = 0; i < WORKERS; i++)
        join(workers[i]);
}
