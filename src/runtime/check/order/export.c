#include "runtime/check/order/export.h"

#include "runtime/emit/emit.h"
#include "runtime/state/run_sheet.h"
#include "runtime/state/settings.h"

enum {
    MOST_HOLDS_SENT = 16,
    MOST_REQUESTS_SENT = 120000,
    MOST_REQUESTS_OF_A_SCHEDULE = 2000
};

static Guard guard;
static Table sent;
static bool has_stopped;

// Objects that the command would give one name are one here, however many a program makes.
static uint64_t class_of(const Object *object, LockMode mode) {
    const Origin *origin = &object->origin;
    const void *address = origin->alias ? origin->alias : object->address;
    return hash_pair(origin->module || !origin->stack ? (uintptr_t)address : origin->stack->site,
                     mode);
}

// A gate is usually outermost, and the holds nearest the request matter most otherwise.
static bool is_sent(const Holds *holds, uint32_t index) {
    return index < MOST_HOLDS_SENT / 2 || holds->count - index <= MOST_HOLDS_SENT / 2;
}

static bool has_room(void) {
    if (!sheet)
        return sent.count <= MOST_REQUESTS_SENT;
    // Findings must always have room, and all the processes of a run share the sheet.
    return sent.count <= MOST_REQUESTS_OF_A_SCHEDULE &&
           LOAD_RELAXED(sheet->tracks.record_bytes) <= SHEET_RECORD_BYTES / 4;
}

void export_request(const Event *event, const Stack *request) {
    const Holds *holds = &event->thread->holds;
    if (!settings.session.supervised && !options_want_a_report(&settings.options))
        return;
    uint64_t key = hash_word(class_of(event->object, event->mode));
    for (uint32_t i = 0; i < holds->count; i++)
        key += is_sent(holds, i) ? class_of(holds->items[i].object, holds->items[i].mode) : 0;
    guard_take(&guard);
    bool is_new = !has_stopped && table_mark(&sent, key);
    bool is_too_many = is_new && !has_room();
    has_stopped |= is_too_many;
    guard_drop(&guard);
    Draft draft = {.record = {.type = RECORD_EDGE}};
    // A record with no steps says that the rest are left out.
    if (is_too_many)
        emit_aside(&draft);
    if (!is_new || is_too_many)
        return;
    for (uint32_t i = 0; i < holds->count; i++)
        if (is_sent(holds, i))
            draft_add(&draft, role_of_hold(holds->items[i].mode),
                      thread_at(event->thread, holds->items[i].site), holds->items[i].object);
    draft_add(&draft, role_of_request(event->mode, event->retakes),
              thread_at(event->thread, request), event->object);
    emit_aside(&draft);
}

void export_after_fork(void) {
    guard_break(&guard);
    sent = (Table){0};
    has_stopped = false;
}
