// A handler posts the semaphore whose queue its own thread is joining and leaving.
// expect: nothing
// options: --primitives fifo
// explore: unsuited

#include "support.h"
#include <sys/time.h>

enum {
    POSTS = 1500
};

static sem_t ticks;

static void tick(int number) {
    (void)number;
    sem_post(&ticks);
}

int main(void) {
    OK(sem_init(&ticks, 0, 0));
    handle(SIGALRM, tick, 0);
    OK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 100}, {0, 100}}, NULL));
    for (int taken = 0; taken < POSTS;)
        taken += sem_timedwait(&ticks, &(struct timespec){0}) == 0;
    OK(setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL));
    puts("done");
}
