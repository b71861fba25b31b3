// Copies of the seccomp filters that the program has installed. They were written for its own system
// calls, and may kill it for one of Jostle's.
#pragma once

#include "base/compiler.h"

#include <linux/filter.h>

typedef struct CallFilter {
    const struct CallFilter *earlier;
    uint32_t length; // 0 once withdrawn
    struct sock_filter code[];
} CallFilter;

// Whether the call would go ahead. Any code is safe to run, even if the kernel would refuse it.
bool call_filter_allows(const CallFilter *filter, long number, const long arguments[6]);

// It counts for every thread, and must never be freed.
void call_filters_add(CallFilter *filter);

bool call_filters_allow(long number, const long arguments[6]);
