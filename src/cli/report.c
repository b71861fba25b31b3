// jostle report: merges saved results, and writes them in any format.
#include "cli/arguments.h"
#include "cli/commands.h"
#include "collect/collector.h"
#include "formats/json_read.h"
#include "host/printable.h"
#include "report/text_summary.h"
#include "wire/status.h"

#include <inttypes.h>

static const char help[] =
    "usage: jostle report [OPTIONS] FILE.json...\n"
    "\n"
    "Merges the results of jostle run and jostle explore, with each bug once, and looks for\n"
    "lock cycles that only several of them together make.\n"
    "\n"
    "  --fail-on LEVEL       error, warning, note or never (warning)\n"
    "  --ignore KIND,...     leave these kinds out\n" REPORTING_HELP "\n"
    "Exit status: 66 for a finding at or above --fail-on, otherwise 0; 125 for a wrong call, or\n"
    "a file that is damaged or of a newer format.\n"
    "\n"
    "  jostle report shard-*.json --sarif out.sarif\n"
    "  jostle report tests/*.json --baseline known.json --html report.html\n";

static void print_summary(Collector *collector, size_t files, uint64_t missing_shards) {
    const Results *results = &collector->results;
    Console *console = collector_console(collector, 0);
    text_print_outcomes(console, results);
    console_print(console, STYLE_PLAIN, "jostle: ");
    text_print_counts(console, results);
    console_line(console, " in %" PRIu64 " run%s, from %zu file%s", results->runs,
                 plural(results->runs), files, plural(files));
    if (missing_shards)
        console_line(console, "  %" PRIu64 " of the shards %s missing.", missing_shards,
                     missing_shards == 1 ? "is" : "are");
    if (results->status)
        console_line(console, "  The program itself failed, with status %d.", results->status);
    if (results->is_complete)
        console_line(console, "  The search is complete.");
    fflush(console->out);
}

static int merge(Collector *collector, const Words *paths) {
    Results *results = &collector->results;
    Merger merger = {results, &collector->graph, .ignored = collector->options->ignored};
    bool are_good = true;
    for (size_t i = 0; are_good && i < paths->count; i++)
        are_good = json_merge_file(&merger, paths->items[i]);
    uint64_t missing_shards = json_merge_finish(&merger);
    if (!are_good)
        return STATUS_OWN_FAILURE;
    collector->command = merger.command;
    collector_judge_orders(collector);
    for (size_t i = 0; i < results->count; i++)
        collector_print(collector, results->findings[i], NULL);
    print_summary(collector, paths->count, missing_shards);
    collector_finish(collector, false);
    return collector->outputs.has_failed ? STATUS_OWN_FAILURE
           : collector_fails(collector)  ? STATUS_FINDINGS
                                         : 0;
}

int command_report(char **arguments) {
    static Options options;
    static Collector collector;
    Words paths;
    if (!arguments_read_with_operands(&options, FOR_REPORT, help, arguments, &paths))
        return STATUS_OWN_FAILURE;
    if (!paths.count) {
        complain("no file given; try: jostle report FILE.json");
        return STATUS_OWN_FAILURE;
    }
    int status =
        collector_open(&collector, &options, NULL) ? merge(&collector, &paths) : STATUS_OWN_FAILURE;
    collector_close(&collector);
    return status;
}
