// The calls on descriptors that make order but are no steps: rarer transfers, and file locks.
#include "runtime/intercept/diverted/around.h"
#include "runtime/intercept/diverted/channel_order.h"

#include <fcntl.h>
#include <stdarg.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/uio.h>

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
#define SENDS_PARTS_AT(name) SENDS(ssize_t, name, order_before_output(fd), (fd, parts, count, offset), int fd, const struct iovec *parts, int count, off_t offset)
#define HEARS_PARTS_AT(name) HEARS(ssize_t, name, order_after_input(fd), (fd, parts, count, offset), int fd, const struct iovec *parts, int count, off_t offset)
#define SENDS_WITH_FLAGS(name) SENDS(ssize_t, name, order_before_output(fd), (fd, parts, count, offset, flags), int fd, const struct iovec *parts, int count, off_t offset, int flags)
#define HEARS_WITH_FLAGS(name) HEARS(ssize_t, name, order_after_input(fd), (fd, parts, count, offset, flags), int fd, const struct iovec *parts, int count, off_t offset, int flags)
#define FORWARDS(name, arguments, ...) DIVERT_AROUND(ssize_t, name, order_before_output(to), order_after_input(from), arguments, __VA_ARGS__)
SENDS_AT(pwrite)
SENDS_AT(pwrite64)
HEARS_AT(pread)
HEARS_AT(pread64)
HEARS_AT_CHECKED(__pread_chk)
HEARS_AT_CHECKED(__pread64_chk)
SENDS_PARTS_AT(pwritev)
SENDS_PARTS_AT(pwritev64)
HEARS_PARTS_AT(preadv)
HEARS_PARTS_AT(preadv64)
SENDS_WITH_FLAGS(pwritev2)
SENDS_WITH_FLAGS(pwritev64v2)
HEARS_WITH_FLAGS(preadv2)
HEARS_WITH_FLAGS(preadv64v2)
FORWARDS(sendfile, (to, from, offset, size), int to, int from, off_t *offset, size_t size)
FORWARDS(sendfile64, (to, from, offset, size), int to, int from, off_t *offset, size_t size)
FORWARDS(splice, (from, from_offset, to, to_offset, size, flags), int from, off_t *from_offset, int to, off_t *to_offset, size_t size, unsigned flags)
DIVERT_AROUND(int, flock, order_before_output(fd), order_after_input(fd), (fd, operation), int fd, int operation)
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
