// An asynchronous cancellation must not land inside the check of an access.
// expect: nothing
// options: --races on
// explore: unsuited

#include "support.h"

enum {
    ROUNDS = 20
};

static long counter;

static void count_forever(void) {
    OK(pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL));
    for (;;)
        __atomic_fetch_add(&counter, 1, __ATOMIC_SEQ_CST);
}

int main(void) {
    for (int round = 0; round < ROUNDS; round++) {
        long before = __atomic_load_n(&counter, __ATOMIC_SEQ_CST);
        pthread_t thread = start(count_forever);
        while (__atomic_load_n(&counter, __ATOMIC_SEQ_CST) < before + 100)
            sleep_ms(1);
        OK(pthread_cancel(thread));
        CHECK(join(thread) == PTHREAD_CANCELED);
    }
    puts("done");
}
