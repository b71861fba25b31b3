#include "wire/wording.h"

#include "base/text.h"

#include <string.h>

#define ONE_ORDER "take these locks in one order everywhere"
#define USE_CC "To settle it, build the program with `jostle cc`."
#define STATE_UNDER_MUTEX                                                                          \
    "keep the state in a variable that changes only under the mutex, and wait in a loop that "     \
    "tests it"

const ReasonWording reason_wordings[REASON_COUNT] = {
    [REASON_CYCLE_POSSIBLE] = {"cycle-possible", KIND_POTENTIAL_DEADLOCK, LEVEL_ERROR,
                               "potential deadlock between {all}",
                               "They did not hang here, but could if they reach these lines at the "
                               "same time.",
                               ONE_ORDER},
    [REASON_CYCLE_ONE_THREAD] = {"cycle-one-thread", KIND_LOCK_ORDER, LEVEL_WARNING,
                                 "inconsistent lock order between {all}",
                                 "One thread cannot deadlock with itself this way, but separate "
                                 "threads running this code could.",
                                 ONE_ORDER},
    [REASON_CYCLE_ORDERED] = {"cycle-ordered", KIND_LOCK_ORDER, LEVEL_WARNING,
                              "inconsistent lock order between {all}",
                              "Thread creation, a join or a barrier kept these apart. They could "
                              "deadlock if they ever overlap.",
                              ONE_ORDER},
    [REASON_CYCLE_HANDOVER] = {"cycle-handover", KIND_POTENTIAL_DEADLOCK, LEVEL_NOTE,
                               "lock cycle between {all} that one run cannot judge",
                               "A semaphore here is taken and given back under the same guard, as "
                               "by the first reader in and the last reader out. That is safe if a "
                               "count under the guard keeps the two apart.",
                               NULL},
    [REASON_CYCLE_STALLED] = {"cycle-stalled", KIND_POTENTIAL_DEADLOCK, LEVEL_ERROR,
                              "potential deadlock between {all}",
                              "These threads are waiting for each other now. Another thread or "
                              "process could still post, so the program keeps running.",
                              ONE_ORDER},
    [REASON_CYCLE_ACROSS] =
        {"cycle-across-processes", KIND_LOCK_ORDER, LEVEL_WARNING,
         "inconsistent lock order between {all}, across processes",
         "No one process used all of these orders. One that did could deadlock.", ONE_ORDER},
    [REASON_ORDER_DECLARED] =
        {"declared-order", KIND_LOCK_ORDER, LEVEL_WARNING,
         "{1} is taken while {0} is held, against the order declared at {detail}", NULL,
         "take the locks in the declared order, or change the declaration"},
    [REASON_STUCK_CYCLE] = {"stuck-cycle", KIND_DEADLOCK, LEVEL_ERROR, "deadlock between {all}",
                            NULL, ONE_ORDER},
    [REASON_STUCK_HOLDING] = {"stuck-holding", KIND_DEADLOCK, LEVEL_ERROR, "deadlock on {all}",
                              NULL,
                              "do not wait for another thread while holding a lock that it needs"},
    [REASON_STUCK_BEHIND_WRITER] =
        {"stuck-behind-writer", KIND_DEADLOCK, LEVEL_ERROR, "deadlock on {all}",
         "The read-write lock prefers writers, so a waiting writer keeps new readers out.",
         "do not ask to read while holding anything that the writer is waiting for"},
    [REASON_STUCK_IN_ONCE] =
        {"stuck-in-once", KIND_DEADLOCK, LEVEL_ERROR,
         "deadlock: the initialiser of {0} waits for itself", NULL,
         "keep the initialiser from calling code that asks for the same initialisation"},
    [REASON_STUCK_JOINS] = {"stuck-joins", KIND_DEADLOCK, LEVEL_ERROR,
                            "deadlock: threads wait to join each other", NULL,
                            "let one thread do the joining"},
    [REASON_STUCK_SELF] = {"stuck-self", KIND_DEADLOCK, LEVEL_ERROR,
                           "deadlock: {thread} waits for {0}, which it already holds", NULL,
                           "release it first, or pass the work to a function that expects it held"},
    [REASON_STUCK_OWNER_ENDED] = {"stuck-owner-ended", KIND_DEADLOCK, LEVEL_ERROR,
                                  "deadlock: {0} is held by a thread that has ended", NULL,
                                  "unlock it on every path out of the thread, cancellation "
                                  "included"},
    [REASON_STUCK_OWNER_NOT_FORKED] = {"stuck-owner-not-forked", KIND_DEADLOCK, LEVEL_ERROR,
                                       "deadlock: {0} was held by another thread at fork",
                                       "That thread does not exist in the child.",
                                       "take the lock around fork with pthread_atfork, or do not "
                                       "use it in the child"},
    [REASON_STUCK_ALL] =
        {"stuck-all", KIND_DEADLOCK, LEVEL_ERROR, "deadlock: every thread is stuck, on {all}", NULL,
         "give every wait a matching post, signal or arrival (a broadcast, if several "
         "must wake), and do not wait while holding what the other side needs"},
    [REASON_STUCK_UNLESS_HANDLER] = {"stuck-unless-handler", KIND_DEADLOCK, LEVEL_NOTE,
                                     "every thread is waiting, and only a signal handler could "
                                     "still post {0}",
                                     "The program has a handler installed, so Jostle lets it wait.",
                                     NULL},
    [REASON_LOST_SIGNAL] = {"lost-signal", KIND_LOST_SIGNAL, LEVEL_ERROR,
                            "lost signal on {0}: it came when no thread was waiting, and now every "
                            "thread is stuck",
                            NULL, STATE_UNDER_MUTEX},
    [REASON_SIGNAL_WITHOUT_MUTEX] = {"signal-without-mutex", KIND_POTENTIAL_LOST_SIGNAL,
                                     LEVEL_WARNING,
                                     "potential lost signal on {0}: {thread} signals it and has "
                                     "never held {1}",
                                     "The signal was heard here, but it could come between the "
                                     "waiter's test and its wait.",
                                     STATE_UNDER_MUTEX},
    [REASON_UNCHECKED_WAKEUP] =
        {"unchecked-wakeup", KIND_UNCHECKED_WAKEUP, LEVEL_NOTE,
         "{thread} went on after a spurious wake-up on {0}",
         "Nothing had changed under the mutex, and the thread did not wait again.",
         "test the condition with `while`, not `if`"},
    [REASON_UNLOCK_FREE] = {"unlock-free", KIND_MISUSE, LEVEL_ERROR,
                            "{0} is unlocked when it is not locked", NULL,
                            "match every unlock with one earlier lock"},
    [REASON_UNLOCK_NOT_OWNER] = {"unlock-not-owner", KIND_MISUSE, LEVEL_ERROR,
                                 "{0} is unlocked by a thread that does not hold it", NULL,
                                 "unlock in the thread that locked, or use a semaphore to hand "
                                 "over"},
    [REASON_WAIT_WITHOUT_MUTEX] = {"wait-without-mutex", KIND_MISUSE, LEVEL_ERROR,
                                   "wait on {0} without holding {1}", NULL,
                                   "lock the mutex before the wait"},
    [REASON_TWO_MUTEXES] = {"two-mutexes", KIND_MISUSE, LEVEL_ERROR,
                            "{0} is waited on with two different mutexes at once", NULL,
                            "use one mutex for all waits on a condition variable"},
    [REASON_DESTROY_IN_USE] = {"destroy-in-use", KIND_MISUSE, LEVEL_ERROR,
                               "{0} is destroyed while in use", NULL,
                               "destroy it only when no thread holds it or waits on it"},
    [REASON_INIT_IN_USE] = {"init-in-use", KIND_MISUSE, LEVEL_ERROR,
                            "{0} is initialised again while in use", NULL,
                            "initialise it once, before any thread can use it"},
    [REASON_USE_AFTER_DESTROY] = {"use-after-destroy", KIND_MISUSE, LEVEL_ERROR,
                                  "{0} is used after it was destroyed", NULL,
                                  "destroy it only after its last use"},
    [REASON_ENDED_HOLDING] = {"ended-holding", KIND_MISUSE, LEVEL_WARNING,
                              "{thread} ends while holding {0}",
                              "Any thread that asks for it now will wait forever.",
                              "unlock it on every path out of the thread, cancellation included"},
    [REASON_LIBRARY_ENDED_HOLDING] =
        {"library-ended-holding", KIND_MISUSE, LEVEL_NOTE,
         "{thread} ends while a system library holds {0}",
         "Some runtimes do this on purpose, to keep other threads stopped while they shut down.",
         NULL},
    [REASON_RACE] = {"race", KIND_DATA_RACE, LEVEL_ERROR, "data race on {0}",
                     "Nothing orders these two accesses.",
                     "hold the same lock for both, make the variable atomic, or order them with a "
                     "join or a semaphore"},
    [REASON_RACE_WITH_FREE] = {"race-with-free", KIND_DATA_RACE, LEVEL_ERROR,
                               "data race on {0}: it is freed while another thread may be using it",
                               "Nothing orders the access and the free.",
                               "free it only after the other thread has finished with it: join "
                               "that thread, or count references"},
    [REASON_RACE_MAYBE_ATOMIC] =
        {"race-maybe-atomic", KIND_DATA_RACE, LEVEL_NOTE, "possible data race on {0}",
         "Nothing orders these two accesses, but they may be atomic ones: those compile to the "
         "same instructions, and the type of this memory is not known. " USE_CC,
         NULL},
    [REASON_RACE_SPECULATIVE] =
        {"race-speculative", KIND_DATA_RACE, LEVEL_NOTE, "possible data race on {0}",
         "Nothing orders these two accesses, but the read feeds a conditional move, so the "
         "compiler may have made it where the source does not. " USE_CC,
         NULL},
    [REASON_RACE_UNSEEN_ORDER] =
        {"race-unseen-order", KIND_DATA_RACE, LEVEL_NOTE,
         "possible data race on {0}, unless {detail} orders it",
         "Jostle saw nothing that orders these two accesses, but that code has atomic instructions "
         "that it does not watch. To settle it, name the library with --watch, or build it with "
         "`jostle cc`.",
         NULL},
    [REASON_RACE_MAYBE_REUSED] =
        {"race-maybe-reused", KIND_DATA_RACE, LEVEL_NOTE, "possible data race on {0}",
         "Nothing orders these two accesses, but the program makes system calls without glibc, so "
         "it may have unmapped this memory in between and got the address again.",
         NULL},
    [REASON_CRASH] = {"crash", KIND_CRASH, LEVEL_ERROR, "crash: {detail}", NULL, NULL},
    [REASON_CRASH_UNSEEN] = {"crash-unseen", KIND_CRASH, LEVEL_ERROR, "crash: {detail}",
                             "There is no stack: the signal was blocked, or its handler was reset "
                             "where Jostle could not see it.",
                             NULL},
    [REASON_TIMEOUT] = {"timeout", KIND_TIMEOUT, LEVEL_ERROR, "timeout: {detail}", NULL, NULL},
    [REASON_ENDLESS] =
        {"endless", KIND_TIMEOUT, LEVEL_ERROR, "the program does not finish: {detail}", NULL,
         "give every loop a way out, and tell waiting threads when there is no more to do"},
    [REASON_LIVELOCK] =
        {"livelock", KIND_LIVELOCK, LEVEL_ERROR,
         "livelock: every thread that can run spins on something that none will change", NULL,
         "do not spin while holding what the other side needs; wait on a condition variable"},
    [REASON_BAD_STATUS] = {"bad-status", KIND_BAD_RESULT, LEVEL_ERROR, "bad result: {detail}", NULL,
                           NULL},
    [REASON_BAD_OUTPUT] = {"bad-output", KIND_BAD_RESULT, LEVEL_ERROR, "bad result: {detail}", NULL,
                           NULL},
    [REASON_UNWATCHED_PROGRAM] = {"unwatched-program", KIND_UNWATCHED, LEVEL_WARNING,
                                  "the program went on unwatched: {detail}", NULL, NULL},
    [REASON_UNWATCHED_CHILD] = {"unwatched-child", KIND_UNWATCHED, LEVEL_NOTE,
                                "a child ran unwatched: {detail}", NULL, NULL},
    [REASON_UNWATCHED_LIBRARY] = {"unwatched-library", KIND_UNWATCHED, LEVEL_NOTE,
                                  "calls from {detail} are unwatched: it is loaded with "
                                  "RTLD_DEEPBIND or into another namespace",
                                  "From here on, waits on condition variables and barriers are not "
                                  "checked either.",
                                  NULL},
    [REASON_UNWATCHED_REPORTS] = {"unwatched-reports", KIND_UNWATCHED, LEVEL_NOTE,
                                  "findings may be missing from this report: {detail}",
                                  "The checks go on. Such a process prints its findings to its own "
                                  "standard error, without names, and exits with 66.",
                                  NULL},
    [REASON_UNWATCHED_THREADS] = {"unwatched-threads", KIND_UNWATCHED, LEVEL_WARNING,
                                  "the program has threads, and they made no call that Jostle can "
                                  "see",
                                  NULL, NULL},
    [REASON_UNWATCHED_MEMORY] = {"unwatched-memory", KIND_UNWATCHED, LEVEL_WARNING,
                                 "Jostle ran out of memory and stopped checking {detail}", NULL,
                                 NULL},
    [REASON_UNWATCHED_CYCLES] = {"unwatched-cycles", KIND_UNWATCHED, LEVEL_NOTE,
                                 "the lock orders are so tangled that a search for cycles was cut "
                                 "short",
                                 "Long cycles may have been missed.", NULL},
    [REASON_UNWATCHED_ACCESSES] = {"unwatched-accesses", KIND_UNWATCHED, LEVEL_WARNING,
                                   "memory accesses are unwatched in {detail}", NULL,
                                   "build it with `jostle cc`, or pass --races off"},
    [REASON_UNWATCHED_NAME] =
        {"unwatched-name", KIND_UNWATCHED, LEVEL_WARNING,
         "--watch names lib{detail}, but no process with threads was seen to load it", NULL, NULL},
};

const char *const role_wordings[ROLE_COUNT] = {
    [ROLE_HOLDS] = "holds {object}{mode}",
    [ROLE_HOLDS_SHARED] = "holds {object} for reading",
    [ROLE_ASKS] = "asks for {object}{mode}",
    [ROLE_ASKS_SHARED] = "asks for {object} for reading",
    [ROLE_RETAKES] = "retakes {object} after a condition wait",
    [ROLE_WAITS_FOR] = "waits for {object}{mode}",
    [ROLE_WAITS_TO_READ] = "waits for {object} for reading",
    [ROLE_WAITS_TO_RETAKE] = "waits for {object}, to return from a condition wait",
    [ROLE_WAITS_ON] = "waits on {object}",
    [ROLE_WAITS_ON_FUTEX] =
        "waits on a futex (a future, an atomic, or a static that another thread is initialising)",
    [ROLE_WAITS_AT] = "waits at {object}",
    [ROLE_WAITS_TO_JOIN] = "waits to join {peer}",
    [ROLE_INITIALISES_ONCE] = "runs the initialiser of {object}",
    [ROLE_ENDED_HOLDING] = "took {object} and ended without releasing it",
    [ROLE_HELD_AT_FORK] = "held {object} in the parent",
    [ROLE_SIGNALLED_UNHEARD] = "signalled {object} when no thread was waiting",
    [ROLE_SIGNALS] = "signals {object}",
    [ROLE_WOKE_SPURIOUSLY] = "woke on {object} with no signal",
    [ROLE_UNLOCKS] = "unlocks {object}",
    [ROLE_LAST_LOCKED] = "locked {object}",
    [ROLE_DESTROYS] = "destroys {object}",
    [ROLE_DESTROYED] = "destroyed {object}",
    [ROLE_INITIALISES] = "initialises {object}",
    [ROLE_USES] = "uses {object}",
    [ROLE_WAITS_WITH] = "waits with {object}",
    [ROLE_HOLDS_SOME_LOCK] = "holds a lock",
    [ROLE_READS] = "reads {object}{unlocked}",
    [ROLE_WRITES] = "writes {object}{unlocked}",
    [ROLE_LOADS] = "reads {object} atomically{unlocked}",
    [ROLE_STORES] = "writes {object} atomically{unlocked}",
    [ROLE_FREES] = "frees {object}{unlocked}",
    [ROLE_CRASHES] = "crashes",
    [ROLE_SPINS] = "spins",
    [ROLE_RUNS] = "is here",
    [ROLE_CALLS] = "makes the call",
};

void wording_expand(const char *template, const TemplateSink *sink) {
    while (*template) {
        size_t literal = strcspn(template, "{");
        sink->write(sink->context, template, literal);
        template += literal;
        if (!*template)
            return;
        char buffer[16];
        Text name = TEXT_IN(buffer);
        size_t length = strcspn(template, "}");
        text_add_bytes(&name, template + 1, length - 1);
        sink->expand(sink->context, buffer);
        template += length + 1;
    }
}
