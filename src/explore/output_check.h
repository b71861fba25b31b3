// Whether a run's output is the right one.
#pragma once

#include "host/memory.h"

// Says how the output differs, or returns NULL. Line ends, spaces at the ends of lines and empty lines
// at the end do not count.
const char *output_difference(Region *region, const char *expected, Bytes output);

// What is wrong with an extended regular expression, or NULL.
const char *output_pattern_fault(Region *region, const char *pattern);

// Whether it matches anywhere, once the blanks at line ends are gone.
bool output_matches(const char *pattern, Bytes output);

typedef enum {
    CHECK_ACCEPTED,
    CHECK_REJECTED,
    CHECK_DID_NOT_RUN
} CheckVerdict;

// Runs a shell command with the output as its standard input.
CheckVerdict output_run_check(const char *command, char **environment, Bytes output);
