#include "collect/collector.h"

#include "formats/json_read.h"
#include "host/memory.h"
#include "order/cycles.h"
#include "order/intake.h"
#include "report/identity.h"
#include "report/text_finding.h"
#include "report/text_summary.h"

#include <string.h>

// What all the processes of a run may spend on delays before they have earned any.
#define SHARED_ALLOWANCE (60 * MILLISECOND)
enum {
    SHARED_DELAY_PERCENT = 12
};

Console *collector_console(Collector *collector, pid_t pid) {
    return outputs_console(&collector->outputs, pid);
}

static bool read_named_files(Collector *collector) {
    const Options *options = collector->options;
    Excuses *excuses = &collector->results.excuses;
    bool are_good = true;
    for (size_t i = 0; are_good && i < options->suppressions.count; i++)
        are_good = suppressions_read(&excuses->suppressions, options->suppressions.items[i]);
    for (size_t i = 0; are_good && i < options->baselines.count; i++)
        are_good = json_read_baseline(&excuses->baseline, options->baselines.items[i]);
    for (size_t i = 0; are_good && i < options->orders.count; i++)
        are_good = hierarchy_read(&collector->hierarchy, options->orders.items[i]);
    return are_good;
}

bool collector_open(Collector *collector, const Options *options, const char *command) {
    *collector = (Collector){.options = options, .command = command};
    collector->results.shard = options->shard;
    collector->outputs = outputs_for(options);
    return read_named_files(collector) && outputs_open(&collector->outputs);
}

void collector_begin_run(Collector *collector, uint64_t seed, pid_t top_pid) {
    collector->run = (RunState){.seed = seed, .top_pid = top_pid, .began = clock_now()};
    if (collector->results.runs++ == 0)
        collector->results.first_seed = seed;
}

static Report report_on(const Collector *collector, pid_t pid) {
    return (Report){&collector->results, &collector->graph, collector->command,
                    collector->options->fail_on, pid};
}

void collector_print(Collector *collector, const Finding *finding, const char *remark) {
    if (!finding->excuse)
        text_print_finding(collector_console(collector, finding->pid), finding, collector->command,
                           remark);
}

static bool is_child_crash(const Finding *finding) {
    return finding->kind == KIND_CRASH && finding->in_child;
}

static const char *remark_on(const Collector *collector, Finding *finding, Addition addition,
                             bool is_last) {
    if (is_child_crash(finding))
        return "This is a child process, so it becomes an error only if the command fails.";
    if (is_last && finding->kind != KIND_CRASH &&
        collector->options->on_deadlock == ON_DEADLOCK_STOP)
        return keep_format(&finding->region, "The process is stopped. Inspect it with: gdb -p %d",
                           finding->pid);
    return addition == ADDED_REPLACING ? "This replaces the earlier report on these locks." : NULL;
}

static void take_finding(Collector *collector, const Record *record) {
    if (collector->options->ignored & flag(reason_wordings[record->finding.reason].kind))
        return;
    Finding *finding = finding_from_record(record);
    finding->seed = collector->run.seed;
    finding->in_child = finding->pid != collector->run.top_pid;
    if (is_child_crash(finding))
        finding->level = LEVEL_NOTE;
    Addition addition = results_add(&collector->results, &finding);
    if (addition == ADDED_KNOWN)
        return;
    collector_print(collector, finding,
                    remark_on(collector, finding, addition, record->type == RECORD_LAST_WORD));
    outputs_write_for_now(&collector->outputs, report_on(collector, finding->pid));
}

// `jostle report` prints only once everything is merged.
static void take_derived(void *context, Finding *finding) {
    Collector *collector = context;
    finding->seed = collector->results.first_seed;
    finding->pid = collector->run.top_pid;
    if (collector->options->ignored & flag(finding->kind)) {
        finding_free(finding);
    } else if (collector->options->purpose == FOR_REPORT) {
        identify(finding);
        results_merge(&collector->results, finding);
    } else if (results_add(&collector->results, &finding) != ADDED_KNOWN) {
        collector_print(collector, finding, NULL);
        finding->was_printed = true;
    }
}

static void judge_new_edges(Collector *collector) {
    while (collector->edges_judged < collector->graph.edge_count) {
        Finding *finding = hierarchy_judge(&collector->hierarchy,
                                           collector->graph.edges[collector->edges_judged++]);
        if (finding)
            take_derived(collector, finding);
    }
}

void collector_take_orders(Collector *collector, const Record *record, uint64_t process) {
    intake_record(&collector->graph, record, process);
    judge_new_edges(collector);
}

void collector_judge_orders(Collector *collector) {
    judge_new_edges(collector);
    lock_graph_settle(&collector->graph);
    cycles_across_processes(&collector->graph, take_derived, collector);
}

Reply collector_take(Collector *collector, const Record *record) {
    RunState *run = &collector->run;
    bool from_top = (pid_t)record->pid == run->top_pid;
    bool ends_process = record->type == RECORD_END || record->type == RECORD_LAST_WORD;
    // The same process id may come again, and after an exec it is another program.
    collector_take_orders(
        collector, record,
        hash_text(hash_pair(run->began, record->pid), record->program ? record->program : ""));
    if (record->type == RECORD_FINDING || record->type == RECORD_LAST_WORD)
        take_finding(collector, record);
    if (record->type == RECORD_COVERAGE)
        coverage_add(&collector->results.coverage, &record->coverage);
    run->was_entered |= from_top && record->type != RECORD_FINDING;
    run->has_ended |= from_top && ends_process;
    run->end_is_known |=
        from_top && (record->type == RECORD_LAST_WORD || record->type == RECORD_KILLED);
    run->delay_spent += record->tally.delay;
    Tally *tally = &collector->results.tally;
    tally->threads += record->tally.threads;
    tally->started_threads |= record->tally.threads > 1;
    tally->objects += record->tally.objects;
    tally->faults += record->tally.faults;
    tally->forgot_accesses += record->tally.forgot_accesses;
    Nanos earned = SHARED_ALLOWANCE + (clock_now() - run->began) / 100 * SHARED_DELAY_PERCENT;
    return (Reply){earned - min_u64(earned, run->delay_spent), .fails = collector_fails(collector)};
}

void collector_end_run(Collector *collector, bool command_failed) {
    const Results *results = &collector->results;
    for (size_t i = 0; command_failed && i < results->count; i++) {
        Finding *finding = results->findings[i];
        if (!is_child_crash(finding) || finding->excuse || finding->last_run != results->runs ||
            finding->level == LEVEL_ERROR)
            continue;
        finding->level = LEVEL_ERROR;
        Console *console = collector_console(collector, finding->pid);
        console_print(console, STYLE_ERROR, "error: ");
        console_line(console, "the command failed, so this counts: in process %d (%s), %s",
                     finding->pid, path_base_name(finding->program), finding->message);
    }
}

static bool is_covered(const CoverageList *coverage, const char *name, size_t length) {
    for (size_t i = 0; i < coverage->count; i++) {
        size_t own_length;
        const char *own = options_library_name(coverage->modules[i].module, &own_length);
        if (own_length == length && memcmp(own, name, length) == 0)
            return true;
    }
    return false;
}

void collector_check_watches(Collector *collector, const char *program) {
    const CoverageList *coverage = &collector->results.coverage;
    for (const char *name = collector->options->watch; coverage->count && *name;
         name = strchr(name, ',') + 1) {
        Record record = {.type = RECORD_FINDING,
                         .pid = (uint32_t)collector->run.top_pid,
                         .program = program,
                         .finding = {.reason = REASON_UNWATCHED_NAME}};
        record.finding.detail = must(region_text(&record.region, name, strcspn(name, ",")));
        if (!is_covered(coverage, name, strlen(record.finding.detail)))
            take_finding(collector, &record);
        region_free(&record.region);
    }
}

static void print_unused(Collector *collector) {
    Console *console = collector_console(collector, collector->run.top_pid);
    text_print_unused_suppressions(console, &collector->results);
    for (size_t i = 0; i < collector->hierarchy.count; i++) {
        const Rung *rung = collector->hierarchy.rungs[i];
        if (!rung->was_seen)
            console_line(console,
                         "  No lock that was nested with another is called '%s', as %s has it.",
                         rung->pattern, rung->where);
    }
    fflush(console->out);
}

void collector_finish(Collector *collector, bool with_summary) {
    const Results *results = &collector->results;
    outputs_write_all(&collector->outputs, report_on(collector, collector->run.top_pid));
    if (with_summary)
        text_print_summary(collector_console(collector, collector->run.top_pid), results);
    if (collector->graph.is_partial)
        console_paragraph(
            collector_console(collector, collector->run.top_pid), "  ",
            "A process had too many lock orders to record. It checked the rest itself, but they "
            "are not in the graph, nor compared with --order or other processes.");
    if (results->excuses.suppressions.count || collector->hierarchy.count)
        print_unused(collector);
    outputs_close_log(&collector->outputs);
}

bool collector_fails(const Collector *collector) {
    return results_reach(&collector->results, collector->options->fail_on);
}

void collector_close(Collector *collector) {
    outputs_close_log(&collector->outputs);
    results_free(&collector->results);
    hierarchy_free(&collector->hierarchy);
    lock_graph_free(&collector->graph);
}
