// Allocation in the command, where running out of memory is simply fatal.
#pragma once

#include "base/region.h"

#include <stdio.h>

// Followed by a NUL.
typedef struct {
    char *data;
    size_t size;
} Bytes;

// Returns `allocated`, or exits if it is NULL.
void *must(void *allocated);

void must_succeed(bool succeeded);

// A copy on the heap, with a zero byte after it.
void *copy_of(const void *items, size_t size);

#define KEEP(region, Type, count) ((Type *)must(region_alloc(region, sizeof(Type) * (count))))

// Adds a zeroed item to an array that grows only this way, and gives its address.
#define APPEND(region, items, count)                                                               \
    ((items) = must(region_extend(region, (void *)(items), count, sizeof *(items))),               \
     &(items)[(count)++])

// NULL stays NULL.
char *keep_text(Region *region, const char *text);

char *keep_format(Region *region, const char *format, ...) PRINTF_LIKE(2, 3);

// A string built with stdio.
typedef struct {
    FILE *stream;
    char *data;
    size_t size;
} Builder;

FILE *builder_open(Builder *builder);
char *builder_keep(Builder *builder, Region *region);
