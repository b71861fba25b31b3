// Doing independent jobs at once.
#pragma once

#include <stddef.h>

// Calls `job` once for each index below `count`, in up to `threads` threads, and waits for all.
// With 0 threads, there is one for each processor.
void parallel_for(size_t count, size_t threads, void (*job)(void *context, size_t index),
                  void *context);
