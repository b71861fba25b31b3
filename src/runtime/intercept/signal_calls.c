// Wraps the calls that install signal handlers. The program's handlers run through a trampoline, so
// that a blocked thread knows when it was interrupted. The program never sees the trampoline, the
// crash handler or Jostle's signal stack.
#include "runtime/intercept/crash.h"
#include "runtime/intercept/deferral.h"
#include "runtime/intercept/entry.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/platform/signals.h"
#include "runtime/serial/outside.h"
#include "runtime/unwind/watched.h"

#include <errno.h>

// The kernel passes three arguments to either kind of handler.
typedef union {
    sighandler_t plain;
    void (*with_info)(int, siginfo_t *, void *);
} Handler;

// Meaningful only for a signal whose real handler is the trampoline.
static sighandler_t program_handlers[NSIG];

static void watch_for_crash(int number) {
    int saved_errno = errno;
    crash_watch(number);
    errno = saved_errno;
}

// A handler may look at where the thread was, move it on, or throw from there. So between two patched
// instructions it is shown the original code.
static void run_handler(int number, siginfo_t *info, ucontext_t *context) {
    Registers actual = arch_interrupted_registers(context), shown = actual;
    bool is_moved = watched_to_original(&shown) && shown.sp == actual.sp;
    if (is_moved)
        arch_set_interrupted_registers(context, shown);
    (Handler){LOAD_ACQUIRE(program_handlers[number])}.with_info(number, info, context);
    Registers next = arch_interrupted_registers(context);
    if (is_moved && next.pc == shown.pc)
        next.pc = actual.pc;
    else if (next.pc != actual.pc)
        next.pc = watched_to_copy(next.pc);
    arch_set_interrupted_registers(context, next);
}

static void trampoline(int number, siginfo_t *info, void *context) {
    if (deferral_postpones(number, info, context, trampoline))
        return;
    Postponement interrupted = postponement_suspend();
    Thread *thread = current_thread;
    __atomic_fetch_or(&thread->handled, signal_bit(number), __ATOMIC_RELAXED);
    watch_for_crash(number); // SA_RESETHAND may just have restored the default
    bool parked = thread->pass == PASS_PARKED;
    Wait *wait = parked ? thread_suspend_wait(thread) : NULL;
    touch_acquire(&touch_signal_key);
    run_handler(number, info, context);
    if (parked)
        thread_resume_wait(thread, wait, PASS_PARKED);
    postponement_resume(interrupted);
}

static bool is(sighandler_t handler, void (*function)(int, siginfo_t *, void *)) {
    return (Handler){handler}.with_info == function;
}

typedef struct {
    sighandler_t to_install;
    sighandler_t previous; // the program's, if the trampoline turns out to have been installed
} Swap;

static Swap begin_swap(int number, const sighandler_t *handler) {
    runtime_prepare();
    Swap swap = {handler ? *handler : SIG_DFL, SIG_DFL};
    if (number <= 0 || number >= NSIG)
        return swap;
    swap.previous = LOAD_ACQUIRE(program_handlers[number]);
    bool is_function =
        (uintptr_t)swap.to_install > (uintptr_t)SIG_HOLD && swap.to_install != SIG_ERR;
    if (is_function && !is(*handler, trampoline) && !is(*handler, crash_handler) &&
        process_owns_memory()) {
        swap.previous = EXCHANGE(program_handlers[number], *handler);
        swap.to_install = (Handler){.with_info = trampoline}.plain;
        signal_note_watched(number);
        if (!signal_is_fault(number))
            outside_note_handler();
    }
    return swap;
}

static sighandler_t as_program_sees(sighandler_t installed, Swap swap) {
    if (is(installed, crash_handler))
        return SIG_DFL;
    return is(installed, trampoline) ? swap.previous : installed;
}

EXPORTED int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    Swap swap = begin_swap(number, action ? &action->sa_handler : NULL);
    struct sigaction replacement;
    if (action) {
        replacement = *action;
        replacement.sa_handler = swap.to_install;
    }
    int result = real.sigaction(number, action ? &replacement : NULL, old);
    if (result != 0)
        return result;
    if (old && is(old->sa_handler, crash_handler))
        *old = (struct sigaction){.sa_handler = SIG_DFL};
    else if (old)
        old->sa_handler = as_program_sees(old->sa_handler, swap);
    if (action)
        watch_for_crash(number);
    return 0;
}

static sighandler_t replace(sighandler_t (*const *install)(int, sighandler_t), int number,
                            sighandler_t handler) {
    Swap swap = begin_swap(number, &handler);
    sighandler_t old = (*install)(number, swap.to_install);
    watch_for_crash(number);
    return as_program_sees(old, swap);
}

EXPORTED sighandler_t signal(int number, sighandler_t handler) {
    return replace(&real.signal, number, handler);
}

EXPORTED sighandler_t sysv_signal(int number, sighandler_t handler) {
    return replace(&real.sysv_signal, number, handler);
}

EXPORTED sighandler_t sigset(int number, sighandler_t handler) {
    return replace(&real.sigset, number, handler);
}

EXPORTED_ALIAS(bsd_signal, signal);
EXPORTED_ALIAS(ssignal, signal);
EXPORTED_ALIAS(__sysv_signal, sysv_signal); // what signal() means under -std=c11

EXPORTED int sigaltstack(const stack_t *stack, stack_t *old) {
    runtime_prepare();
    int result = real.sigaltstack(stack, old);
    if (result == 0 && old && old->ss_sp == current_thread->signal_stack && old->ss_flags == 0)
        *old = (stack_t){.ss_flags = SS_DISABLE};
    return result;
}
