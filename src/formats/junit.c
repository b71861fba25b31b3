// JUnit XML: a test case for each finding, and one for the command itself.
#include "formats/report.h"
#include "host/markup.h"
#include "host/memory.h"
#include "report/text_finding.h"

#include <inttypes.h>

static bool fails(const Report *report, const Finding *finding) {
    return !finding->excuse && finding->level >= report->fail_on;
}

static const char *text_of(Region *region, const Report *report, const Finding *finding) {
    Builder builder;
    Console console = {.out = builder_open(&builder)};
    text_print_finding(&console, finding, report->command, NULL);
    const char *text = builder_keep(&builder, region);
    return MARKUP(finding->output
                      ? keep_format(region, "%sThe failing run prints:\n%s", text, finding->output)
                      : text);
}

static void write_case(const Report *report, Region *region, FILE *out, const Finding *finding) {
    const char *kind = kind_names[finding->kind], *message = MARKUP(finding->message);
    const SourceFrame *site = finding_site(finding);
    fprintf(out, "    <testcase classname=\"jostle.%s\" name=\"%s [%016" PRIx64 "]\"", kind,
            message, finding->id);
    if (site && site->line)
        fprintf(out, " file=\"%s\" line=\"%u\"",
                MARKUP(site->relative_path ? site->relative_path : site->path), site->line);
    if (finding->excuse)
        fprintf(out, ">\n      <skipped message=\"known: %s\"/>\n", MARKUP(finding->excuse));
    else if (fails(report, finding))
        fprintf(out, ">\n      <failure type=\"%s\" message=\"%s\">%s</failure>\n", kind, message,
                text_of(region, report, finding));
    else
        fprintf(out, ">\n      <system-out>%s</system-out>\n", text_of(region, report, finding));
    fputs("    </testcase>\n", out);
}

void write_junit(const Report *report, Region *region, FILE *out) {
    const Results *results = report->results;
    size_t tests = 0, failures = 0, skipped = 0;
    for (size_t i = 0; i < results->count; i++) {
        const Finding *finding = results->findings[i];
        if (!report_tells(report, finding))
            continue;
        tests++;
        failures += fails(report, finding);
        skipped += finding->excuse != NULL;
    }
    // A failing finding says enough about the command.
    bool tells_command = !failures;
    const char *counts =
        keep_format(region, "tests=\"%zu\" failures=\"%zu\" errors=\"0\"", tests + tells_command,
                    failures + (tells_command && results->status));
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"jostle\" %s>\n"
            "  <testsuite name=\"jostle\" %s skipped=\"%zu\">\n"
            "    <properties><property name=\"jostle-format\" value=\"%d\"/></properties>\n",
            counts, counts, skipped, FORMAT_VERSION);
    for (size_t i = 0; i < results->count; i++)
        if (report_tells(report, results->findings[i]))
            write_case(report, region, out, results->findings[i]);
    if (tells_command)
        fprintf(out, "    <testcase classname=\"jostle\" name=\"%s\">%s</testcase>\n",
                MARKUP(report->command ? report->command : "merged results"),
                results->status
                    ? keep_format(
                          region,
                          "<failure type=\"status\" message=\"the program ended with status %d\"/>",
                          results->status)
                    : "");
    fputs("  </testsuite>\n</testsuites>\n", out);
}
