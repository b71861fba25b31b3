#include "runtime/serial/outside.h"

#include "base/proc.h"
#include "runtime/platform/process.h"
#include "runtime/platform/rescuers.h"
#include "runtime/platform/signals.h"
#include "runtime/serial/kernel_timers.h"
#include "runtime/state/roster.h"
#include "runtime/state/settings.h"

#define HASTY_WAIT_FOR_A_SLEEP MILLISECOND
#define HASTY_WAIT_FOR_A_TIMEOUT (3 * MILLISECOND)
#define PATIENT_WAIT_FOR_THE_UNLIKELY SECOND

static bool has_timers;
static bool has_posix_timers;
static bool has_handlers;

void outside_note_timer(void) {
    has_timers = true;
}

void outside_note_posix_timer(void) {
    has_posix_timers = true;
}

void outside_note_handler(void) {
    has_handlers = true;
}

bool outside_has_handlers(void) {
    return has_handlers;
}

bool outside_deliver_signals(void) {
    SignalSet pending = 0;
    bool is_news = false;
    if (has_handlers)
        SYSCALL(SYS_rt_sigpending, &pending, sizeof pending);
    FOR_EACH_THREAD (thread) {
        if (thread->seat.is_masked && (pending & ~thread->seat.mask)) {
            is_news |= !thread->seat.was_poked;
            thread->seat.was_poked = true;
            pending &= thread->seat.mask;
        }
    }
    return is_news;
}

typedef struct {
    SignalSet own, shared;
} Pending;

static bool read_pending(const char *line, void *context) {
    Pending *pending = context;
    if (text_skip(&line, "SigPnd:\t"))
        text_read_number(&line, 16, &pending->own);
    return text_skip(&line, "ShdPnd:\t") && text_read_number(&line, 16, &pending->shared);
}

// Only /proc tells this of another thread.
SignalSet outside_pending_for(pid_t tid, bool with_shared) {
    char buffer[48];
    Text path = TEXT_IN(buffer);
    text_add(&path, "/proc/self/task/");
    text_add_decimal(&path, (uint64_t)tid);
    text_add(&path, "/status");
    Pending pending = {0};
    proc_each_line(buffer, read_pending, &pending);
    return pending.own | (with_shared ? pending.shared : 0);
}

bool outside_deliver_aimed_signals(bool last_resort) {
    bool is_news = false;
    if (!has_handlers || !(last_resort || has_posix_timers))
        return false;
    FOR_EACH_THREAD (thread) {
        Seat *seat = &thread->seat;
        if (seat->is_masked && !seat->was_poked &&
            (outside_pending_for(thread->actor->tid, false) & ~seat->mask))
            is_news = seat->was_poked = true;
    }
    return is_news;
}

static Prospect noted(Prospect prospect, Outside cause) {
    run_sheet_note_outside(cause);
    return prospect;
}

static bool is_shared_wait(const Operation *operation, bool has_relatives) {
    const Object *object = operation->object;
    if (!object || !object->shared || !object->address)
        return false;
    const char *name = object->origin.kind == OBJECT_SEMAPHORE ? object->semaphore.name : NULL;
    return has_relatives || rescuer_process_can_reach(object->address, name,
                                                      name && object->semaphore.has_private_name);
}

Prospect outside_prospect(void) {
    // An alarm that would only kill the process is a watchdog, and no reason to wait.
    if (has_handlers && has_timers && signal_is_handled(SIGALRM) && rescuer_alarm_is_set())
        return noted(PROSPECT_TIMER, OUTSIDE_TIMER);
    bool has_children = rescuer_child_exists();
    bool has_relatives = has_children || process.was_forked;
    bool is_top = settings_is_top_process();
    Prospect prospect = has_relatives ? PROSPECT_FAINT : PROSPECT_NONE;
    FOR_EACH_THREAD (thread) {
        const Seat *seat = &thread->seat;
        bool waits_in_kernel =
            seat->is_away || (seat->next && !seat->is_ready && seat->next->may_end_outside);
        bool waits = seat->next && !seat->is_ready;
        if ((waits_in_kernel && (has_relatives || !is_top)) ||
            (waits && is_shared_wait(seat->next, has_relatives)))
            return noted(PROSPECT_LIKELY, OUTSIDE_PROCESS);
        if (seat->is_busy_away)
            return noted(PROSPECT_LIKELY, OUTSIDE_BUSY_THREAD);
        // A sibling may yet open the same semaphore.
        if (waits_in_kernel ||
            (waits && !is_top && seat->next->object && seat->next->object->shared))
            prospect = PROSPECT_FAINT;
    }
    // One that is being adopted is in the roster already, but not yet in the company.
    if (process_thread_count() > company.count + roster_main_has_ended())
        return noted(PROSPECT_LIKELY, OUTSIDE_THREAD);
    return prospect;
}

static bool any_waits_in_kernel(void) {
    FOR_EACH_THREAD (thread)
        if (thread->seat.is_away || (thread->seat.next && thread->seat.next->may_end_outside))
            return true;
    return false;
}

static bool any_waits_on_shared_object(void) {
    FOR_EACH_THREAD (thread)
        if (thread->seat.next && thread->seat.next->object && thread->seat.next->object->shared)
            return true;
    return false;
}

bool outside_is_worth_waiting_for(Nanos idle, const Horizon *horizon) {
    Prospect prospect = outside_prospect();
    // POSIX timers are costly to look for, so only before the threads are called stuck.
    if (prospect == PROSPECT_NONE && horizon->first_wake == NEVER && has_handlers &&
        rescuer_timer_is_armed())
        prospect = noted(PROSPECT_TIMER, OUTSIDE_TIMER);
    if (horizon->first_wake != NEVER && kernel_timers_fire_by(horizon->first_wake))
        prospect = noted(PROSPECT_TIMER, OUTSIDE_TIMER);
    if (prospect == PROSPECT_NONE)
        return false;
    bool is_patient = sheet->plan.is_patient;
    if (horizon->first_wake == NEVER) {
        // A relative can end a private wait only through a handler.
        if (prospect != PROSPECT_FAINT || any_waits_in_kernel() ||
            (has_handlers && rescuer_child_exists()))
            return true;
        return (has_handlers || any_waits_on_shared_object()) &&
               idle < (is_patient ? PATIENT_WAIT_FOR_THE_UNLIKELY : HASTY_WAIT_FOR_A_TIMEOUT);
    }
    Nanos left = horizon->first_wake -
                 min_u64(horizon->first_wake, LOAD_RELAXED(sheet->tracks.virtual_time));
    bool is_timeout = horizon->first_ideal_timeout == horizon->first_ideal;
    if (idle >= left)
        return false;
    if (prospect == PROSPECT_TIMER || (prospect == PROSPECT_LIKELY && (is_timeout || is_patient)))
        return true;
    // A hasty run that fails for this reason does not fail when it is confirmed.
    if (is_patient)
        return idle < PATIENT_WAIT_FOR_THE_UNLIKELY / (is_timeout ? 1 : 10);
    return (is_timeout || prospect == PROSPECT_LIKELY || rescuer_child_exists()) &&
           idle < (is_timeout ? HASTY_WAIT_FOR_A_TIMEOUT : HASTY_WAIT_FOR_A_SLEEP);
}

void outside_after_fork(void) {
    has_timers = has_posix_timers = false;
    kernel_timers_after_fork();
}
