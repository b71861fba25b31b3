// The signal comes from a SIGEV_THREAD timer, in a thread that glibc starts for itself.
// expect: nothing
// explore-options: --runs 2
#include "support.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static bool rang;

static void ring(union sigval unused) {
    (void)unused;
    OK(pthread_mutex_lock(&lock));
    rang = true;
    OK(pthread_cond_signal(&changed));
    OK(pthread_mutex_unlock(&lock));
}

int main(void) {
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = ring};
    struct itimerspec once = {.it_value = deadline_on(CLOCK_MONOTONIC, LONG_MS)};
    OK(timer_create(CLOCK_MONOTONIC, &event, &timer));
    OK(timer_settime(timer, TIMER_ABSTIME, &once, NULL));
    OK(pthread_mutex_lock(&lock));
    while (!rang)
        OK(pthread_cond_wait(&changed, &lock));
    OK(pthread_mutex_unlock(&lock));
}
