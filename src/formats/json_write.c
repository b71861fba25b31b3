// Jostle's own report, which `jostle report` and --baseline read back.
#include "formats/json_finding.h"
#include "formats/json_graph.h"
#include "formats/report.h"
#include "host/json_file.h"
#include "host/memory.h"
#include "host/printable.h"

static void add_outcome(Region *region, json_t *entry, const Outcome *outcome) {
    size_t size = outcome->size;
    const char *output = keep_bytes_as_utf8(region, outcome->output, &size);
    json_put(entry, "stdout", json_stringn(output, size));
    json_put(entry, "status", json_count((uint64_t)outcome->status));
    json_put(entry, "end", json_text(outcome->end));
    json_put(entry, "count", json_count(outcome->count));
    json_put(entry, "replay", json_text(outcome->replay));
}

static void add_coverage(json_t *entry, const Coverage *coverage) {
    json_put(entry, "module", json_text(coverage->module));
    json_put(entry, "hooks", json_boolean(coverage->has_hooks));
    json_put(entry, "accesses", json_count(coverage->accesses));
    json_put(entry, "watched", json_count(coverage->watched));
}

static void add_shard(json_t *entry, const Results *results) {
    json_put(entry, "index", json_count(results->shard.index + 1));
    json_put(entry, "count", json_count(results->shard.count));
    json_put(entry, "complete", json_boolean(results->is_complete));
    json_put(entry, "partition", json_from_hash(results->partition));
}

void write_json(const Report *report, Region *region, FILE *out) {
    const Results *results = report->results;
    json_t *top = must(json_object()), *known = must(json_array());
    json_put(top, "format", json_count(JSON_FORMAT_VERSION));
    json_put(top, "command", json_text(report->command));
    json_put(top, "runs", json_count(results->runs));
    json_put(top, "unfinished", json_count(results->unfinished));
    json_put(top, "seed", json_count(results->first_seed));
    json_put(top, "status", json_count((uint64_t)results->status));
    json_put(top, "complete", json_boolean(results->is_complete && results->shard.count <= 1));
    json_put(top, "repeatable", json_boolean(!results->may_vary));
    if (results->shard.count > 1)
        add_shard(json_put(top, "shard", json_object()), results);
    json_t *suppressed = json_put(top, "suppressed", json_count(0)),
           *findings = json_put_array(top, "findings");
    for (size_t i = 0; i < results->count; i++)
        if (report_tells(report, results->findings[i]))
            json_add(results->findings[i]->excuse ? known : findings,
                     json_from_finding(results->findings[i]));
    json_integer_set(suppressed,
                     (json_int_t)json_array_size(json_put(top, "suppressed_findings", known)));
    json_t *coverage = json_put_array(top, "coverage"), *outcomes = json_put_array(top, "outcomes");
    for (size_t i = 0; i < results->coverage.count; i++)
        add_coverage(json_add(coverage, json_object()), &results->coverage.modules[i]);
    for (size_t i = 0; i < results->outcome_count; i++)
        add_outcome(region, json_add(outcomes, json_object()), &results->outcomes[i]);
    json_put_graph(top, report->graph);
    json_print(out, top, 0);
    json_decref(top);
}
