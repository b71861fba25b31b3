// Notices the program installing a seccomp filter, which then goes to the kernel unchanged.
#pragma once

#include "base/call_filter.h"

// Before any system call, since a filter may apply to every thread at once. NULL if it installs none.
CallFilter *seccomp_adopt(long number, const long arguments[6]);

// After it: withdraws the filter, which may be NULL, if the call failed. Returns `result`.
long seccomp_settle(CallFilter *filter, long result);
