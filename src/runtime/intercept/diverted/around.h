// Diverted calls that are no steps, and only tell the race detector of the order that they make.
#pragma once

#include "runtime/platform/diversion.h"

#define DIVERT_AROUND(Result, name, before, after, arguments, ...)                                 \
    DIVERT(Result, name, __VA_ARGS__) {                                                            \
        before;                                                                                    \
        Result result = REAL(name) arguments;                                                      \
        after;                                                                                     \
        return result;                                                                             \
    }
#define SENDS(Result, name, order, arguments, ...)                                                 \
    DIVERT_AROUND(Result, name, order, , arguments, __VA_ARGS__)
#define HEARS(Result, name, order, arguments, ...)                                                 \
    DIVERT_AROUND(Result, name, , order, arguments, __VA_ARGS__)
