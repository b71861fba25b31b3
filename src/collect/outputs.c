#include "collect/outputs.h"

#include "host/memory.h"
#include "host/printable.h"
#include "host/whole_file.h"
#include "wire/report_path.h"

#include <errno.h>
#include <string.h>

#define CHEAP_WRITING (20 * MILLISECOND)

Outputs outputs_for(const Options *options) {
    return (Outputs){.options = options, .console = console_on(stderr)};
}

static void note_write_failure(Outputs *outputs, const char *path, int error) {
    if (!outputs->has_failed)
        complain("cannot write %s: %s", path, strerror(error));
    outputs->has_failed = true;
}

void outputs_close_log(Outputs *outputs) {
    FILE *log = outputs->console.out;
    if (log && log != stderr && (ferror(log) | fclose(log)))
        note_write_failure(outputs, outputs->options->log, errno);
    outputs->console = console_on(stderr);
}

static void open_log(Outputs *outputs, pid_t pid, const char *mode) {
    char buffer[PATH_MAX];
    Text path = TEXT_IN(buffer);
    report_path_expand(outputs->options->log, pid, &path);
    outputs_close_log(outputs);
    FILE *log = fopen(buffer, whole_file_is_replaceable(buffer) ? mode : "ae");
    if (log)
        outputs->console = console_on(log);
    else
        note_write_failure(outputs, buffer, errno);
}

bool outputs_open(Outputs *outputs) {
    if (outputs->options->log[0] && !report_path_is_per_process(outputs->options->log))
        open_log(outputs, 0, "we");
    return !outputs->has_failed;
}

Console *outputs_console(Outputs *outputs, pid_t pid) {
    if (report_path_is_per_process(outputs->options->log))
        open_log(outputs, pid, "ae");
    outputs->console.prints_suppressions = outputs->options->prints_suppressions;
    return &outputs->console;
}

static void write_report(Outputs *outputs, Report report, ReportFormat format, bool is_final) {
    static ReportWriter *const writers[REPORT_COUNT] = {[REPORT_JSON] = write_json,
                                                        [REPORT_HTML] = write_html,
                                                        [REPORT_SARIF] = write_sarif,
                                                        [REPORT_JUNIT] = write_junit,
                                                        [REPORT_DOT] = write_dot};
    const char *pattern = outputs->options->reports[format];
    char buffer[PATH_MAX];
    Text path = TEXT_IN(buffer);
    report_path_expand(pattern, report.only, &path);
    if (!pattern[0] || (!is_final && !whole_file_is_replaceable(buffer)))
        return;
    Region region = {0};
    Builder builder;
    if (!report_path_is_per_process(pattern))
        report.only = 0;
    writers[format](&report, &region, builder_open(&builder));
    const char *bytes = builder_keep(&builder, &region);
    int error = whole_file_write(buffer, bytes, builder.size);
    if (error)
        note_write_failure(outputs, buffer, error);
    region_free(&region);
}

void outputs_write_for_now(Outputs *outputs, Report report) {
    Nanos began = clock_now();
    if (began < outputs->next_writing)
        return;
    for (ReportFormat format = 0; format < REPORT_COUNT; format++)
        write_report(outputs, report, format, false);
    Nanos cost = clock_now() - began;
    outputs->next_writing = cost > CHEAP_WRITING ? began + 10 * cost : 0;
}

void outputs_write_all(Outputs *outputs, Report report) {
    for (ReportFormat format = 0; format < REPORT_COUNT; format++) {
        write_report(outputs, report, format, true);
        if (!report_path_is_per_process(outputs->options->reports[format]))
            continue;
        Report part = report;
        for (size_t i = 0; i < report.results->count; i++) {
            part.only = report.results->findings[i]->pid;
            write_report(outputs, part, format, true);
        }
    }
}
