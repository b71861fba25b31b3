// A coroutine starts with the frame pointer of the one that made it, whose stack may be gone.
// expect: nothing
// flags: -fno-omit-frame-pointer

#include "support.h"
#include <ucontext.h>

enum {
    STACK_SIZE = 64 * 1024
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static ucontext_t scheduler, maker, worker;
static char *stacks;

static void work(void) {
    for (;;) {
        OK(pthread_mutex_lock(&lock));
        OK(pthread_mutex_unlock(&lock));
        OK(swapcontext(&worker, &scheduler));
    }
}

__attribute__((noinline)) static void spawn(ucontext_t *context, task body, char *stack) {
    OK(getcontext(context));
    context->uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_SIZE};
    context->uc_link = &scheduler;
    makecontext(context, body, 0);
}

static void make_worker(void) {
    spawn(&worker, work, stacks);
    OK(swapcontext(&maker, &scheduler));
}

int main(void) {
    stacks = mmap(NULL, 2 * STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(stacks != MAP_FAILED);
    spawn(&maker, make_worker, stacks + STACK_SIZE);
    OK(swapcontext(&scheduler, &maker));
    OK(swapcontext(&scheduler, &worker));
    OK(munmap(stacks + STACK_SIZE, STACK_SIZE));
    OK(swapcontext(&scheduler, &worker));
    puts("done");
}
