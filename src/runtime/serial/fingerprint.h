// Hashes of the program's state, to prove that a loop changes nothing. Each is 0 if it cannot be had.
#pragma once

#include "runtime/serial/company.h"

// The calling thread's registers and innermost frames, at its next operation. Sets `*memory` to
// fingerprint_of_memory() if it has that for nothing, and otherwise to 0.
uint64_t fingerprint_of_thread(const Operation *operation, uint64_t *memory);

// All the memory that the program can write, but for the dead parts of its stacks.
uint64_t fingerprint_of_memory(void);

uint64_t fingerprint_of_stack_top(uintptr_t stack_pointer);

// Says that no earlier hash of memory will be compared with a later one.
void fingerprint_forget(void);
