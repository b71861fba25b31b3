// Calls that are no steps. The race detector needs the order that they make, and virtual time their
// timeouts.
#include "runtime/intercept/diverted/channel_order.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/intercept/memory/touch.h"

#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/epoll.h>
#include <sys/sem.h>
#include <sys/socket.h>

#define DIVERT_AROUND(Result, name, before, after, arguments, ...)                                 \
    DIVERT(Result, name, __VA_ARGS__) {                                                            \
        before;                                                                                    \
        Result result = REAL(name) arguments;                                                      \
        after;                                                                                     \
        return result;                                                                             \
    }
#define SENDS(Result, name, order, arguments, ...)                                                 \
    DIVERT_AROUND(Result, name, order, , arguments, __VA_ARGS__)
#define HEARS(Result, name, order, arguments, ...)                                                 \
    DIVERT_AROUND(Result, name, , order, arguments, __VA_ARGS__)

#define SIGNALS touch_release(&touch_signal_key)
#define TAKES_SIGNAL touch_acquire(&touch_signal_key)

// clang-format off
SENDS(int, eventfd_write, order_before_output(fd), (fd, value), int fd, uint64_t value)
HEARS(int, eventfd_read, order_after_input(fd), (fd, value), int fd, uint64_t *value)
SENDS(int, shutdown, order_before_output(fd), (fd, how), int fd, int how)
SENDS(int, sendmmsg, order_before_output(fd), (fd, messages, count, flags), int fd, struct mmsghdr *messages, unsigned count, int flags)
HEARS(int, recvmmsg, order_after_input(fd), (fd, messages, count, flags, timeout), int fd, struct mmsghdr *messages, unsigned count, int flags, struct timespec *timeout)
SENDS(int, epoll_ctl, order_before_output(fd), (fd, operation, target, event), int fd, int operation, int target, struct epoll_event *event)
#define SENDS_AT(name) SENDS(ssize_t, name, order_before_output(fd), (fd, bytes, size, offset), int fd, const void *bytes, size_t size, off_t offset)
#define HEARS_AT(name) HEARS(ssize_t, name, order_after_input(fd), (fd, bytes, size, offset), int fd, void *bytes, size_t size, off_t offset)
#define HEARS_AT_CHECKED(name) HEARS(ssize_t, name, order_after_input(fd), (fd, bytes, size, offset, room), int fd, void *bytes, size_t size, off_t offset, size_t room)
#define FORWARDS(name, arguments, ...) DIVERT_AROUND(ssize_t, name, order_before_output(to), order_after_input(from), arguments, __VA_ARGS__)
SENDS_AT(pwrite)
SENDS_AT(pwrite64)
HEARS_AT(pread)
HEARS_AT(pread64)
HEARS_AT_CHECKED(__pread_chk)
HEARS_AT_CHECKED(__pread64_chk)
FORWARDS(sendfile, (to, from, offset, size), int to, int from, off_t *offset, size_t size)
FORWARDS(sendfile64, (to, from, offset, size), int to, int from, off_t *offset, size_t size)
FORWARDS(splice, (from, from_offset, to, to_offset, size, flags), int from, off_t *from_offset, int to, off_t *to_offset, size_t size, unsigned flags)

// putc_unlocked and getc_unlocked are compiled inline, and call __overflow and __uflow.
#define WRITES(Result, name, arguments, ...) SENDS(Result, name, order_before_stream_output(stream), arguments, __VA_ARGS__)
#define READS(Result, name, arguments, ...) HEARS(Result, name, order_after_any_input(), arguments, __VA_ARGS__)
WRITES(int, fclose, (stream), FILE *stream)
WRITES(int, fflush_unlocked, (stream), FILE *stream)
WRITES(int, __overflow, (stream, c), FILE *stream, int c)
WRITES(int, putc_unlocked, (c, stream), int c, FILE *stream)
WRITES(int, fputc_unlocked, (c, stream), int c, FILE *stream)
WRITES(int, fputs_unlocked, (text, stream), const char *text, FILE *stream)
WRITES(size_t, fwrite_unlocked, (items, size, count, stream), const void *items, size_t size, size_t count, FILE *stream)
READS(int, __uflow, (stream), FILE *stream)
READS(int, getc_unlocked, (stream), FILE *stream)
READS(int, fgetc_unlocked, (stream), FILE *stream)
READS(char *, fgets_unlocked, (line, size, stream), char *line, int size, FILE *stream)
READS(char *, __fgets_unlocked_chk, (line, room, size, stream), char *line, size_t room, int size, FILE *stream)
READS(size_t, fread_unlocked, (items, size, count, stream), void *items, size_t size, size_t count, FILE *stream)
READS(size_t, __fread_unlocked_chk, (items, room, size, count, stream), void *items, size_t room, size_t size, size_t count, FILE *stream)

SENDS(int, mq_send, order_before_any_output(), (queue, message, size, priority), int queue, const char *message, size_t size, unsigned priority)
HEARS(ssize_t, mq_receive, order_after_any_input(), (queue, message, size, priority), int queue, char *message, size_t size, unsigned *priority)
SENDS(int, msgsnd, order_before_any_output(), (queue, message, size, flags), int queue, const void *message, size_t size, int flags)
HEARS(ssize_t, msgrcv, order_after_any_input(), (queue, message, size, type, flags), int queue, void *message, size_t size, long type, int flags)
DIVERT_AROUND(int, semop, order_before_any_output(), order_after_any_input(), (set, operations, count), int set, void *operations, size_t count)
DIVERT_AROUND(int, flock, order_before_output(fd), order_after_input(fd), (fd, operation), int fd, int operation)

SENDS(int, kill, SIGNALS, (pid, number), pid_t pid, int number)
SENDS(int, sigqueue, SIGNALS, (pid, number, value), pid_t pid, int number, union sigval value)
HEARS(int, sigwait, TAKES_SIGNAL, (set, number), const sigset_t *set, int *number)
HEARS(int, sigwaitinfo, TAKES_SIGNAL, (set, info), const sigset_t *set, siginfo_t *info)
// clang-format on

// Unlike the older record locks, these keep the threads of one process apart.
static bool is_file_lock(int command) {
    return command == F_OFD_SETLK || command == F_OFD_SETLKW;
}

#define DIVERT_FILE_CONTROL(name)                                                                  \
    DIVERT(int, name, int fd, int command, ...) {                                                  \
        va_list rest;                                                                              \
        va_start(rest, command);                                                                   \
        void *argument = va_arg(rest, void *);                                                     \
        va_end(rest);                                                                              \
        if (is_file_lock(command))                                                                 \
            order_before_output(fd);                                                               \
        int result = REAL(name)(fd, command, argument);                                            \
        if (is_file_lock(command))                                                                 \
            order_after_input(fd);                                                                 \
        return result;                                                                             \
    }

DIVERT_FILE_CONTROL(fcntl)
DIVERT_FILE_CONTROL(fcntl64)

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
