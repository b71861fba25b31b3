#include "runtime/check/race/epochs.h"

#include "base/arena.h"
#include "runtime/platform/shortage.h"
#include "runtime/state/run_sheet.h"

#include <string.h>

enum {
    // Past this many, a slot is passed on even to a thread that is not ordered after its last one.
    // That can hide a race, but keeps the clocks short.
    AMPLE_SLOTS = 256,
    MAIL_KEPT = 4,
};

typedef struct Tenant {
    struct Tenant *earlier;
    const Actor *actor;
    uint32_t since;
} Tenant;

typedef struct {
    Guard guard; // for the mail, and for moving the clock's memory or reading it from outside
    bool is_vacant;
    uint32_t mail_count;
    uint64_t vacated; // in order
    VectorClock clock;
    Tenant *tenant;
    AtomicPlace mail[MAIL_KEPT];
} Slot;

THREAD_LOCAL Cell race_key;

static Guard guard;
static Slot slots[MOST_SLOTS];
static uint32_t slots_used;
static uint64_t vacancies;

static Slot *slot_of(const Thread *thread) {
    return &slots[cell_slot(thread->tracker.epoch)];
}

static uint32_t time_in(uint32_t index) {
    return vector_clock_time(&slots[index].clock, index);
}

void epochs_show(const Thread *thread) {
    const Tracker *tracker = &thread->tracker;
    race_key = tracker->epoch && !tracker->ignoring
                   ? (sheet ? 0 : tracker->epoch) | CELL_WRITE | CELL_BYTES
                   : 0;
}

void epochs_ignore(Thread *thread, bool begins) {
    Tracker *tracker = &thread->tracker;
    tracker->ignoring += begins ? 1 : -(tracker->ignoring > 0);
    epochs_show(thread);
}

// MOST_SLOTS if there is none.
static uint32_t choose_slot(const VectorClock *past) {
    uint32_t oldest = MOST_SLOTS;
    for (uint32_t index = 0; index < slots_used; index++) {
        if (!slots[index].is_vacant || time_in(index) > MOST_TIME / 2)
            continue;
        // Its last thread ticked once more after it was last heard from.
        if (vector_clock_time(past, index) + 1 >= time_in(index))
            return index;
        if (oldest == MOST_SLOTS || slots[index].vacated < slots[oldest].vacated)
            oldest = index;
    }
    return slots_used < AMPLE_SLOTS || oldest == MOST_SLOTS ? slots_used : oldest;
}

bool epochs_enter(Thread *thread, const VectorClock *past) {
    Tenant *tenant = ARENA_NEW(Tenant);
    guard_take(&guard);
    uint32_t index = tenant ? choose_slot(past) : MOST_SLOTS;
    Slot *slot = index < MOST_SLOTS ? &slots[index] : NULL;
    thread->tracker.epoch = 0;
    thread->tracker.clock = NULL;
    if (slot) {
        guard_take(&slot->guard);
        if (vector_clock_extend(&slot->clock, index + 1)) {
            vector_clock_join(&slot->clock, past);
            *tenant = (Tenant){slot->tenant, thread->actor, ++slot->clock.times[index]};
            STORE_RELEASE(slot->tenant, tenant);
            slot->is_vacant = false;
            slot->mail_count = 0;
            slots_used += index == slots_used;
            thread->tracker.epoch = cell_epoch(index, tenant->since);
            thread->tracker.clock = &slot->clock;
            thread->tracker.mail_count = &slot->mail_count;
        }
        guard_drop(&slot->guard);
    }
    guard_drop(&guard);
    if (!thread->tracker.clock) {
        arena_free(tenant, sizeof *tenant);
        shortage_note(SHORTAGE_RACES);
    }
    return thread->tracker.clock != NULL;
}

void epochs_leave(Thread *thread) {
    guard_take(&guard);
    slot_of(thread)->is_vacant = true;
    slot_of(thread)->vacated = ++vacancies;
    guard_drop(&guard);
    thread->tracker.epoch = 0;
    thread->tracker.clock = NULL;
}

void epochs_acquire(Thread *thread, const VectorClock *clock) {
    Slot *slot = slot_of(thread);
    if (clock->count > slot->clock.count) {
        guard_take(&slot->guard);
        vector_clock_extend(&slot->clock, clock->count);
        guard_drop(&slot->guard);
    }
    vector_clock_join(&slot->clock, clock);
}

void epochs_tick(Thread *thread) {
    Tracker *tracker = &thread->tracker;
    uint32_t index = cell_slot(tracker->epoch);
    // A slot whose time has run out is never vacated.
    if (UNLIKELY(cell_time(tracker->epoch) == MOST_TIME))
        epochs_enter(thread, tracker->clock);
    else
        tracker->epoch = cell_epoch(index, ++tracker->clock->times[index]);
    epochs_show(thread);
}

void epochs_add_past_of(VectorClock *clock, Cell cell) {
    uint32_t index = cell_slot(cell),
             time = (uint32_t)max_u64(cell_time(cell), vector_clock_time(clock, index));
    guard_take(&slots[index].guard);
    vector_clock_join(clock, &slots[index].clock);
    guard_drop(&slots[index].guard);
    if (index < clock->count)
        clock->times[index] = time;
}

void epochs_follow_all(Thread *thread) {
    VectorClock all = {0};
    uint32_t count = LOAD_ACQUIRE(slots_used);
    if (!vector_clock_extend(&all, count))
        return;
    for (uint32_t index = 0; index < count; index++) {
        guard_take(&slots[index].guard);
        all.times[index] = time_in(index);
        guard_drop(&slots[index].guard);
    }
    epochs_acquire(thread, &all);
    vector_clock_free(&all);
}

void epochs_send_mail(Cell cell, AtomicPlace place) {
    Slot *slot = &slots[cell_slot(cell)];
    guard_take(&slot->guard);
    // Only the thread's latest read can still be under way, and that is most likely the latest mail.
    if (slot->mail_count == MAIL_KEPT)
        memmove(slot->mail, slot->mail + 1, --slot->mail_count * sizeof *slot->mail);
    slot->mail[slot->mail_count] = place;
    STORE_RELEASE(slot->mail_count, slot->mail_count + 1);
    guard_drop(&slot->guard);
}

bool epochs_take_mail(Thread *thread, AtomicPlace *place) {
    Slot *slot = slot_of(thread);
    if (!LOAD_ACQUIRE(slot->mail_count))
        return false;
    guard_take(&slot->guard);
    *place = slot->mail[--slot->mail_count];
    guard_drop(&slot->guard);
    return true;
}

const Actor *epochs_actor_of(Cell cell) {
    const Tenant *tenant = LOAD_ACQUIRE(slots[cell_slot(cell)].tenant);
    while (tenant && tenant->since > cell_time(cell))
        tenant = tenant->earlier;
    return tenant ? tenant->actor : NULL;
}

void epochs_after_fork(Thread *survivor) {
    guard_break(&guard);
    memset(slots, 0, slots_used * sizeof *slots);
    slots_used = 0;
    race_key = 0;
    if (survivor) {
        Tracker *tracker = &survivor->tracker;
        *tracker = (Tracker){.contexts = tracker->contexts,
                             .outgrown_contexts = tracker->outgrown_contexts,
                             .context_mask = tracker->context_mask,
                             .ignoring = tracker->ignoring};
    }
}
