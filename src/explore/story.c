#include "explore/story.h"

#include "explore/shrink.h"
#include "host/memory.h"

enum {
    MOST_DESCRIBED = 4000,
    TURN_HEAD = 1,
    TURN_TAIL = 4,
    STORY_HEAD = 8,
    STORY_TAIL = 30,
    AROUND_KEY = 5
};

uint32_t story_first_described(size_t step_count) {
    return (uint32_t)(step_count - min_u64(step_count, MOST_DESCRIBED));
}

static uint64_t record_key(uint32_t thread, uint32_t steps_before, bool is_spin) {
    return (uint64_t)thread << 33 | (uint64_t)steps_before << 1 | is_spin;
}

static void load_records(Story *story) {
    Record record;
    for (size_t offset = 0; trial_next_record(story->trial, &offset, &record);) {
        const RawStep *step = record.finding.steps;
        uint64_t key = record.finding.step_count
                           ? record_key(step->thread, record.steps_before, step->role == ROLE_SPINS)
                           : 0;
        if (record.type != RECORD_STEP || record.lane != story->lane ||
            !record.finding.step_count || table_get(&story->records, key)) {
            region_free(&record.region);
            continue;
        }
        Record *kept = KEEP(&story->region, Record, 1);
        *kept = record;
        must_succeed(table_put(&story->records, key, kept));
    }
}

const Record *story_record(const Story *story, const Row *row) {
    bool is_next = row->kind == ROW_PREEMPTED || row->kind == ROW_BLOCKED || row->kind == ROW_END;
    const Record *spin =
        table_get(&story->records, record_key(row->step->thread, row->steps_before, true));
    const Record *call =
        table_get(&story->records, record_key(row->step->thread, row->steps_before, false));
    return spin && (is_next || row->step->op == OP_SPIN) ? spin : call;
}

static void add_row(Story *story, Row row) {
    Row *last = story->row_count ? &story->rows[story->row_count - 1] : NULL;
    if (last && last->kind == ROW_STEP && row.kind == ROW_STEP &&
        last->step->thread == row.step->thread && step_place(last->step) == step_place(row.step)) {
        last->repeats++;
        last->steps_before = row.steps_before;
        return;
    }
    *APPEND(&story->region, story->rows, story->row_count) = row;
}

// Replaces the middle of the rows from `first` on with one that counts them.
static void elide(Story *story, size_t first, size_t head, size_t tail) {
    if (story->row_count - first <= head + tail + 1)
        return;
    Row *rows = story->rows;
    size_t kept = first + head, end = story->row_count;
    bool in_gap = false;
    for (size_t i = kept; i < end; i++) {
        bool is_near_key = false;
        for (size_t j = i - min_u64(i, AROUND_KEY); j < min_u64(end, i + AROUND_KEY + 1); j++)
            is_near_key |= j >= first && rows[j].is_key;
        if (i >= end - tail || is_near_key) {
            rows[kept++] = rows[i];
            in_gap = false;
            continue;
        }
        uint32_t steps = rows[i].kind == ROW_GAP    ? rows[i].other
                         : rows[i].kind == ROW_STEP ? 1 + (uint32_t)rows[i].repeats
                                                    : 0;
        if (!in_gap)
            rows[kept++] = (Row){ROW_GAP, .step = rows[i].step};
        rows[kept - 1].other += steps;
        in_gap = true;
    }
    story->row_count = kept;
}

static bool is_worth_a_row(const Step *step, bool begins_turn) {
    if (step->op == OP_SPIN || step->op == OP_CONTINUE || step->op == OP_RESUME ||
        step->op == OP_PAUSE)
        return begins_turn;
    return step->op != OP_EXIT || step[-1].op != OP_EXIT || begins_turn;
}

static void end_turn(Story *story, const Step *last, const Step *next, size_t first_row,
                     bool is_key) {
    elide(story, first_row, TURN_HEAD, TURN_TAIL);
    bool is_preempted = next->flags & STEP_LAST_WAS_BUSY;
    story->switches++;
    story->preemptions += is_preempted;
    RowKind kind = is_preempted ? ROW_PREEMPTED : last->op == OP_END ? ROW_SWITCH : ROW_BLOCKED;
    if (kind != ROW_SWITCH || is_key)
        add_row(story,
                (Row){kind, last, (uint32_t)(uintptr_t)table_get(&story->counts, last->thread),
                      next->thread, .is_key = is_key});
}

static void list_rows(Story *story, size_t key_turn) {
    const Trial *trial = story->trial;
    const Step *lasts[SHEET_LANES] = {0};
    size_t turn = 0, first_row = 0;
    for (const Step *step = trial->steps; step < trial->steps + trial->step_count; step++) {
        uint32_t before = (uint32_t)(uintptr_t)table_get(&story->counts, step->thread);
        if (step->op == OP_CHOICE) {
            if (step->lane == story->lane && step->value && step->options > 1) {
                add_row(story, (Row){step->flags & STEP_FAULT ? ROW_FAULT : ROW_LATER_WAITER,
                                     .step = step, .is_key = key_turn == NO_KEY_TURN});
                story->needs_luck = true;
            }
            continue;
        }
        const Step *last = lasts[step->lane];
        bool switches = !last || last->thread != step->thread;
        turn += switches || step->op == OP_SPIN;
        lasts[step->lane] = step;
        if (step->lane != story->lane)
            continue;
        if (switches && last) {
            end_turn(story, last, step, first_row, turn - 1 == key_turn);
            first_row = story->row_count;
        }
        bool is_lucky = step->flags & (STEP_OVERTAKES | STEP_FAULT);
        bool is_key = is_lucky && !story->needs_luck && key_turn == NO_KEY_TURN;
        story->needs_luck |= is_lucky;
        if (step->flags & STEP_TIMED_OUT)
            add_row(story, (Row){ROW_TIMEOUT, step, before, .is_key = is_key});
        else if (is_worth_a_row(step, switches))
            add_row(story, (Row){ROW_STEP, step, before, .is_key = is_key});
        if (step->op != OP_SPIN)
            must_succeed(table_put(&story->counts, step->thread, (void *)((uintptr_t)before + 1)));
    }
    elide(story, first_row, TURN_HEAD, TURN_TAIL);
    const Step *last = lasts[story->lane];
    if (last)
        add_row(story, (Row){ROW_END, last,
                             .steps_before =
                                 (uint32_t)(uintptr_t)table_get(&story->counts, last->thread)});
    elide(story, 0, STORY_HEAD, STORY_TAIL);
}

static uint32_t busiest_lane(const Trial *trial) {
    size_t counts[SHEET_LANES] = {0};
    uint32_t busiest = 0;
    for (const Step *step = trial->steps; step < trial->steps + trial->step_count; step++)
        if (++counts[step->lane] > counts[busiest])
            busiest = step->lane;
    return busiest;
}

Story story_of(const Trial *trial, size_t key_turn) {
    Story story = {.trial = trial, .lane = busiest_lane(trial)};
    load_records(&story);
    list_rows(&story, key_turn);
    return story;
}

void story_free(Story *story) {
    for (uint32_t i = 0; i < story->records.capacity; i++)
        if (story->records.slots[i].value)
            region_free(&((Record *)story->records.slots[i].value)->region);
    table_clear(&story->records);
    table_clear(&story->counts);
    region_free(&story->region);
}
