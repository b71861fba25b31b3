#include "runtime/intercept/diverted/seccomp_calls.h"

#include "base/arena.h"
#include "runtime/emit/emit.h"
#include "runtime/intercept/diverted/diverted.h"

#include <linux/prctl.h>
#include <linux/seccomp.h>
#include <string.h>
#include <sys/socket.h>

// What SECCOMP_MODE_STRICT leaves of the calls that Jostle makes.
static struct sock_filter strict_code[] = {
    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
    BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_read, 2, 0),
    BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_write, 1, 0),
    BPF_STMT(BPF_RET, SECCOMP_RET_KILL_THREAD),
    BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
};
static const struct sock_fprog strict = {COUNT_OF(strict_code), strict_code};

// NULL if the call installs none. Libraries probe the kernel with null pointers.
static const struct sock_fprog *program_in(long number, const long arguments[6]) {
    bool by_prctl = number == SYS_prctl && (int)arguments[0] == PR_SET_SECCOMP;
    if (!by_prctl && number != SYS_seccomp)
        return NULL;
    unsigned mode = (unsigned)arguments[by_prctl];
    if (mode == (by_prctl ? SECCOMP_MODE_STRICT : SECCOMP_SET_MODE_STRICT))
        return by_prctl || !(unsigned)arguments[1] ? &strict : NULL;
    const struct sock_fprog *program = (const struct sock_fprog *)arguments[2];
    bool is_whole = mode == (by_prctl ? SECCOMP_MODE_FILTER : SECCOMP_SET_MODE_FILTER) &&
                    sys_readable((uintptr_t)program) && program->len > 0 &&
                    program->len <= BPF_MAXINSNS && sys_readable((uintptr_t)program->filter) &&
                    sys_readable((uintptr_t)&program->filter[program->len - 1]);
    return is_whole ? program : NULL;
}

static bool lets_findings_out(const CallFilter *filter) {
    static const long calls[] = {SYS_connect, SYS_sendto, SYS_shutdown};
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        if (!call_filter_allows(filter, calls[i], (const long[6]){STDERR_FILENO + 1}))
            return false;
    return call_filter_allows(filter, SYS_socket,
                              (const long[6]){AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC});
}

CallFilter *seccomp_adopt(long number, const long arguments[6]) {
    const struct sock_fprog *program = program_in(number, arguments);
    Thread *thread = program ? runtime_enter() : NULL;
    if (!thread)
        return NULL;
    size_t size = program->len * sizeof *program->filter;
    CallFilter *filter = process_owns_memory() ? arena_alloc(sizeof *filter + size) : NULL;
    if (filter) {
        memcpy(filter->code, program->filter, size);
        filter->length = program->len;
        if (!sheet && settings.session.supervised && !lets_findings_out(filter)) {
            Draft draft;
            draft_begin(&draft, REASON_UNWATCHED_REPORTS);
            draft_set_detail(&draft, "a seccomp filter keeps a process from sending them");
            emit(&draft);
        }
        call_filters_add(filter);
    }
    runtime_leave(thread);
    return filter;
}

long seccomp_settle(CallFilter *filter, long result) {
    if (filter && result < 0)
        STORE_RELAXED(filter->length, 0);
    return result;
}

DIVERT_AT_LEAST(divert_prctl, int, prctl, int option, long a, long b, long c, long d) {
    CallFilter *filter = seccomp_adopt(SYS_prctl, (const long[6]){option, a, b, c, d});
    return (int)seccomp_settle(filter, REAL(prctl)(option, a, b, c, d));
}
