// The stdio calls that make order but are no steps.
#include "runtime/intercept/diverted/around.h"
#include "runtime/intercept/diverted/channel_order.h"

// clang-format off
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
// clang-format on
