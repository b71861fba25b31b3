// Message queues and System V semaphores. They are no steps, but the race detector needs the order that
// they make, and virtual time their timeouts.
#include "runtime/intercept/diverted/around.h"
#include "runtime/intercept/diverted/channel_order.h"
#include "runtime/intercept/diverted/diverted.h"

#include <sys/sem.h>

// clang-format off
SENDS(int, mq_send, order_before_any_output(), (queue, message, size, priority), int queue, const char *message, size_t size, unsigned priority)
HEARS(ssize_t, mq_receive, order_after_any_input(), (queue, message, size, priority), int queue, char *message, size_t size, unsigned *priority)
SENDS(int, msgsnd, order_before_any_output(), (queue, message, size, flags), int queue, const void *message, size_t size, int flags)
HEARS(ssize_t, msgrcv, order_after_any_input(), (queue, message, size, type, flags), int queue, void *message, size_t size, long type, int flags)
DIVERT_AROUND(int, semop, order_before_any_output(), order_after_any_input(), (set, operations, count), int set, void *operations, size_t count)
// clang-format on

DIVERT(int, mq_timedsend, int queue, const char *message, size_t size, unsigned priority,
       const struct timespec *time) {
    KernelTimeout timeout;
    diverted_begin_deadline(&timeout, (Deadline){CLOCK_REALTIME, time});
    order_before_any_output();
    int result = REAL(mq_timedsend)(queue, message, size, priority, timeout.time);
    diverted_end_timeout(&timeout, result < 0 && errno == ETIMEDOUT);
    return result;
}

DIVERT(ssize_t, mq_timedreceive, int queue, char *message, size_t size, unsigned *priority,
       const struct timespec *time) {
    KernelTimeout timeout;
    diverted_begin_deadline(&timeout, (Deadline){CLOCK_REALTIME, time});
    ssize_t result = REAL(mq_timedreceive)(queue, message, size, priority, timeout.time);
    diverted_end_timeout(&timeout, result < 0 && errno == ETIMEDOUT);
    order_after_any_input();
    return result;
}

// EAGAIN also answers an operation that was not to wait.
static bool all_wait(const struct sembuf *operations, size_t count) {
    while (count && !(operations[count - 1].sem_flg & IPC_NOWAIT))
        count--;
    return count == 0;
}

DIVERT(int, semtimedop, int set, struct sembuf *operations, size_t count,
       const struct timespec *time) {
    KernelTimeout timeout;
    diverted_begin_timeout(&timeout, time);
    order_before_any_output();
    int result = REAL(semtimedop)(set, operations, count, time);
    diverted_end_timeout(&timeout, result < 0 && errno == EAGAIN && all_wait(operations, count));
    order_after_any_input();
    return result;
}
