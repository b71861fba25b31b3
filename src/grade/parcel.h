// A run of byte strings, each with its length. Work goes into the sandbox in this form.
#pragma once

#include "host/memory.h"

#include <stdio.h>

void parcel_put(FILE *out, const char *bytes, size_t size);
void parcel_put_text(FILE *out, const char *text);

// Takes the first string off `*rest`. It stays in place, and has a NUL after it. False at the end.
bool parcel_take(Bytes *rest, Bytes *first);
