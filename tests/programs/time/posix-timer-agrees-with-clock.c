// A timer set for a moment on the clock has fired once a sleep has passed that moment, and not before.
// expect: nothing
// explore: nothing
// explore-options: --runs 3
#include "support.h"

int main(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    OK(pthread_sigmask(SIG_BLOCK, &set, NULL));
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1};
    OK(timer_create(CLOCK_MONOTONIC, &event, &timer));

    struct itimerspec setting = {.it_value = deadline_on(CLOCK_MONOTONIC, 30)};
    OK(timer_settime(timer, TIMER_ABSTIME, &setting, NULL));
    RETURNS(sigtimedwait(&set, NULL, &(struct timespec){.tv_sec = 600}), SIGUSR1);
    CHECK(has_passed(CLOCK_MONOTONIC, setting.it_value));

    setting.it_value = deadline_on(CLOCK_MONOTONIC, 10);
    OK(timer_settime(timer, TIMER_ABSTIME, &setting, NULL));
    sleep_ms(200);
    RETURNS(sigtimedwait(&set, NULL, &(struct timespec){0}), SIGUSR1);
    OK(timer_delete(timer));

    OK(timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer));
    setting.it_value = deadline_on(CLOCK_PROCESS_CPUTIME_ID, 100000);
    OK(timer_settime(timer, TIMER_ABSTIME, &setting, NULL));
    OK(timer_gettime(timer, &setting));
    CHECK(setting.it_value.tv_sec > 50);
}
