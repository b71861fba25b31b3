#include "explore/harvest.h"

#include "explore/shrink.h"
#include "explore/timeline.h"
#include "host/memory.h"

#include <inttypes.h>
#include <string.h>
#include <sys/wait.h>

enum {
    MOST_OUTCOMES = 1000,
    MOST_OUTCOME_BYTES = 64 << 20,
    KNOWN_RECORDS_KEPT = 1 << 16,
    CONFIRMATION_TRIES = 2,
    LONG_RUN = 100000,
    OUTPUT_IN_A_FINDING = 4096
};

typedef struct {
    Exploration *exploration;
    const Trial *trial;
    Harvest result;
    Kind ending_kind; // of the last failure, or KIND_COUNT
} Harvester;

static const char did_not_repeat[] = "The same schedule did not fail again, so something outside "
                                     "Jostle's control takes part, and a replay may not repeat it.";

static Results *results_of(const Exploration *exploration) {
    return &exploration->collector->results;
}

static void remember(Exploration *exploration, const Record *record, const Finding *entry) {
    const Results *results = results_of(exploration);
    uintptr_t index = 0;
    while (results->findings[index] != entry)
        index++;
    if (exploration->known_records.count >= KNOWN_RECORDS_KEPT)
        table_clear(&exploration->known_records);
    must_succeed(
        table_put(&exploration->known_records, judge_record_key(record), (void *)(index + 1)));
}

static Finding *known_entry(const Exploration *exploration, const Record *record) {
    uintptr_t index = (uintptr_t)table_get(&exploration->known_records, judge_record_key(record));
    return index ? results_of(exploration)->findings[index - 1] : NULL;
}

// Runs the same plan alone and without haste. Returns that trial if it fails in the same way.
static Trial *confirm(Exploration *exploration, const Trial *trial, const Finding *failure) {
    Plan plan = trial->plan;
    plan.is_patient = plan.looks_twice = true;
    for (int tries = failure->kind == KIND_TIMEOUT ? 1 : CONFIRMATION_TRIES; tries > 0; tries--) {
        Trial *again =
            pool_run_alone(&exploration->pool, trial_new(plan, script_copy(&trial->script)));
        Finding *same = again ? judge_failure(&exploration->judge, again, failure) : NULL;
        if (same) {
            finding_free(same);
            return again;
        }
        trial_free(again);
    }
    return NULL;
}

// The end of each stream says most.
static const char *output_of(Region *region, const Trial *trial) {
    const Bytes *streams[] = {&trial->output, &trial->errors};
    const char *text = NULL;
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        size_t skipped = streams[i]->size - min_u64(streams[i]->size, OUTPUT_IN_A_FINDING);
        if (streams[i]->size)
            text = keep_format(region, "%s%s%s", text ? text : "", skipped ? "..." : "",
                               streams[i]->data + skipped);
    }
    return text;
}

static void report(Exploration *exploration, Finding **finding, const Trial *trial, size_t key_turn,
                   const char *remark) {
    Collector *collector = exploration->collector;
    results_add(&collector->results, finding);
    exploration->outside |= trial->outside;
    char label[64];
    snprintf(label, sizeof label, "%s-%08" PRIx64, kind_names[(*finding)->kind],
             (*finding)->id >> 32);
    (*finding)->output = output_of(&(*finding)->region, trial);
    (*finding)->replay = archive_save(&exploration->archive, trial, *finding, key_turn, label);
    Console *console = collector_console(collector, collector->run.top_pid);
    console_clear_status(console);
    if (trial->output.size || trial->errors.size) {
        console_line(console, "jostle: run %" PRIu64 " failed; the failing schedule prints:",
                     collector->results.runs);
        archive_show_output(trial, true);
        console_end_line(console);
    }
    collector_print(collector, *finding, remark);
    (*finding)->was_printed = true;
}

// Takes the trial and the finding, and returns the entry for it.
static Finding *explain(Exploration *exploration, Trial *trial, Finding *failure) {
    Shrunk shrunk = {trial, NO_KEY_TURN, 0};
    if (failure->kind != KIND_TIMEOUT)
        shrunk = shrink(&exploration->pool, &exploration->judge, trial, failure);
    trial = shrunk.trial;
    exploration->shrink_runs += shrunk.runs;
    Trial *exact = failure->kind == KIND_TIMEOUT
                       ? NULL
                       : pool_run_alone(&exploration->pool,
                                        archive_exact_trial(trial_script(trial), trial->step_count,
                                                            &trial->plan));
    Finding *finding = exact ? judge_failure(&exploration->judge, exact, failure) : NULL;
    bool repeats = finding || failure->kind == KIND_TIMEOUT || pool_must_stop(&exploration->pool);
    if (finding)
        timeline_attach(finding, exact, shrunk.key_turn);
    else
        finding = judge_failure(&exploration->judge, trial, failure);
    finding_free(failure);
    const char *remark = !repeats         ? did_not_repeat
                         : trial->outside ? "Something outside Jostle's control takes part in this "
                                            "run, so a replay may not repeat it."
                                          : NULL;
    report(exploration, &finding, exact && finding->timeline.owner ? exact : trial, shrunk.key_turn,
           remark);
    trial_free(exact);
    trial_free(trial);
    return finding;
}

static Finding *take_failure(Harvester *harvester, Finding *failure) {
    Exploration *exploration = harvester->exploration;
    const Trial *trial = harvester->trial;
    // Counted steps do not depend on the machine, and take long to count again.
    if (failure->reason == REASON_ENDLESS && trial->was_alone && !trial->outside &&
        trial->step_count > LONG_RUN) {
        report(exploration, &failure, trial, NO_KEY_TURN, NULL);
        return failure;
    }
    Trial *confirmed = confirm(exploration, trial, failure);
    if (confirmed)
        return explain(exploration, confirmed, failure);
    // Nothing can have misled a run that was alone and patient, so its failure is real.
    bool is_real = trial->was_alone && trial->plan.is_patient && failure->kind != KIND_TIMEOUT &&
                   failure->kind != KIND_LIVELOCK;
    if (is_real || (pool_must_stop(&exploration->pool) && failure->kind != KIND_TIMEOUT &&
                    failure->kind != KIND_BAD_RESULT)) {
        report(
            exploration, &failure, trial, NO_KEY_TURN,
            is_real && !pool_must_stop(&exploration->pool)
                ? did_not_repeat
                : "The search was interrupted before this failure could be confirmed and shrunk.");
        return failure;
    }
    exploration->unconfirmed++;
    harvester->result = harvester->result == HARVEST_PASSED ? HARVEST_DOUBTFUL : harvester->result;
    finding_free(failure);
    return NULL;
}

static bool is_reported(const Finding *entry, const Finding *finding) {
    return entry && !entry->excuse && entry->kind == finding->kind &&
           entry->level >= finding->level;
}

static bool is_told(const Finding *entry) {
    return entry->level > LEVEL_NOTE || entry->replay;
}

static void take_record(void *context, const Record *record, bool is_failure) {
    Harvester *harvester = context;
    Exploration *exploration = harvester->exploration;
    Results *results = results_of(exploration);
    Kind kind = reason_wordings[record->finding.reason].kind;
    Finding *entry = known_entry(exploration, record);
    if (entry && (!is_failure || is_told(entry))) {
        if (entry->kind == kind)
            results_count_again(results, entry);
    } else {
        entry = judge_finding(&exploration->judge, harvester->trial, record, is_failure);
        if (is_failure && !is_reported(results_find(results, entry), entry))
            entry = take_failure(harvester, entry);
        else
            results_add(results, &entry);
        if (entry)
            remember(exploration, record, entry);
    }
    if (is_failure && entry) {
        harvester->result = HARVEST_FAILED;
        harvester->ending_kind = kind;
    }
}

static const char *end_of(const Trial *trial, Kind ending_kind) {
    if (trial->ending == END_STEP_LIMIT || trial->ending == END_STUCK)
        return trial->ending == END_STUCK ? "stuck" : "step-limit";
    if ((trial->ending == END_FINDING || trial->timed_out) && ending_kind != KIND_COUNT)
        return kind_names[ending_kind];
    return WIFSIGNALED(trial->wait_status) ? "signal" : "exit";
}

static void take_outcome(Exploration *exploration, const Trial *trial, Kind ending_kind) {
    static size_t bytes_kept;
    Results *results = results_of(exploration);
    Outcome outcome = {.size = trial->output.size,
                       .status = trial_status(trial),
                       .end = end_of(trial, ending_kind),
                       .count = 1};
    uint64_t key = hash_bytes(hash_text((uint64_t)outcome.status, outcome.end), trial->output.data,
                              outcome.size);
    uintptr_t known = (uintptr_t)table_get(&exploration->outcomes, key);
    if (known) {
        results->outcomes[known - 1].count++;
    } else if (results->outcome_count == MOST_OUTCOMES ||
               (bytes_kept += outcome.size) > MOST_OUTCOME_BYTES) {
        exploration->outcomes_left_out++;
    } else {
        outcome.output = must(region_text(&results->region, trial->output.data, outcome.size));
        outcome.replay =
            archive_save(&exploration->archive, trial, NULL, NO_KEY_TURN,
                         keep_format(&results->region, "outcome-%08" PRIx64, key >> 32));
        *APPEND(&results->region, results->outcomes, results->outcome_count) = outcome;
        must_succeed(
            table_put(&exploration->outcomes, key, (void *)(uintptr_t)results->outcome_count));
    }
}

static void find_new_failure(void *context, const Record *record, bool is_failure) {
    Harvester *harvester = context;
    const Finding *entry = is_failure ? known_entry(harvester->exploration, record) : NULL;
    if (is_failure && !(entry && is_told(entry)))
        harvester->result = HARVEST_FAILED;
}

bool harvest_needs_pool(Exploration *exploration, const Trial *trial) {
    Harvester harvester = {.exploration = exploration};
    judge_each_record(&exploration->judge, trial, find_new_failure, &harvester);
    return harvester.result == HARVEST_FAILED;
}

void harvest_asides(Collector *collector, const Trial *trial) {
    Record record;
    for (size_t offset = 0; trial_next_record(trial, &offset, &record);
         region_free(&record.region)) {
        // All the schedules count as one process, since the search itself tests their cycles.
        collector_take_orders(collector, &record, 0);
        if (record.type == RECORD_COVERAGE)
            coverage_add(&collector->results.coverage, &record.coverage);
    }
}

Harvest harvest(Exploration *exploration, const Trial *trial) {
    harvest_asides(exploration->collector, trial);
    Harvester harvester = {exploration, trial, HARVEST_PASSED, KIND_COUNT};
    judge_each_record(&exploration->judge, trial, take_record, &harvester);
    if (harvester.result == HARVEST_DOUBTFUL)
        return harvester.result;
    exploration->collector->results.unfinished += trial->ending == END_STEP_LIMIT;
    exploration->stuck_runs += trial->ending == END_STUCK;
    exploration->outside |= trial->outside;
    if (exploration->options->explore.outcomes && trial->ending != END_COVERED &&
        trial->ending != END_DIVERGED)
        take_outcome(exploration, trial, harvester.ending_kind);
    return harvester.result;
}

static bool names_object(const Finding *finding, const NamedObject *object) {
    for (size_t i = 0; i < finding->object_count; i++)
        if (strcmp(finding->objects[i].key, object->key) == 0)
            return true;
    return false;
}

static bool came_true(const Results *results, const Finding *prediction) {
    // A potential lost signal names its mutex too, which the real one need not.
    size_t count = prediction->kind == KIND_POTENTIAL_LOST_SIGNAL ? 1 : prediction->object_count;
    for (size_t i = 0; i < results->count; i++) {
        const Finding *real = results->findings[i];
        bool matches = real->level == LEVEL_ERROR &&
                       (real->kind == KIND_DEADLOCK || real->kind == KIND_LOST_SIGNAL);
        for (size_t j = 0; matches && j < count; j++)
            matches = names_object(real, &prediction->objects[j]);
        if (matches)
            return true;
    }
    return false;
}

void harvest_print_notes(Exploration *exploration) {
    Collector *collector = exploration->collector;
    Results *results = &collector->results;
    for (size_t i = 0; i < results->count; i++) {
        Finding *finding = results->findings[i];
        finding->pid = collector->run.top_pid; // one report, whatever %p
        bool is_prediction =
            kind_is_prediction(finding->kind) && finding->reason != REASON_ORDER_DECLARED;
        // What one run could not judge has now been put to the test.
        bool was_only_a_doubt = reason_wordings[finding->reason].level == LEVEL_NOTE;
        if (is_prediction && (was_only_a_doubt || came_true(results, finding)))
            results_remove(results, i--);
        else if (!finding->was_printed)
            collector_print(
                collector, finding,
                is_prediction
                    ? "This is only a prediction: no schedule that was tried made it happen."
                    : NULL);
    }
}
