// Input and output through stdio. Each call takes the stream's lock, so each is a step, and the order
// of two threads' calls is the scheduler's to choose.
#include "runtime/intercept/diverted/channel_order.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/serial/company.h"

#include <stdarg.h>

static bool stream_is_free(const Operation *operation, const Thread *thread) {
    pthread_t owner = glibc_stream_owner(operation->context);
    return !owner || owner == thread->actor->handle;
}

static void step(const FrameRecord *frame, FILE *stream) {
    Event event;
    if (!stream || !company.has_had_threads || !diverted_enter(&event, frame)) {
        diverted_step(frame, OP_IO, OBJECT_OF_IO);
        return;
    }
    Operation operation = serial_operation(&event, OP_IO);
    operation.step.objects[0] = OBJECT_OF_IO;
    operation.is_ready = stream_is_free;
    operation.context = stream;
    operation.may_end_outside = true; // its owner may be blocked in the kernel
    serial_do(event.thread, &operation, NULL);
    runtime_leave(event.thread);
}

#define DIVERT_OUTPUT(Result, name, stream, arguments, ...)                                        \
    DIVERT(Result, name, __VA_ARGS__) {                                                            \
        step(THIS_FRAME(), stream);                                                                \
        order_before_stream_output(stream);                                                        \
        return REAL(name) arguments;                                                               \
    }

#define DIVERT_INPUT(Result, name, stream, arguments, ...)                                         \
    DIVERT(Result, name, __VA_ARGS__) {                                                            \
        step(THIS_FRAME(), stream);                                                                \
        Result result = REAL(name) arguments;                                                      \
        order_after_any_input();                                                                   \
        return result;                                                                             \
    }

// clang-format off
DIVERT_OUTPUT(int, puts, stdout, (text), const char *text)
DIVERT_OUTPUT(int, putchar, stdout, (c), int c)
DIVERT_OUTPUT(int, putc, stream, (c, stream), int c, FILE *stream)
DIVERT_OUTPUT(int, fputc, stream, (c, stream), int c, FILE *stream)
DIVERT_OUTPUT(int, fputs, stream, (text, stream), const char *text, FILE *stream)
DIVERT_OUTPUT(int, fflush, stream, (stream), FILE *stream)
DIVERT_OUTPUT(size_t, fwrite, stream, (items, size, count, stream),
              const void *items, size_t size, size_t count, FILE *stream)
DIVERT_OUTPUT(int, vprintf, stdout, (format, values), const char *format, va_list values)
DIVERT_OUTPUT(int, vfprintf, stream, (stream, format, values),
              FILE *stream, const char *format, va_list values)
DIVERT_OUTPUT(int, __vprintf_chk, stdout, (level, format, values),
              int level, const char *format, va_list values)
DIVERT_OUTPUT(int, __vfprintf_chk, stream, (stream, level, format, values),
              FILE *stream, int level, const char *format, va_list values)
DIVERT_INPUT(int, getchar, stdin, (), void)
DIVERT_INPUT(int, getc, stream, (stream), FILE *stream)
DIVERT_INPUT(int, fgetc, stream, (stream), FILE *stream)
DIVERT_INPUT(char *, fgets, stream, (line, size, stream), char *line, int size, FILE *stream)
DIVERT_INPUT(char *, __fgets_chk, stream, (line, room, size, stream),
              char *line, size_t room, int size, FILE *stream)
DIVERT_INPUT(size_t, fread, stream, (items, size, count, stream),
              void *items, size_t size, size_t count, FILE *stream)
DIVERT_INPUT(size_t, __fread_chk, stream, (items, room, size, count, stream),
              void *items, size_t room, size_t size, size_t count, FILE *stream)
DIVERT_INPUT(ssize_t, getline, stream, (line, size, stream),
              char **line, size_t *size, FILE *stream)
DIVERT_INPUT(ssize_t, getdelim, stream, (line, size, end, stream),
              char **line, size_t *size, int end, FILE *stream)
DIVERT_INPUT(ssize_t, __getdelim, stream, (line, size, end, stream),
              char **line, size_t *size, int end, FILE *stream)
// clang-format on

static int scanned(int result) {
    order_after_any_input();
    return result;
}

#define DIVERT_FORMATTED(name, stream, call, ...)                                                  \
    DIVERT(int, name, __VA_ARGS__, ...) {                                                          \
        step(THIS_FRAME(), stream);                                                                \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        int result = call;                                                                         \
        va_end(values);                                                                            \
        return result;                                                                             \
    }

// clang-format off
DIVERT_FORMATTED(printf, stdout, REAL(vfprintf)(stdout, format, values), const char *format)
DIVERT_FORMATTED(fprintf, stream, (order_before_stream_output(stream), REAL(vfprintf)(stream, format, values)),
                 FILE *stream, const char *format)
DIVERT_FORMATTED(__printf_chk, stdout, REAL(__vfprintf_chk)(stdout, level, format, values),
                 int level, const char *format)
DIVERT_FORMATTED(__fprintf_chk, stream, (order_before_stream_output(stream), REAL(__vfprintf_chk)(stream, level, format, values)),
                 FILE *stream, int level, const char *format)

// The compiler picks among these by the language standard and glibc's version.
#define DIVERT_SCANS(prefix)                                                                       \
    DIVERT_INPUT(int, prefix##vfscanf, stream, (stream, format, values),                           \
                 FILE *stream, const char *format, va_list values)                                 \
    DIVERT_INPUT(int, prefix##vscanf, stdin, (format, values), const char *format, va_list values) \
    DIVERT_FORMATTED(prefix##scanf, stdin, scanned(REAL(prefix##vfscanf)(stdin, format, values)),  \
                     const char *format)                                                           \
    DIVERT_FORMATTED(prefix##fscanf, stream, scanned(REAL(prefix##vfscanf)(stream, format, values)), \
                     FILE *stream, const char *format)
DIVERT_SCANS()
DIVERT_SCANS(__isoc99_)
DIVERT_SCANS(__isoc23_)
// clang-format on

DIVERT(void, flockfile, FILE *stream) {
    step(THIS_FRAME(), stream);
    REAL(flockfile)(stream);
    touch_acquire(stream);
}

DIVERT(int, ftrylockfile, FILE *stream) {
    int result = REAL(ftrylockfile)(stream);
    if (result == 0)
        touch_acquire(stream);
    return result;
}

DIVERT(void, funlockfile, FILE *stream) {
    step(THIS_FRAME(), stream);
    touch_release(stream);
    REAL(funlockfile)(stream);
}
