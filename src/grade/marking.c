#include "grade/marking.h"

#include "formats/html_page.h"
#include "formats/json_finding.h"
#include "host/memory.h"
#include "host/whole_file.h"
#include "report/text_finding.h"
#include "wire/status.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_NOTES = 3
};

Mark mark_excess(Region *region, const char *who, Excess excess, Limits limits) {
    if (excess == OVER_MEMORY)
        return (Mark){MARK_FAILED,
                      keep_format(region, "%s used more than %" PRIu64 " MB of memory", who,
                                  limits.memory_megabytes),
                      .bug = "too much memory"};
    if (excess == OVER_PROCESSES)
        return (Mark){MARK_FAILED,
                      keep_format(region, "%s had more than %" PRIu64 " processes at once", who,
                                  limits.processes),
                      .bug = "too many processes"};
    return (Mark){
        MARK_FAILED,
        keep_format(region, "%s did not finish in %" PRIu64 " s", who, limits.time / SECOND),
        .bug = "does not finish"};
}

// The program could have put anything in its place.
static char *read_plain_file(Region *region, const char *path) {
    struct stat file;
    size_t size;
    return lstat(path, &file) == 0 && S_ISREG(file.st_mode) ? whole_file_read(region, path, &size)
                                                            : NULL;
}

static bool is_bad_status(const Finding *finding, const char *opening) {
    return finding->reason == REASON_BAD_STATUS && finding->detail &&
           text_starts_with(finding->detail, opening);
}

// In words that leave out each student's own names.
static const char *bug_of(Region *region, const Finding *finding) {
    switch (finding->reason) {
    case REASON_BAD_OUTPUT:
        return "wrong output";
    case REASON_BAD_STATUS:
        return is_bad_status(finding, DETAIL_WROTE_TOO_MUCH) ? "too much output"
                                                             : "wrong exit status";
    case REASON_STUCK_CYCLE:
        return "deadlock: locks taken in opposite orders";
    case REASON_STUCK_ALL:
        return "deadlock: every thread waits";
    default:
        if (finding->kind == KIND_TIMEOUT)
            return "does not finish";
        return finding->kind == KIND_DEADLOCK || finding->kind == KIND_MISUSE
                   ? keep_format(region, "%s: %s", kind_names[finding->kind],
                                 reason_wordings[finding->reason].name)
                   : kind_names[finding->kind];
    }
}

static const char *hint_for(const Finding *finding) {
    if (is_bad_status(finding, DETAIL_EXITED))
        return "The status is what `int main` returns or `exit` is given. With `void main` it is "
               "left to chance.";
    return finding->kind == KIND_TIMEOUT
               ? "A program that is only long, or that waits for a real alarm, needs a higher "
                 "`timeout` or `max-steps` in the spec."
               : NULL;
}

static void tell(Region *region, FILE *text, FILE *html, const Finding *finding,
                 const char *remark) {
    Console console = {.out = text};
    text_print_finding(&console, finding, NULL, remark);
    html_write_finding(region, html, finding);
    if (remark)
        fprintf(html, "<p>%s</p>\n", remark);
    if (!finding->output)
        return;
    console_line(&console, "  The failing run prints:");
    console_lines(&console, "    ", finding->output);
    console_end_line(&console);
}

// Only a finding that failed a run has a replay.
static void weigh(Region *region, Mark *mark, const json_t *findings, const char *replay_name) {
    Builder text, html;
    builder_open(&text);
    builder_open(&html);
    size_t index, notes = 0;
    const json_t *each;
    json_array_foreach (findings, index, each) {
        const char *damaged;
        Finding *finding = json_read_finding(each, &damaged);
        if (!damaged && finding->replay && mark->verdict != MARK_FAILED) {
            *mark = (Mark){
                MARK_FAILED, keep_text(region, finding->message), bug_of(region, finding),
                .replay = read_plain_file(region, finding->replay), .may_vary = mark->may_vary};
            finding->replay = mark->replay ? replay_name : NULL;
            tell(region, text.stream, html.stream, finding, hint_for(finding));
        } else if (damaged || (finding->kind == KIND_UNWATCHED &&
                               finding->reason != REASON_UNWATCHED_CYCLES)) {
            if (mark->verdict == MARK_PASSED)
                *mark = (Mark){MARK_NOT_GRADED,
                               .reason = damaged ? "Jostle's report is damaged"
                                                 : keep_text(region, finding->message)};
        } else if (!finding->replay && notes++ < MOST_NOTES) {
            tell(region, text.stream, html.stream, finding, "This costs no points.");
        }
        finding_free(finding);
    }
    mark->text = builder_keep(&text, region);
    mark->html = builder_keep(&html, region);
}

static const char *complaint_in(Region *region, const StepEnd *end) {
    const char *line = end->output;
    return text_skip(&line, "jostle: ")
               ? keep_format(region, "%.*s", (int)strcspn(line, "\n"), line)
               : keep_format(region, "Jostle ended with status %d", end->status);
}

Mark mark_search(Region *region, const StepEnd *end, const char *report_path,
                 const char *replay_name) {
    const char *text = end->status == 0 || end->status == STATUS_FINDINGS
                           ? read_plain_file(region, report_path)
                           : NULL;
    json_t *report = text ? json_loads(text, JSON_ALLOW_NUL, NULL) : NULL;
    json_int_t runs = json_integer_value(json_object_get(report, "runs"));
    Mark mark = {MARK_PASSED,
                 keep_format(region, "no failure in %lld schedule%s", runs, plural((uint64_t)runs)),
                 .may_vary = !json_is_true(json_object_get(report, "repeatable"))};
    if (runs > 0)
        weigh(region, &mark, json_object_get(report, "findings"), replay_name);
    else
        mark = (Mark){MARK_NOT_GRADED, .reason = complaint_in(region, end)};
    json_decref(report);
    return mark;
}
