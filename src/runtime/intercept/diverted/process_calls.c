// The rest of what a repeatable run needs: its end, its random numbers and its raw system calls.
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/intercept/diverted/futex.h"
#include "runtime/intercept/diverted/kill_calls.h"
#include "runtime/intercept/diverted/seccomp_calls.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/serial/timing.h"

#include <semaphore.h>
#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/time.h>

DIVERT(void, exit, int status) {
    if (process_owns_memory())
        diverted_step(THIS_FRAME(), OP_EXIT, 0);
    REAL(exit)(status);
}

typedef int (*Main)(int, char **, char **);

static Main program_main;

// Other threads may run between the last line of main and the exit handlers. It must not return: Free
// Pascal comes back from main with the stack pointer anywhere.
static int run_main(int count, char **arguments, char **environment) {
    int status = program_main(count, arguments, environment);
    diverted_step(NULL, OP_EXIT, 0);
    REAL(exit)(status);
    __builtin_unreachable();
}

DIVERT(int, __libc_start_main, Main main, int count, char **arguments, void *init, void *finish,
       void *loader_finish, void *stack_end) {
    program_main = main;
    return REAL(__libc_start_main)(sheet ? run_main : main, count, arguments, init, finish,
                                   loader_finish, stack_end);
}

// Each thread has a stream of its own, so that what it draws does not depend on the schedule.
static bool fill_from_seed(void *bytes, size_t size) {
    runtime_prepare();
    Thread *thread = sheet && bytes ? runtime_enter() : NULL;
    for (size_t at = 0; thread && at < size; at += sizeof(uint64_t)) {
        uint64_t word = hash_pair(random_next(&thread->seat.entropy), run_sheet_salt());
        memcpy((char *)bytes + at, &word, min_u64(sizeof word, size - at));
    }
    if (thread) {
        thread->seat.laps.had_effect = true;
        runtime_leave(thread);
    }
    return thread != NULL;
}

static bool knows_flags(unsigned flags) {
    return !(flags & ~(GRND_NONBLOCK | GRND_RANDOM | GRND_INSECURE));
}

DIVERT(ssize_t, getrandom, void *bytes, size_t size, unsigned flags) {
    return knows_flags(flags) && fill_from_seed(bytes, size) ? (ssize_t)size
                                                             : REAL(getrandom)(bytes, size, flags);
}

DIVERT(int, getentropy, void *bytes, size_t size) {
    const size_t largest_request = 256;
    return size <= largest_request && fill_from_seed(bytes, size) ? 0
                                                                  : REAL(getentropy)(bytes, size);
}

DIVERT(uint32_t, arc4random, void) {
    uint32_t value;
    return fill_from_seed(&value, sizeof value) ? value : REAL(arc4random)();
}

DIVERT(void, arc4random_buf, void *bytes, size_t size) {
    if (!fill_from_seed(bytes, size))
        REAL(arc4random_buf)(bytes, size);
}

DIVERT(uint32_t, arc4random_uniform, uint32_t bound) {
    uint64_t value;
    return bound && fill_from_seed(&value, sizeof value) ? (uint32_t)(value % bound)
                                                         : REAL(arc4random_uniform)(bound);
}

static long sleep_in_kernel(Deadline deadline) {
    KernelTimeout timeout;
    diverted_begin_deadline(&timeout, deadline);
    long result = SYSCALL(SYS_clock_nanosleep, deadline.clock, TIMER_ABSTIME, timeout.time, NULL);
    diverted_end_timeout(&timeout, result == 0);
    return diverted_result((int)-result);
}

static long pass_on(long number, long a, long b, long c, long d, long e, long f);

DIVERT_AT_LEAST(pass_on, long, syscall, long number, ...) {
    long arguments[6];
    va_list rest;
    va_start(rest, number);
    for (size_t i = 0; i < COUNT_OF(arguments); i++)
        arguments[i] = va_arg(rest, long);
    va_end(rest);
    if (number == SYS_futex)
        return futex_call(THIS_FRAME(), arguments);
    if (number == SYS_getrandom && knows_flags((unsigned)arguments[2]) &&
        fill_from_seed((void *)arguments[0], (size_t)arguments[1]))
        return arguments[1];
    if (number == SYS_clock_gettime && sheet)
        return clock_gettime((clockid_t)arguments[0], (struct timespec *)arguments[1]);
    if (number == SYS_gettimeofday && sheet && arguments[0])
        return gettimeofday((struct timeval *)arguments[0], (void *)arguments[1]);
    if (number == SYS_time && sheet)
        return time((time_t *)arguments[0]);
    if (number == SYS_clock_nanosleep && sheet && (arguments[1] & TIMER_ABSTIME) &&
        timing_is_virtual((clockid_t)arguments[0]))
        return sleep_in_kernel((Deadline){(clockid_t)arguments[0], (void *)arguments[2]});
    if (number == SYS_tgkill || number == SYS_rt_tgsigqueueinfo)
        kill_announce(THIS_FRAME(), 0, (pid_t)arguments[1], (int)arguments[2]);
    if (number == SYS_tkill)
        kill_announce(THIS_FRAME(), 0, (pid_t)arguments[0], (int)arguments[1]);
    if (number == SYS_sched_yield)
        diverted_step(THIS_FRAME(), OP_YIELD, 0);
    long result = pass_on(number, arguments[0], arguments[1], arguments[2], arguments[3],
                          arguments[4], arguments[5]);
    if (number == SYS_mmap || number == SYS_mremap)
        touch_mapped((void *)result, (size_t)arguments[number == SYS_mmap ? 1 : 2]);
    return result;
}

// What even a plain run must see: the calls after which Jostle may be unable to go on.
static long pass_on(long number, long a, long b, long c, long d, long e, long f) {
    if (number == SYS_execve)
        return execve((const char *)a, (char **)b, (char **)c);
    if (number == SYS_execveat)
        return execveat((int)a, (const char *)b, (char **)c, (char **)d, (int)e);
    CallFilter *filter = seccomp_adopt(number, (const long[]){a, b, c, d, e, f});
    return seccomp_settle(filter, REAL(syscall)(number, a, b, c, d, e, f));
}

DIVERT(int, sem_getvalue, sem_t *semaphore, int *value) {
    diverted_step(THIS_FRAME(), OP_TRY, (uintptr_t)semaphore);
    return REAL(sem_getvalue)(semaphore, value);
}

DIVERT(int, pthread_setcanceltype, int type, int *old) {
    Thread *thread = current_thread;
    if (thread->actor)
        thread->seat.has_asynchronous_cancel = type == PTHREAD_CANCEL_ASYNCHRONOUS;
    return REAL(pthread_setcanceltype)(type, old);
}

// Jostle's reservations would pass any limit on locked memory, or fill the machine. Locking only
// makes a program faster, so it is left out; the empty request checks the privilege.
DIVERT(int, mlockall, int flags) {
    bool is_valid = (flags & (MCL_CURRENT | MCL_FUTURE)) &&
                    !(flags & ~(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT));
    runtime_prepare();
    return is_valid && (sheet || settings.watches_memory) ? mlock(NULL, 0) : REAL(mlockall)(flags);
}
