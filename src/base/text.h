// Building and reading short strings without stdio or malloc.
#pragma once

#include "base/compiler.h"

// Text in a fixed buffer, always terminated.
typedef struct {
    char *data;
    size_t capacity;
    size_t length;
    bool truncated;
} Text;

Text text_in(char *buffer, size_t capacity);

#define TEXT_IN(array) text_in(array, sizeof(array))

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_decimal(Text *text, uint64_t value);
void text_add_hex(Text *text, uint64_t value);

// Reads digits in base 10 or 16 and moves `*cursor` past them. False if none, or on overflow.
bool text_read_number(const char **cursor, unsigned base, uint64_t *value);

// Copies up to one of `breaks` that is outside quotes, and leaves the quotes out. False if one
// stays open.
bool text_read_word(const char **cursor, const char *breaks, char *word);

// Moves `*cursor` past `prefix`, if it starts with it.
bool text_skip(const char **cursor, const char *prefix);

bool text_starts_with(const char *string, const char *prefix);

const char *path_base_name(const char *path);
