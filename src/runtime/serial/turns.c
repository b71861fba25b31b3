#include "runtime/serial/turns.h"

#include "base/proc.h"
#include "runtime/platform/process.h"
#include "runtime/platform/shortage.h"
#include "runtime/platform/signals.h"
#include "runtime/serial/decide.h"
#include "runtime/serial/outside.h"
#include "runtime/serial/script.h"
#include "runtime/serial/strategy.h"

#include <string.h>

// Arming a timer that is due before the kernel's next tick costs more than the hand-over itself.
#define RELAXED_WATCH (5 * MILLISECOND)
#define CLOSE_WATCH (200 * MICROSECOND)
#define USUAL_SETTLING MILLISECOND
#define LONGEST_SETTLING (50 * MILLISECOND)
#define LONGEST_STARVATION (3 * SECOND)

static Thread *watcher;
static pid_t departing; // a thread that has had its last turn but may not yet be gone
static void (*nudge_holder)(const Thread *);

void turns_on_busy_holder(void (*nudge)(const Thread *)) {
    nudge_holder = nudge;
}

static void rouse(Thread *thread) {
    ADD_RELAXED(thread->seat.alarm, 1);
    futex_wake(&thread->seat.alarm, 1);
}

static bool read_state(const char *line, void *state) {
    const char *name_end = strrchr(line, ')');
    *(char *)state = (char)(name_end ? name_end[2] : '?');
    return true;
}

static char kernel_state(pid_t tid) {
    char buffer[48], state = '?';
    Text path = TEXT_IN(buffer);
    text_add(&path, "/proc/self/task/");
    text_add_decimal(&path, (uint64_t)tid);
    text_add(&path, "/stat");
    proc_each_line(buffer, read_state, &state);
    return state;
}

typedef struct {
    Nanos began;
    Nanos others_had_run;
} Settling;

// By the other threads' processor time, so that a busy machine does not change the schedule.
static bool has_taken_too_long(Settling *settling) {
    Nanos now = clock_now();
    if (!settling->began)
        settling->began = now;
    if (now - settling->began < USUAL_SETTLING)
        return false;
    Nanos others = clock_of_other_threads();
    if (!settling->others_had_run)
        settling->others_had_run = others;
    return others > settling->others_had_run + LONGEST_SETTLING ||
           now - settling->began > LONGEST_STARVATION;
}

// Until then, glibc may still be handing back its stack and its heap, in a race with the next step.
static void await_departure(void) {
    pid_t tid = departing;
    if (!tid || tid == sys_tid())
        return;
    departing = 0;
    Settling settling = {0};
    while (tid == process.pid ? kernel_state(tid) == 'R'
                              : SYSCALL(SYS_tgkill, process.pid, tid, 0) == 0) {
        if (has_taken_too_long(&settling) ||
            (clock_now() - settling.began > LONGEST_SETTLING && kernel_state(tid) == 'S'))
            return;
        sys_yield();
    }
}

static Thread *find_stirring(void) {
    FOR_EACH_THREAD (thread) {
        const Seat *seat = &thread->seat;
        if (seat->is_away && !seat->is_busy_away &&
            (kernel_state(thread->actor->tid) != 'S' || LOAD_ACQUIRE(seat->is_arriving)))
            return thread;
    }
    return NULL;
}

static void settle(void) {
    Settling settling = {0};
    for (Thread *stirring; (stirring = find_stirring());) {
        stirring->seat.is_busy_away = has_taken_too_long(&settling);
        guard_drop(&company.guard);
        sys_yield();
        guard_take(&company.guard);
    }
}

// Returns the thread to rouse once the guard is dropped, or NULL.
static Thread *pass_turn(Thread *self) {
    company.holder = self; // nobody else decides while the guard is dropped
    await_departure();
    settle();
    Thread *next = company.holder = company.count ? decide_next() : NULL;
    if (next)
        STORE_RELEASE(next->seat.has_turn, 1);
    if (next == watcher)
        watcher = NULL;
    return next == self ? NULL : next;
}

// Returns the thread to rouse.
static Thread *keep_watch(Thread *self, uint32_t *steps_seen) {
    Thread *holder = company.holder;
    if (holder && *steps_seen == company.steps && !LOAD_ACQUIRE(holder->seat.is_arriving) &&
        LOAD_RELAXED(holder->pass) != PASS_INSIDE && !holder->seat.next) {
        char state = kernel_state(holder->actor->tid);
        if (state == 'S' && !LOAD_ACQUIRE(holder->seat.is_arriving) &&
            LOAD_RELAXED(holder->pass) != PASS_INSIDE) {
            holder->seat.is_away = sheet->blocks_unseen = true;
            company.holder = NULL;
        } else if (state == 'R' && nudge_holder) {
            nudge_holder(holder);
        }
    }
    *steps_seen = company.steps;
    return company.holder ? NULL : pass_turn(self);
}

static Nanos watch_interval(void) {
    return sheet->blocks_unseen || !company.holder ? CLOSE_WATCH : RELAXED_WATCH;
}

// Called with the guard, which it drops.
static void park(Thread *self, Thread *to_rouse) {
    Seat *seat = &self->seat;
    uint32_t steps_seen = company.steps;
    while (!LOAD_ACQUIRE(seat->has_turn)) {
        if (!watcher && seat->next)
            watcher = self;
        Nanos timeout = watcher == self ? watch_interval() : NEVER;
        uint32_t alarm = LOAD_RELAXED(seat->alarm);
        guard_drop(&company.guard);
        if (to_rouse)
            rouse(to_rouse);
        futex_wait(&seat->alarm, alarm, timeout);
        guard_take(&company.guard);
        to_rouse = watcher == self && !seat->has_turn ? keep_watch(self, &steps_seen) : NULL;
    }
    seat->has_turn = 0;
    seat->sample_count = 0;
    // The thread before may have ended or gone away, and left nobody on watch.
    Thread *relief = NULL;
    FOR_EACH_THREAD (thread)
        if (!watcher && !relief && thread->seat.next)
            relief = thread;
    if (relief)
        watcher = relief;
    await_departure();
    guard_drop(&company.guard);
    if (relief)
        rouse(relief);
}

// A handler must not run without the turn, and nor may an asynchronous cancellation.
static void hold_signals(Seat *seat) {
    if (!seat->is_masked && (outside_has_handlers() || seat->has_asynchronous_cancel)) {
        seat->mask = sys_mask_signals(~signal_bit(GLIBC_SETXID_SIGNAL));
        seat->is_masked = true;
    }
}

void turns_take(Thread *thread, Operation *operation) {
    Seat *seat = &thread->seat;
    STORE_RELEASE(seat->is_arriving, true);
    hold_signals(seat);
    guard_take(&company.guard);
    STORE_RELAXED(seat->is_arriving, false);
    bool had_turn = company.holder == thread;
    seat->is_away = seat->is_busy_away = false;
    seat->next = operation;
    decide_note_arrival(thread, had_turn);
    park(thread, had_turn || !company.holder ? pass_turn(thread) : NULL);
}

void turns_admit(Thread *thread, const Thread *creator) {
    Seat *seat = &thread->seat;
    guard_take(&company.guard);
    if (!company_add(thread))
        shortage_note(SHORTAGE_THREADS);
    strategy_admit(thread);
    if (creator) {
        seat->start.step.enabler = company.last_step_entry;
        seat->next = &seat->start;
        seat->ideal_time = creator->seat.ideal_time;
        decide_note_arrival(thread, false);
    } else if (company.count == 1) {
        company.holder = company.last = thread;
    } else {
        seat->is_away = true;
        run_sheet_note_outside(OUTSIDE_THREAD);
    }
    guard_drop(&company.guard);
}

void turns_begin(Thread *thread) {
    hold_signals(&thread->seat);
    guard_take(&company.guard);
    park(thread, NULL);
}

void turns_leave(Thread *thread, bool held_locks) {
    guard_take(&company.guard);
    company_remove(thread);
    await_departure();
    departing = sys_tid();
    Thread *next = NULL;
    // A robust mutex opens, and a deadlock is certain, only once this thread is really gone.
    if (!held_locks && decide_any_is_ready()) {
        next = pass_turn(thread);
    } else {
        company.holder = NULL;
        FOR_EACH_THREAD (other)
            if (other->seat.next && (!next || other == watcher))
                next = other;
        watcher = next;
    }
    if (!next)
        next = watcher;
    guard_drop(&company.guard);
    if (next)
        rouse(next);
}

void turns_after_fork(Thread *survivor) {
    company = (Company){0};
    watcher = NULL;
    departing = 0;
    decide_after_fork();
    script_after_fork();
    outside_after_fork();
    timing_after_fork();
    strategy_begin();
    if (!survivor)
        return;
    Seat *seat = &survivor->seat;
    *seat = (Seat){.entropy = random_from(seat->entropy.state, process.forks),
                   .last_reading = seat->last_reading,
                   .has_asynchronous_cancel = seat->has_asynchronous_cancel};
    turns_admit(survivor, NULL);
}
