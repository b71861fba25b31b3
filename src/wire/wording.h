// What each finding says. The runtime sends a reason and roles; the words live here so that the
// command and the runtime's last-resort printer agree.
//
// A template may hold {0} and {1} (the finding's first objects), {all} (every object), {thread} (the
// first step's thread) and {detail}; a role may hold {object}, {peer}, {mode} and
// {unlocked}, which says so if no hold comes before the step.
#pragma once

#include "wire/kinds.h"

typedef enum {
    REASON_CYCLE_POSSIBLE,
    REASON_CYCLE_ONE_THREAD,
    REASON_CYCLE_ORDERED,
    REASON_CYCLE_HANDOVER,
    REASON_CYCLE_STALLED,
    REASON_CYCLE_ACROSS,
    REASON_ORDER_DECLARED,
    REASON_STUCK_CYCLE,
    REASON_STUCK_HOLDING,
    REASON_STUCK_BEHIND_WRITER,
    REASON_STUCK_JOINS,
    REASON_STUCK_IN_ONCE,
    REASON_STUCK_SELF,
    REASON_STUCK_OWNER_ENDED,
    REASON_STUCK_OWNER_NOT_FORKED,
    REASON_STUCK_ALL,
    REASON_STUCK_UNLESS_HANDLER,
    REASON_LOST_SIGNAL,
    REASON_SIGNAL_WITHOUT_MUTEX,
    REASON_UNCHECKED_WAKEUP,
    REASON_UNLOCK_FREE,
    REASON_UNLOCK_NOT_OWNER,
    REASON_WAIT_WITHOUT_MUTEX,
    REASON_TWO_MUTEXES,
    REASON_DESTROY_IN_USE,
    REASON_INIT_IN_USE,
    REASON_USE_AFTER_DESTROY,
    REASON_ENDED_HOLDING,
    REASON_LIBRARY_ENDED_HOLDING,
    REASON_RACE,
    REASON_RACE_WITH_FREE,
    REASON_RACE_MAYBE_ATOMIC,
    REASON_RACE_SPECULATIVE,
    REASON_RACE_UNSEEN_ORDER,
    REASON_CRASH,
    REASON_CRASH_UNSEEN,
    REASON_TIMEOUT,
    REASON_ENDLESS,
    REASON_LIVELOCK,
    REASON_BAD_STATUS,
    REASON_BAD_OUTPUT,
    REASON_UNWATCHED_PROGRAM,
    REASON_UNWATCHED_CHILD,
    REASON_UNWATCHED_LIBRARY,
    REASON_UNWATCHED_THREADS,
    REASON_UNWATCHED_MEMORY,
    REASON_UNWATCHED_CYCLES,

    REASON_UNWATCHED_ACCESSES,
    REASON_UNWATCHED_NAME,
    REASON_UNWATCHED_REPORTS,
    REASON_RACE_MAYBE_REUSED,
    REASON_COUNT
} Reason;

typedef struct {
    const char *name; // in JSON and in ids, so it never changes
    Kind kind;
    Level level;
    const char *headline;
    const char *explanation; // or NULL
    const char *fix;         // or NULL
} ReasonWording;

extern const ReasonWording reason_wordings[REASON_COUNT];

// How the detail of REASON_BAD_STATUS may begin. Grading goes by these, and ids hash them.
#define DETAIL_WROTE_TOO_MUCH "the program wrote more than "
#define DETAIL_EXITED "the program exited with status "

// What a thread was doing in one step of a finding.
typedef enum {
    ROLE_HOLDS,
    ROLE_HOLDS_SHARED,
    ROLE_ASKS,
    ROLE_ASKS_SHARED,
    ROLE_RETAKES,
    ROLE_WAITS_FOR,
    ROLE_WAITS_TO_READ,
    ROLE_WAITS_TO_RETAKE,
    ROLE_WAITS_ON,
    ROLE_WAITS_AT,
    ROLE_WAITS_ON_FUTEX,
    ROLE_WAITS_TO_JOIN,
    ROLE_INITIALISES_ONCE,
    ROLE_ENDED_HOLDING,
    ROLE_HELD_AT_FORK,
    ROLE_SIGNALLED_UNHEARD,
    ROLE_SIGNALS,
    ROLE_WOKE_SPURIOUSLY,
    ROLE_UNLOCKS,
    ROLE_LAST_LOCKED,
    ROLE_DESTROYS,
    ROLE_DESTROYED,
    ROLE_INITIALISES,
    ROLE_USES,
    ROLE_WAITS_WITH,
    ROLE_HOLDS_SOME_LOCK,
    ROLE_READS,
    ROLE_WRITES,
    ROLE_LOADS,
    ROLE_STORES,
    ROLE_FREES,
    ROLE_CRASHES,
    ROLE_RUNS,
    ROLE_SPINS,
    ROLE_CALLS,
    ROLE_COUNT
} Role;

extern const char *const role_wordings[ROLE_COUNT];

// A step with such a role is the first half of a sentence that the same thread's next step ends.
static inline bool role_is_hold(Role role) {
    return role == ROLE_HOLDS || role == ROLE_HOLDS_SHARED || role == ROLE_INITIALISES_ONCE ||
           role == ROLE_HOLDS_SOME_LOCK;
}

// Walks `template`, passing literal runs to `write` and the names inside braces to `expand`.
typedef struct {
    void (*write)(void *context, const char *text, size_t length);
    void (*expand)(void *context, const char *name);
    void *context;
} TemplateSink;

void wording_expand(const char *template, const TemplateSink *sink);
