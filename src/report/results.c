#include "report/results.h"

#include "host/memory.h"
#include "report/identity.h"

static bool is_same_bug(const Finding *a, const Finding *b) {
    return a->cause == b->cause &&
           (a->kind == b->kind || (finding_certainty(a) && finding_certainty(b))) &&
           findings_share_a_line(a, b);
}

static void count_once(uint64_t *count, uint64_t *last_run, uint64_t run) {
    *count += *last_run != run;
    *last_run = run;
}

static void count_run(Finding *finding, uint64_t run) {
    count_once(&finding->runs, &finding->last_run, run);
    if (finding->last_run_predicted == run) {
        finding->runs_predicted--;
        finding->last_run_predicted = 0;
    }
}

static void make_id_unique(const Results *results, Finding *finding) {
    for (size_t i = 0; i < results->count; i++)
        if (results->findings[i]->id == finding->id)
            finding->id = hash_word(finding->id);
}

Addition results_add(Results *results, Finding **added) {
    Finding *finding = *added;
    identify(finding);
    Finding **entry = results->findings;
    while (entry < results->findings + results->count && !is_same_bug(*entry, finding))
        entry++;
    if (entry == results->findings + results->count) {
        make_id_unique(results, finding);
        finding->excuse = excuse_for(&results->excuses, finding);
        *APPEND(&results->region, results->findings, results->count) = finding;
        count_run(finding, results->runs);
        return ADDED_NEW;
    }
    Finding *known = *entry;
    bool is_surer = finding_certainty(finding) > finding_certainty(known);
    if (is_surer)
        make_id_unique(results, finding);
    else if (finding->kind == known->kind)
        finding->id = known->id;
    finding->excuse = excuse_for(&results->excuses, finding);
    // A suppression may name a caller, and the same bug then counts when it comes from another.
    if (is_surer || (known->excuse && !finding->excuse)) {
        finding->runs_predicted = known->runs + known->runs_predicted;
        finding->last_run_predicted = max_u64(known->last_run, known->last_run_predicted);
        count_run(finding, results->runs);
        Addition addition = known->excuse ? ADDED_NEW : ADDED_REPLACING;
        finding_free(known);
        *entry = finding;
        return addition;
    }
    if (finding_certainty(finding) == finding_certainty(known))
        count_run(known, results->runs);
    else if (known->last_run != results->runs)
        count_once(&known->runs_predicted, &known->last_run_predicted, results->runs);
    known->level = (Level)max_u64(known->level, finding->level);
    finding_free(finding);
    *added = known;
    return ADDED_KNOWN;
}

static Finding **merged_entry(const Results *results, uint64_t key) {
    uintptr_t index = (uintptr_t)table_get(&results->merged, key);
    return index ? &results->findings[index - 1] : NULL;
}

void results_merge(Results *results, Finding *finding) {
    uint64_t cycle_key =
        finding_certainty(finding) && finding->cause ? finding->cause : finding->id;
    Finding **entry = merged_entry(results, finding->id),
            **rival = merged_entry(results, cycle_key);
    if (!entry && rival && (*rival)->kind != finding->kind)
        entry = rival;
    const char *excuse = excuse_for(&results->excuses, finding);
    finding->excuse = excuse ? excuse : finding->excuse;
    bool is_new = !entry;
    if (is_new)
        entry = APPEND(&results->region, results->findings, results->count);
    void *index = (void *)(uintptr_t)(entry - results->findings + 1);
    must_succeed(table_put(&results->merged, finding->id, index) &&
                 table_put(&results->merged, cycle_key, index));
    Finding *known = is_new ? NULL : *entry;
    bool is_better =
        !known ||
        finding->level + finding_certainty(finding) > known->level + finding_certainty(known) ||
        (known->excuse && !finding->excuse);
    Finding *kept = *entry = is_better ? finding : known, *other = is_better ? known : finding;
    if (other) {
        *(other->kind == kept->kind ? &kept->runs : &kept->runs_predicted) += other->runs;
        finding_free(other);
    }
}

Finding *results_find(const Results *results, const Finding *finding) {
    for (size_t i = 0; i < results->count; i++)
        if (is_same_bug(results->findings[i], finding))
            return results->findings[i];
    return NULL;
}

void results_count_again(const Results *results, Finding *entry) {
    count_run(entry, results->runs);
}

void results_remove(Results *results, size_t index) {
    finding_free(results->findings[index]);
    for (results->count--; index < results->count; index++)
        results->findings[index] = results->findings[index + 1];
}

size_t results_count_at(const Results *results, Level level) {
    size_t count = 0;
    for (size_t i = 0; i < results->count; i++)
        count += results->findings[i]->level == level && !results->findings[i]->excuse;
    return count;
}

size_t results_count_standing(const Results *results) {
    size_t count = 0;
    for (size_t i = 0; i < results->count; i++)
        count += !results->findings[i]->excuse;
    return count;
}

bool results_reach(const Results *results, Level threshold) {
    for (size_t i = 0; i < results->count; i++)
        if (results->findings[i]->level >= threshold && !results->findings[i]->excuse)
            return true;
    return false;
}

void results_free(Results *results) {
    for (size_t i = 0; i < results->count; i++)
        finding_free(results->findings[i]);
    table_clear(&results->merged);
    table_clear(&results->excuses.baseline);
    region_free(&results->excuses.suppressions.region);
    region_free(&results->coverage.region);
    region_free(&results->region);
}
