// Keeps the user's text from being anything but text.
#pragma once

#include "base/region.h"

#include <stdio.h>

// Writes control characters and bytes that are not UTF-8 as \xNN.
void print_safely(FILE *out, const char *text);

// Replaces bytes that are not UTF-8 with U+FFFD.
char *keep_as_utf8(Region *region, const char *text);

// The same for `*size` bytes, which may hold NUL but must also end in one. Sets the new size.
char *keep_bytes_as_utf8(Region *region, const char *bytes, size_t *size);

// A line that a POSIX shell splits back into these arguments.
char *keep_command_line(Region *region, char *const *arguments);

// The line that replays this file.
char *keep_replay_command(Region *region, const char *path);

// Prints "jostle: " and one line on standard error.
void complain(const char *format, ...) PRINTF_LIKE(1, 2);
