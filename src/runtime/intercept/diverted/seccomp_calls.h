// Notices the program installing a seccomp filter, which then goes to the kernel unchanged.
#pragma once

typedef long RawCall(long number, ...);

// Makes any system call through `call`.
long seccomp_pass_call(RawCall *call, long number, const long arguments[6]);
