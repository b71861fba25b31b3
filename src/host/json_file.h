// JSON on disk.
#pragma once

#include <jansson.h>

// Takes UTF-8 or UTF-16, with or without a byte-order mark. NULL after saying why; `what` names the
// kind of file there.
json_t *json_file_read(const char *path, const char *what);

// Indented, with a line end. `flags` are further ones of Jansson's.
void json_print(FILE *out, const json_t *value, size_t flags);

// Whole or not at all. Returns 0 or an errno.
int json_file_write(const char *path, const json_t *value);
