#include "explore/timeline.h"

#include "explore/shrink.h"
#include "explore/story.h"
#include "host/memory.h"
#include "report/console.h"
#include "report/stacks.h"

// One finding that holds every row's place, so that all the objects are named together.
static Finding *name_rows(const Story *story) {
    Record all = {.finding = {.reason = REASON_TIMEOUT}};
    Table indexes = {0};
    for (const Row *row = story->rows; row < story->rows + story->row_count; row++) {
        const Record *record =
            row->kind == ROW_GAP || row->step->op == OP_CHOICE ? NULL : story_record(story, row);
        RawStep *step = must(record_add_step(&all));
        *step = record ? record->finding.steps[0]
                       : (RawStep){ROLE_CALLS, row->step->thread, NO_INDEX, NO_INDEX, .site = 0};
        if (step->object == NO_INDEX)
            continue;
        const RawObject *object = &record->finding.objects[step->object];
        if (!table_get(&indexes, object->address)) {
            *(RawObject *)must(record_add_object(&all)) = *object;
            must_succeed(
                table_put(&indexes, object->address, (void *)(uintptr_t)all.finding.object_count));
        }
        step->object = (uint32_t)(uintptr_t)table_get(&indexes, object->address) - 1;
    }
    Finding *named = finding_from_record(&all);
    table_clear(&indexes);
    region_free(&all.region);
    return named;
}

static Moment tell_step(Region *region, const Step *step, const Deed *deed) {
    bool is_call = step->site != step->family && deed->stack.count;
    const char *where = frame_location(region, stack_site(deed->stack));
    if (step->op == OP_SLEEP)
        return (Moment){deed, .text = keep_format(region, "wakes from the sleep at %s%s", where,
                                                  step->flags & STEP_OVERTAKES
                                                      ? ", ahead of threads that are ready"
                                                      : "")};
    if (step->op == OP_CONTINUE || step->op == OP_RESUME || step->op == OP_SPIN ||
        step->op == OP_PAUSE)
        return (Moment){deed, .text = keep_format(region, "%s %s %s", op_names[step->op],
                                                  step->op == OP_CONTINUE ? "after" : "at", where)};
    if (op_touches_memory(step->op))
        return (Moment){deed, .text = keep_format(region, "%s %s %s", where, op_names[step->op],
                                                  deed->object ? deed->object->brief : "memory")};
    const char *text = deed->object
                           ? keep_format(region, "%s %s", op_names[step->op], deed->object->brief)
                           : op_names[step->op];
    return (Moment){deed, text, .shows_source = is_call};
}

// " at bank.c:15", for the step that the thread would take next.
static const char *next_place(Region *region, const Record *next, const Deed *deed) {
    if (!next || !next->finding.steps[0].trace.count)
        return "";
    if (op_touches_memory(next->op) && deed->object)
        return keep_format(region, " before it %s %s at %s", op_names[next->op],
                           deed->object->brief, frame_location(region, stack_site(deed->stack)));
    return keep_format(region, " %s %s", next->op == OP_CONTINUE ? "after" : "at",
                       frame_location(region, stack_site(deed->stack)));
}

// What a thread does that is switched away from when going on would be of no use.
static const char *tell_pause(const Record *next) {
    if (next && op_touches_memory(next->op))
        return "gives way";
    return !next                  ? "waits"
           : next->op == OP_SLEEP ? "sleeps"
           : next->op == OP_SPIN  ? "spins"
                                  : "waits";
}

static const char *tell_end(Region *region, const Finding *finding, const Row *row,
                            const Record *next, const Deed *deed) {
    bool is_stuck = finding->kind == KIND_DEADLOCK || finding->kind == KIND_LOST_SIGNAL;
    if (is_stuck && next && row->step->op != OP_END)
        return keep_format(region, "waits%s: %s", next_place(region, next, deed),
                           kind_names[finding->kind]);
    if (finding->kind == KIND_DATA_RACE && finding->step_count) {
        const Deed *access = &finding->steps[finding->step_count - 1];
        return keep_format(region, "%s %.*s: data-race",
                           frame_location(region, stack_site(access->stack)),
                           (int)strcspn(access->action, ","), access->action);
    }
    return keep_format(region, "then: %s", kind_names[finding->kind]);
}

static Moment tell(Region *region, const Finding *finding, const Row *row, const Record *record,
                   const Deed *deed) {
    const char *key =
        row->is_key ? keep_format(region, "; thread %u goes next: this is the switch that matters",
                                  row->other)
                    : "";
    const char *text;
    switch (row->kind) {
    case ROW_STEP:
        return tell_step(region, row->step, deed);
    case ROW_FAULT:
        text = "gets an injected fault";
        break;
    case ROW_LATER_WAITER:
        text = "wakes a waiter other than the first, as POSIX allows";
        break;
    case ROW_TIMEOUT:
        text = keep_format(region, "times out%s", next_place(region, record, deed));
        break;
    case ROW_GAP:
        text = keep_format(region, "... %u step%s ...", row->other, plural(row->other));
        break;
    case ROW_SWITCH:
        text = keep_format(region, "is gone%s", key);
        break;
    case ROW_END:
        text = tell_end(region, finding, row, record, deed);
        break;
    default:
        text = keep_format(region, "%s%s%s",
                           row->kind == ROW_PREEMPTED ? "is preempted" : tell_pause(record),
                           next_place(region, record, deed), key);
    }
    return (Moment){deed, .text = text};
}

static const char *caption_of(Region *region, const Story *story, bool has_key) {
    size_t switches = story->switches;
    return keep_format(
        region, "The schedule, with %zu switch%s (%zu preemptive)%s:", switches,
        switches == 1 ? "" : "es", story->preemptions,
        has_key || story->preemptions || story->needs_luck ? "" : "; no special timing is needed");
}

void timeline_attach(Finding *finding, const Trial *trial, size_t key_turn) {
    Story story = story_of(trial, key_turn);
    Finding *named = name_rows(&story);
    Timeline *timeline = &finding->timeline;
    *timeline = (Timeline){KEEP(&named->region, Moment, story.row_count), story.row_count,
                           caption_of(&named->region, &story, key_turn != NO_KEY_TURN), named};
    for (size_t i = 0; i < story.row_count; i++) {
        const Row *row = &story.rows[i];
        timeline->moments[i] =
            tell(&named->region, finding, row, story_record(&story, row), &named->steps[i]);
        timeline->moments[i].repeats = row->repeats;
        timeline->moments[i].is_key = row->is_key;
    }
    // A thread that has made no call yet is named only by the finding.
    for (Deed *deed = named->steps; deed < named->steps + named->step_count; deed++)
        for (size_t i = 0; !deed->thread_function && i < finding->step_count; i++)
            if (finding->steps[i].thread == deed->thread)
                deed->thread_function = finding->steps[i].thread_function;
    story_free(&story);
}
