// The standard input that every run gets: the command's own, read once into a file.
#pragma once

#include "host/memory.h"

typedef struct {
    int fd;
    off_t size;
    bool is_whole; // otherwise a terminal or a pipe is still open, and may never be written to
} SavedInput;

// Takes what has come so far. False after saying why.
bool saved_input_open(SavedInput *input);

bool saved_input_from(SavedInput *input, Bytes bytes);

// A byte past the end shows whether a run wants more than there is so far.
void saved_input_set_bait(const SavedInput *input, bool present);

// Waits for the end of the input, or until `interruption_fd` is readable.
void saved_input_complete(SavedInput *input, int interruption_fd);

// The caller frees the data.
Bytes saved_input_bytes(const SavedInput *input);
