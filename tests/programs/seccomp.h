// A seccomp filter for a program that starts threads and writes, and does nothing else.
#pragma once

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "support.h"

#define ALLOW(name)                                                                                \
    BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_##name, 0, 1), BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)

// clang-format off
static struct sock_filter threads_only_code[] = {
    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
    ALLOW(clone), ALLOW(clone3), ALLOW(rseq), ALLOW(set_robust_list), ALLOW(futex), ALLOW(exit),
    ALLOW(rt_sigaction), ALLOW(rt_sigprocmask), ALLOW(rt_sigreturn), ALLOW(exit_group),
    ALLOW(brk), ALLOW(mmap), ALLOW(mprotect), ALLOW(munmap), ALLOW(madvise), ALLOW(getrandom),
    ALLOW(write), ALLOW(lseek), ALLOW(fstat), ALLOW(newfstatat),
    BPF_STMT(BPF_RET, SECCOMP_RET_KILL_PROCESS),
};
// clang-format on

static const struct sock_fprog threads_only = {sizeof threads_only_code / sizeof *threads_only_code,
                                               threads_only_code};
