// Calls that wait for a descriptor. The scheduler asks the kernel whether each would block, and
// makes it only when it would not.
#include "runtime/intercept/diverted/channel_order.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/platform/signals.h"
#include "runtime/serial/kernel_timers.h"
#include "runtime/serial/timing.h"

#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/uio.h>

typedef struct {
    struct pollfd *polled;
    nfds_t count;
    fd_set *sets[3]; // in place of `polled`
} Interest;

static bool is_ready(const Operation *operation, const Thread *thread) {
    (void)thread;
    const Interest *interest = operation->context;
    struct timespec no_time = {0};
    if (interest->polled)
        return SYSCALL(SYS_ppoll, interest->polled, interest->count, &no_time, NULL) != 0;
    fd_set copies[3] = {0};
    for (size_t i = 0; i < COUNT_OF(copies); i++)
        if (interest->sets[i])
            __builtin_memcpy(&copies[i], interest->sets[i], (interest->count + 63) / 64 * 8);
    return SYSCALL(SYS_pselect6, interest->count, &copies[0], &copies[1], &copies[2], &no_time,
                   NULL) != 0;
}

// Returns 0 if the call may now be made without blocking, or ETIMEDOUT or EINTR.
static int await(const Event *event, const Interest *interest, Nanos timeout, bool restarts) {
    Thread *thread = event->thread;
    Nanos left;
    if (interest->count == 0 && timeout != NEVER)
        return diverted_sleep(event, timeout, &left) ? EINTR : ETIMEDOUT;
    Operation operation = serial_operation(event, OP_IO);
    operation.step.objects[0] = OBJECT_OF_IO;
    operation.context = interest;
    operation.is_cancellable = true;
    if (timeout == 0) {
        operation.is_fruitless = !is_ready(&operation, thread);
        return serial_do(thread, &operation, NULL);
    }
    operation.is_ready = is_ready;
    operation.may_end_outside = true;
    if (timeout != NEVER)
        timing_set_sleep(thread, &operation, timeout);
    int result;
    do {
        STORE_RELAXED(thread->handled, 0);
        result = serial_try(thread, &operation);
    } while (result == EINTR && restarts && !signals_interrupt(LOAD_RELAXED(thread->handled)));
    return result;
}

// What a call needs of its descriptor. Without that it fails at once.
typedef enum {
    NEEDS_ANY,
    NEEDS_SOCKET,
    NEEDS_LISTENER
} Need;

static bool suits(int fd, Need need) {
    int listens = 0;
    socklen_t size = sizeof listens;
    bool is_socket = SYSCALL(SYS_getsockopt, fd, SOL_SOCKET, SO_ACCEPTCONN, &listens, &size) == 0;
    return need == NEEDS_LISTENER ? listens : !listens && (is_socket || need == NEEDS_ANY);
}

static Nanos input_timeout(int fd, Need need, int flags) {
    long mode = SYSCALL(SYS_fcntl, fd, F_GETFL);
    if (mode < 0 || (mode & O_NONBLOCK) || (mode & O_ACCMODE) == O_WRONLY ||
        (flags & (MSG_DONTWAIT | MSG_OOB | MSG_ERRQUEUE)) || !suits(fd, need))
        return 0;
    struct timeval limit = {0};
    socklen_t size = sizeof limit;
    SYSCALL(SYS_getsockopt, fd, SOL_SOCKET, SO_RCVTIMEO, &limit, &size);
    return timerisset(&limit) ? (Nanos)limit.tv_sec * SECOND + (Nanos)limit.tv_usec * MICROSECOND
                              : NEVER;
}

// False, with errno set, if the call has failed without being made.
static bool await_input(const FrameRecord *frame, int fd, Need need, int flags) {
    Event event;
    if (!company.has_had_threads || !diverted_enter(&event, frame))
        return true;
    Nanos timeout = input_timeout(fd, need, flags);
    int error = await(&event, &(Interest){&(struct pollfd){fd, POLLIN, 0}, .count = 1}, timeout,
                      timeout == NEVER);
    return call_end(&event, diverted_result(error == ETIMEDOUT ? EAGAIN : error) == 0);
}

static bool has_room(const struct iovec *parts, int count) {
    for (int i = 0; parts && count <= UIO_MAXIOV && i < count; i++)
        if (parts[i].iov_len)
            return true;
    return false;
}

#define DIVERT_INPUT(Result, name, need, flags, arguments, ...)                                    \
    DIVERT(Result, name, int fd, __VA_ARGS__) {                                                    \
        Result result = await_input(THIS_FRAME(), fd, need, flags) ? REAL(name) arguments : -1;    \
        if (result >= 0)                                                                           \
            order_after_input(fd);                                                                 \
        return result;                                                                             \
    }

// Output that blocks is left to the watch.
static void before_output(const FrameRecord *frame, int fd) {
    diverted_step(frame, OP_IO, OBJECT_OF_IO);
    order_before_output(fd);
}

#define DIVERT_OUTPUT(Result, name, arguments, ...)                                                \
    DIVERT(Result, name, __VA_ARGS__) {                                                            \
        before_output(THIS_FRAME(), fd);                                                           \
        return REAL(name) arguments;                                                               \
    }

// clang-format off
DIVERT_INPUT(ssize_t, read, NEEDS_ANY, size ? 0 : MSG_DONTWAIT, (fd, bytes, size),
             void *bytes, size_t size)
DIVERT_INPUT(ssize_t, __read_chk, NEEDS_ANY, size ? 0 : MSG_DONTWAIT, (fd, bytes, size, room),
             void *bytes, size_t size, size_t room)
DIVERT_INPUT(ssize_t, readv, NEEDS_ANY, has_room(parts, count) ? 0 : MSG_DONTWAIT,
             (fd, parts, count), const struct iovec *parts, int count)
DIVERT_INPUT(ssize_t, recv, NEEDS_SOCKET, flags, (fd, bytes, size, flags),
             void *bytes, size_t size, int flags)
DIVERT_INPUT(ssize_t, __recv_chk, NEEDS_SOCKET, flags, (fd, bytes, size, room, flags),
             void *bytes, size_t size, size_t room, int flags)
DIVERT_INPUT(ssize_t, recvfrom, NEEDS_SOCKET, flags, (fd, bytes, size, flags, from, length),
             void *bytes, size_t size, int flags, struct sockaddr *from, socklen_t *length)
DIVERT_INPUT(ssize_t, __recvfrom_chk, NEEDS_SOCKET, flags,
             (fd, bytes, size, room, flags, from, length), void *bytes, size_t size, size_t room,
             int flags, struct sockaddr *from, socklen_t *length)
DIVERT_INPUT(ssize_t, recvmsg, NEEDS_SOCKET, flags, (fd, message, flags),
             struct msghdr *message, int flags)
DIVERT_INPUT(int, accept, NEEDS_LISTENER, 0, (fd, from, length),
             struct sockaddr *from, socklen_t *length)
DIVERT_INPUT(int, accept4, NEEDS_LISTENER, 0, (fd, from, length, flags),
             struct sockaddr *from, socklen_t *length, int flags)

DIVERT_OUTPUT(ssize_t, write, (fd, bytes, size), int fd, const void *bytes, size_t size)
DIVERT_OUTPUT(ssize_t, writev, (fd, parts, count), int fd, const struct iovec *parts, int count)
DIVERT_OUTPUT(ssize_t, send, (fd, bytes, size, flags),
              int fd, const void *bytes, size_t size, int flags)
DIVERT_OUTPUT(ssize_t, sendto, (fd, bytes, size, flags, to, length),
              int fd, const void *bytes, size_t size, int flags, const struct sockaddr *to,
              socklen_t length)
DIVERT_OUTPUT(ssize_t, sendmsg, (fd, message, flags),
              int fd, const struct msghdr *message, int flags)
DIVERT_OUTPUT(int, vdprintf, (fd, format, values), int fd, const char *format, va_list values)
DIVERT_OUTPUT(int, __vdprintf_chk, (fd, level, format, values),
              int fd, int level, const char *format, va_list values)
DIVERT_OUTPUT(int, connect, (fd, to, length), int fd, const struct sockaddr *to, socklen_t length)
// clang-format on

#define DIVERT_FORMATTED(name, call, ...)                                                          \
    DIVERT(int, name, int fd, __VA_ARGS__, ...) {                                                  \
        before_output(THIS_FRAME(), fd);                                                           \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        int result = call;                                                                         \
        va_end(values);                                                                            \
        return result;                                                                             \
    }

// clang-format off
DIVERT_FORMATTED(dprintf, REAL(vdprintf)(fd, format, values), const char *format)
DIVERT_FORMATTED(__dprintf_chk, REAL(__vdprintf_chk)(fd, level, format, values),
                 int level, const char *format)
// clang-format on

DIVERT(int, close, int fd) {
    diverted_step(THIS_FRAME(), OP_IO, OBJECT_OF_IO);
    if (sheet && process_owns_memory())
        kernel_timers_set(TIMER_OF_DESCRIPTOR, (uint64_t)fd, 0, 0);
    order_before_output(fd);
    return REAL(close)(fd);
}

// A wait for any of several descriptors.
typedef struct {
    bool is_over; // the real call must not wait
    KernelTimeout timeout;
} Watch;

static const struct timespec at_once;

// False, with errno set, if the call has failed without being made. One that also changes the signal
// mask waits in the kernel.
static bool begin_watch(Watch *watch, const FrameRecord *frame, Interest interest,
                        const struct timespec *time, bool is_left_to_kernel) {
    Event event;
    runtime_prepare();
    watch->is_over = false;
    diverted_begin_timeout(&watch->timeout, time);
    if (is_left_to_kernel ||
        (time ? time->tv_sec < 0 || !timespec_is_valid(time) : !company.has_had_threads) ||
        !diverted_enter(&event, frame))
        return true;
    watch->is_over = true;
    watch->timeout.time = &at_once;
    int error = await(&event, &interest, time ? nanos_from_timespec(time) : NEVER, false);
    return call_end(&event, diverted_result(error == EINTR ? EINTR : 0) == 0);
}

static int end_watch(const Watch *watch, int ready) {
    diverted_end_timeout(&watch->timeout, ready == 0 && !watch->is_over);
    if (ready > 0)
        order_after_any_input();
    return ready;
}

// Makes `call`, which takes its timeout from `watch`, once it need not wait.
#define WATCHED(interest, time, is_left_to_kernel, call)                                           \
    ({                                                                                             \
        Watch watch;                                                                               \
        begin_watch(&watch, THIS_FRAME(), interest, time, is_left_to_kernel)                       \
            ? end_watch(&watch, call)                                                              \
            : -1;                                                                                  \
    })

#define MILLISECONDS(count)                                                                        \
    ((count) < 0 ? NULL : &(struct timespec){(count) / 1000, (count) % 1000 * (long)MILLISECOND})

static Interest any_of(struct pollfd *polled, nfds_t count) {
    return (Interest){polled, .count = count};
}

DIVERT(int, poll, struct pollfd *polled, nfds_t count, int timeout) {
    return WATCHED(any_of(polled, count), MILLISECONDS(timeout), false,
                   REAL(poll)(polled, count, watch.is_over ? 0 : timeout));
}

DIVERT(int, __poll_chk, struct pollfd *polled, nfds_t count, int timeout, size_t room) {
    return WATCHED(any_of(polled, count), MILLISECONDS(timeout), room / sizeof *polled < count,
                   REAL(__poll_chk)(polled, count, watch.is_over ? 0 : timeout, room));
}

DIVERT(int, ppoll, struct pollfd *polled, nfds_t count, const struct timespec *timeout,
       const sigset_t *mask) {
    return WATCHED(any_of(polled, count), timeout, mask,
                   REAL(ppoll)(polled, count, watch.timeout.time, mask));
}

DIVERT(int, __ppoll_chk, struct pollfd *polled, nfds_t count, const struct timespec *timeout,
       const sigset_t *mask, size_t room) {
    return WATCHED(any_of(polled, count), timeout, mask || room / sizeof *polled < count,
                   REAL(__ppoll_chk)(polled, count, watch.timeout.time, mask, room));
}

DIVERT(int, pselect, int count, fd_set *reading, fd_set *writing, fd_set *exceptional,
       const struct timespec *timeout, const sigset_t *mask) {
    Interest interest = {NULL, (nfds_t)count, {reading, writing, exceptional}};
    return WATCHED(interest, timeout, mask || count < 0 || count > FD_SETSIZE,
                   REAL(pselect)(count, reading, writing, exceptional, watch.timeout.time, mask));
}

DIVERT(int, select, int count, fd_set *reading, fd_set *writing, fd_set *exceptional,
       struct timeval *timeout) {
    struct timespec limit = {.tv_sec = -1};
    // The microseconds may come to more than a second.
    if (timeout && timeout->tv_sec >= 0 && timeout->tv_usec >= 0)
        limit = nanos_to_timespec(nanos_from_timespec(
            &(struct timespec){timeout->tv_sec, timeout->tv_usec * (long)MICROSECOND}));
    Interest interest = {NULL, (nfds_t)count, {reading, writing, exceptional}};
    Watch watch;
    int result = -1;
    if (begin_watch(&watch, THIS_FRAME(), interest, timeout ? &limit : NULL,
                    count < 0 || count > FD_SETSIZE))
        result = end_watch(&watch, REAL(select)(count, reading, writing, exceptional,
                                                watch.is_over ? &(struct timeval){0} : timeout));
    // Linux writes back the time that was left.
    if (watch.is_over && timeout) {
        limit = nanos_to_timespec(result == 0 ? 0 : timing_until(watch.timeout.end));
        TIMESPEC_TO_TIMEVAL(timeout, &limit);
    }
    return result;
}

#define INPUT_ON(fd) any_of(&(struct pollfd){fd, POLLIN, 0}, 1)

DIVERT(int, epoll_wait, int fd, struct epoll_event *events, int room, int timeout) {
    return WATCHED(INPUT_ON(fd), MILLISECONDS(timeout), fd < 0 || room <= 0,
                   REAL(epoll_wait)(fd, events, room, watch.is_over ? 0 : timeout));
}

DIVERT(int, epoll_pwait, int fd, struct epoll_event *events, int room, int timeout,
       const sigset_t *mask) {
    return WATCHED(INPUT_ON(fd), MILLISECONDS(timeout), mask || fd < 0 || room <= 0,
                   REAL(epoll_pwait)(fd, events, room, watch.is_over ? 0 : timeout, mask));
}

DIVERT(int, epoll_pwait2, int fd, struct epoll_event *events, int room,
       const struct timespec *timeout, const sigset_t *mask) {
    return WATCHED(INPUT_ON(fd), timeout, mask || fd < 0 || room <= 0,
                   REAL(epoll_pwait2)(fd, events, room, watch.timeout.time, mask));
}
