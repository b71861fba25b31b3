#include "compare/columns.h"

#include "compare/properties.h"
#include "compare/speed.h"
#include "host/memory.h"
#include "host/printable.h"
#include "report/console.h"

#include <inttypes.h>

#define NOT_MEASURED "-"

static const char *const kind_headings[SUBJECT_KIND_COUNT] = {"lock", "semaphore", "condition",
                                                              "read-write lock"};

static const char *const property_headings[SUBJECT_KIND_COUNT][PROPERTY_COUNT][2] = {
    [SUBJECT_LOCK] = {{"mutual", "exclusion"}, {"", "progress"}, {"bounded", "waiting"}},
    [SUBJECT_SEMAPHORE] = {{"never", "negative"}, {"no lost", "wake-up"}, {"bounded", "waiting"}},
    [SUBJECT_CONDITION] = {[PROPERTY_PROGRESS] = {"no lost", "wake-up"},
                           [PROPERTY_HANDOFF] = {"signalled", "runs next"}},
    [SUBJECT_RWLOCK] = {{"mutual", "exclusion"}, {"", "progress"}, {"no writer", "starvation"}}};

static const char **add_column(Region *region, Grid *grid, const char *above, const char *below,
                               bool is_number) {
    Column *column = APPEND(region, grid->columns, grid->column_count);
    *column = (Column){{above, below}, is_number, KEEP(region, const char *, grid->row_count + 1)};
    return column->cells;
}

// `cell` is an expression in `row`.
#define COLUMN(above, below, is_number, cell)                                                      \
    do {                                                                                           \
        const char **cells = add_column(region, &grid, above, below, is_number);                   \
        for (size_t index = 0; index < grid.row_count; index++) {                                  \
            const Row *row = grid.rows[index];                                                     \
            cells[index] = (cell);                                                                 \
        }                                                                                          \
    } while (0)

static const char *answer_of(const Row *row, Property property) {
    static const char *const answers[] = {NOT_MEASURED, "yes", "NO"};
    return property == PROPERTY_EXCLUSION && row_fails_on_hardware(row)
               ? "NO (real)"
               : answers[row->verdicts[property].answer];
}

static const char *rate_of(Region *region, const Throughput *throughput) {
    if (!throughput)
        return NOT_MEASURED;
    return keep_format(region, "%.*f", throughput->per_second < 1e6 ? 2 : 1,
                       throughput->per_second / 1e6);
}

// With more threads than processors, it would show the kernel's fairness rather than the lock's.
static const char *spread_of(Region *region, const Row *row, unsigned processors) {
    size_t last = 0;
    while (last + 1 < row->throughput_count && row->throughputs[last + 1].threads <= processors)
        last++;
    return row->throughput_count
               ? keep_format(region, "%.0f%%", 100 * row->throughputs[last].spread)
               : NOT_MEASURED;
}

static const char *overtaken_of(Region *region, const Row *row) {
    if (row->overtaken < 0)
        return NOT_MEASURED;
    return keep_format(region, "%.0f%s", row->overtaken,
                       row->overtaken >= OVERTAKINGS_MEASURED ? "+" : "");
}

Grid columns_lay_out(Region *region, const Comparison *comparison, SubjectKind kind) {
    Grid grid = {0};
    for (const Row *row = comparison->rows; row < comparison->rows + comparison->count; row++)
        if (row->kind == kind)
            *APPEND(region, grid.rows, grid.row_count) = row;
    COLUMN("", kind_headings[kind], false, row->name);
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        const char *const *heading = property_headings[kind][property];
        if (heading[0])
            COLUMN(heading[0], heading[1], false, answer_of(row, property));
    }
    if (kind == SUBJECT_SEMAPHORE || kind == SUBJECT_CONDITION)
        COLUMN("wake", "order", false, row->wake_order ? row->wake_order : NOT_MEASURED);
    if (kind != SUBJECT_CONDITION)
        COLUMN("alone", "ns", true,
               row->latency < 0 ? NOT_MEASURED : keep_format(region, "%.1f", row->latency));
    for (size_t i = 0; i < (kind == SUBJECT_CONDITION ? 1 : THREAD_COUNTS); i++)
        COLUMN(keep_format(region, "%u thr.", comparison->thread_counts[i]), "M/s", true,
               rate_of(region, row_throughput(row, comparison->thread_counts[i])));
    if (kind != SUBJECT_CONDITION) {
        COLUMN("", "spread", true, spread_of(region, row, comparison->processors));
        COLUMN("over-", "taken", true, overtaken_of(region, row));
    }
    return grid;
}

static Remark remark_on(Region *region, const Row *row, const Verdict *verdict) {
    return (Remark){keep_format(region, "%s: %s.", row->name, verdict->why),
                    verdict->replay ? keep_replay_command(region, verdict->replay) : NULL};
}

Remark *columns_remarks(Region *region, const Comparison *comparison, size_t *count) {
    Remark *remarks = NULL;
    *count = 0;
#define SAY(...) (APPEND(region, remarks, *count)->text = keep_format(region, __VA_ARGS__))
    for (const Row *row = comparison->rows; row < comparison->rows + comparison->count; row++) {
        for (const Verdict *verdict = row->verdicts; verdict < row->verdicts + PROPERTY_COUNT;
             verdict++)
            if (verdict->why)
                *APPEND(region, remarks, *count) = remark_on(region, row, verdict);
        if (row_fails_on_hardware(row))
            SAY("%s: it holds if memory is sequentially consistent, but %.0f violations of mutual "
                "exclusion "
                "were seen on the real processors. No schedule can replay those.",
                row->name, row->violations);
        if (row->problem)
            SAY("%s: %s.", row->name, row->problem);
        else if (!row->is_covered && (row->verdicts[PROPERTY_EXCLUSION].answer == ANSWER_YES ||
                                      row->verdicts[PROPERTY_PROGRESS].answer == ANSWER_YES))
            SAY("%s: not every schedule of two threads could be covered; %" PRIu64
                " were tried in all.",
                row->name, row->schedules);
    }
#undef SAY
    return remarks;
}

const char **columns_legend(Region *region, const Comparison *comparison) {
    const char **paragraphs = KEEP(region, const char *, 3);
    paragraphs[0] = keep_format(region,
                                "A yes means that exploring the real code, with sequentially "
                                "consistent memory, found no counter-example in: "
                                "every schedule of 2 threads that use it once (with at most 1 "
                                "preemption, for conditions and read-write locks); "
                                "%d sampled schedules of up to 4 threads that use it up to 3 "
                                "times; and %d in which 2 rivals try to overtake "
                                "a waiting thread %d times.",
                                SAMPLED_RUNS, 2 * OVERTAKING_RUNS, OVERTAKINGS_EXPLORED);
    paragraphs[1] = keep_format(
        region,
        "Timed on %u processor%s, %d ms for each thread count; M/s is millions of entries a "
        "second. Spread is (most - fewest) / mean entries, among as many threads as have a "
        "processor each. Overtaken counts entries ahead of a thread that is already waiting.%s",
        comparison->processors, plural(comparison->processors), CONTENDED_MILLISECONDS,
        comparison->processors == 1 ? " One processor cannot show a missing memory barrier." : "");
    return paragraphs;
}
