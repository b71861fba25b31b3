#include "formats/json_read.h"

#include "formats/json_finding.h"
#include "formats/json_graph.h"
#include "host/json_file.h"
#include "host/memory.h"
#include "host/printable.h"

#include <string.h>

static const char *const finding_lists[] = {"findings", "suppressed_findings"};

static json_t *open_report(const char *path) {
    json_t *report = json_file_read(path, "report of Jostle's");
    json_int_t format = json_integer_value(json_object_get(report, "format"));
    if (report && format > JSON_FORMAT_VERSION)
        complain("%s has format %lld, which is newer than this Jostle reads (%d)", path, format,
                 JSON_FORMAT_VERSION);
    else if (report && (format < 1 || !json_is_array(json_object_get(report, "findings"))))
        complain("%s is damaged, or is not a report of jostle run, explore or report", path);
    else
        return report;
    json_decref(report);
    return NULL;
}

static bool close_report(json_t *report, const char *path, const char *damaged) {
    if (damaged)
        complain("%s is damaged: bad or missing '%s'", path, damaged);
    json_decref(report);
    return !damaged;
}

bool json_read_baseline(Table *ids, const char *path) {
    json_t *report = open_report(path), *finding;
    if (!report)
        return false;
    JsonReader reader = {NULL, NULL};
    size_t index;
    for (size_t list = 0; list < COUNT_OF(finding_lists); list++) {
        json_array_foreach (json_read_array(&reader, report, finding_lists[list]), index, finding) {
            const char *excuse = json_text_at(finding, "suppressed_by");
            if (!excuse || strcmp(excuse, BASELINE_EXCUSE) == 0)
                table_mark(ids, json_read_hash(&reader, json_object_get(finding, "id"), "id"));
        }
    }
    return close_report(report, path, reader.damaged);
}

static void merge_findings(Merger *merger, JsonReader *reader, const json_t *list) {
    size_t index;
    const json_t *each;
    json_array_foreach (list, index, each) {
        const char *damaged;
        Finding *finding = json_read_finding(each, &damaged);
        if (damaged)
            json_read_damage(reader, damaged);
        if (damaged || (merger->ignored & flag(finding->kind)))
            finding_free(finding);
        else
            results_merge(merger->results, finding);
    }
}

static void merge_outcome(Merger *merger, JsonReader *reader, const json_t *value) {
    Results *results = merger->results;
    const json_t *output = json_object_get(value, "stdout");
    const char *end = json_text_at(value, "end");
    end = end ? end : "exit";
    if (!json_is_string(output)) {
        json_read_damage(reader, "stdout");
        return;
    }
    Outcome outcome = {.size = json_string_length(output),
                       (int)json_read_count(reader, value, "status"),
                       .count = json_read_count(reader, value, "count")};
    uint64_t key = hash_bytes(hash_text((uint64_t)outcome.status, end), json_string_value(output),
                              outcome.size);
    uintptr_t known = (uintptr_t)table_get(&merger->outcomes, key);
    if (known) {
        results->outcomes[known - 1].count += outcome.count;
        return;
    }
    outcome.output = must(region_text(&results->region, json_string_value(output), outcome.size));
    outcome.end = keep_text(&results->region, end);
    outcome.replay = json_read_text(reader, value, "replay");
    *APPEND(&results->region, results->outcomes, results->outcome_count) = outcome;
    must_succeed(table_put(&merger->outcomes, key, (void *)results->outcome_count));
}

static void merge_completeness(Merger *merger, JsonReader *reader, const json_t *report) {
    const json_t *shard = json_object_get(report, "shard");
    merger->has_gap |= !json_is_true(json_object_get(shard ? shard : report, "complete"));
    if (!shard)
        return;
    Shard own = {json_read_count(reader, shard, "index"), json_read_count(reader, shard, "count")};
    uint64_t partition = json_read_hash(reader, json_object_get(shard, "partition"), "partition");
    if (!merger->shard.count) {
        merger->shard = own;
        merger->partition = partition;
    }
    merger->has_gap |= own.count != merger->shard.count || partition != merger->partition;
    if (own.count == merger->shard.count && own.index - 1 < own.count)
        table_mark(&merger->shards, own.index);
}

bool json_merge_file(Merger *merger, const char *path) {
    json_t *report = open_report(path), *each;
    if (!report)
        return false;
    Results *results = merger->results;
    JsonReader reader = {&results->region, NULL};
    const char *command = json_text_at(report, "command");
    if (merger->files++ == 0) {
        merger->command = keep_text(&results->region, command);
        results->first_seed = json_read_count(&reader, report, "seed");
    } else if (!command || !merger->command || strcmp(command, merger->command) != 0) {
        merger->command = NULL;
    }
    results->runs += json_read_count(&reader, report, "runs");
    results->unfinished += json_read_count(&reader, report, "unfinished");
    results->status =
        results->status ? results->status : (int)json_read_count(&reader, report, "status");
    results->may_vary |= !json_is_true(json_object_get(report, "repeatable"));
    merge_completeness(merger, &reader, report);
    for (size_t list = 0; list < COUNT_OF(finding_lists); list++)
        merge_findings(merger, &reader, json_read_array(&reader, report, finding_lists[list]));
    size_t index;
    json_array_foreach (json_read_array(&reader, report, "outcomes"), index, each)
        merge_outcome(merger, &reader, each);
    json_array_foreach (json_read_array(&reader, report, "coverage"), index, each)
        coverage_add(&results->coverage,
                     &(Coverage){json_text_at(each, "module"),
                                 (uint32_t)json_read_count(&reader, each, "accesses"),
                                 (uint32_t)json_read_count(&reader, each, "watched"),
                                 json_is_true(json_object_get(each, "hooks"))});
    return close_report(report, path,
                        reader.damaged ? reader.damaged : json_read_graph(report, merger->graph));
}

uint64_t json_merge_finish(Merger *merger) {
    uint64_t missing = merger->shard.count - merger->shards.count;
    merger->results->is_complete = !merger->has_gap && !missing;
    table_clear(&merger->outcomes);
    table_clear(&merger->shards);
    return missing;
}
