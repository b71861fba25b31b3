// What a program's file tells: above all, whether the preloaded library can enter it.
#pragma once

#include "base/text.h"

// Finds the file that execvp would run. Returns 0, or the errno that execvp would give.
int binary_find(const char *name, const char *search_path, Text *path);

// Says why the program cannot be watched ("it is statically linked"), or returns NULL. A script is
// judged by its interpreter. A file that exec would refuse, or that cannot be read, gives NULL.
const char *binary_obstacle(const char *path);

// Whether the file begins like a script rather than like a program.
bool binary_is_text(const char *path);

// Whether a library came ready-made: the system installed it, or it was stripped for shipping.
bool binary_is_packaged(const char *path);
