// A handler that jumps out of async-signal-safe code must not leave Jostle's work half done.
// expect: nothing
// options: --races on
// says: watched 42 threads
// explore: unsuited

#include "support.h"
#include <setjmp.h>
#include <sys/time.h>

enum {
    ROUNDS = 40
};

static long counter;
static sem_t posts;
static sigjmp_buf out;

static void jump(int number) {
    siglongjmp(out, number);
}

static void jump_if_from_timer(int number, siginfo_t *info, void *context) {
    (void)context;
    RETURNS(info->si_code, SI_KERNEL);
    jump(number);
}

static void count_until_alarm(void) {
    if (sigsetjmp(out, 1))
        return;
    OK(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 500}}, NULL));
    for (;;) {
        __atomic_fetch_add(&counter, 1, __ATOMIC_SEQ_CST);
        sem_post(&posts);
    }
}

static void read_counter(void) {
    __atomic_load_n(&counter, __ATOMIC_SEQ_CST);
}

int main(void) {
    OK(sem_init(&posts, 0, 0));
    run_alone(read_counter);
    for (int round = 0; round < ROUNDS; round++) {
        struct sigaction detailed = {.sa_sigaction = jump_if_from_timer, .sa_flags = SA_SIGINFO};
        if (round % 2)
            OK(sigaction(SIGALRM, &detailed, NULL));
        else
            handle(SIGALRM, jump, SA_RESETHAND | SA_NODEFER);
        count_until_alarm();
        run_alone(read_counter);
    }
    puts("done");
}
