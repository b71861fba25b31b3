// Doing independent jobs at once.
#pragma once

#include <stddef.h>

unsigned processors_available(void);

// Calls `job` once for each index below `count`, in up to `threads` threads, and waits for all.
// With 0 threads, there is one for each processor.
void parallel_for(size_t count, size_t threads, void (*job)(void *context, size_t index),
                  void *context);

// Counts round the processors that are allowed, from the one that the first caller was on, so that two
// commands seldom share one. -1 if they are not known.
int processor_in_turn(unsigned index);

// Makes the count begin at this one.
void processors_begin_at(int processor);
