// The whole class for other programs: CSV and JUnit.
#include "grade/writers.h"
#include "host/markup.h"
#include "host/memory.h"
#include "host/printable.h"

#include <string.h>

// A spreadsheet may split at semicolons as well, or pass over blanks, before it looks for a formula.
static void write_cell(Region *region, FILE *out, const char *text) {
    Builder builder;
    print_safely(builder_open(&builder), text);
    text = builder_keep(&builder, region);
    bool is_quoted = strpbrk(text, "\",;\t");
    fputs(is_quoted ? "\"" : "", out);
    for (const char *at = text; *at; at++) {
        char first = at[strspn(at, " \t\"")];
        if ((at == text || at[-1] == ';') && first && strchr("=+-@", first))
            fputc('\'', out);
        fputs(*at == '"' ? "\"" : "", out);
        fputc(*at, out);
    }
    fputs(is_quoted ? "\"" : "", out);
}

static void write_row(const Spec *spec, const Submission *submission, Region *region, FILE *out) {
    const Result *result = &submission->result;
    const Mark *worst = result_worst_mark(result, spec);
    Verdict verdict = worst->verdict;
    write_cell(region, out, submission->name);
    fputc(',', out);
    if (verdict != MARK_NOT_GRADED)
        fprintf(out, POINTS, result_score(result, spec));
    fprintf(out, "," POINTS ",%s,%s", spec_most_points(spec),
            verdict == MARK_NOT_GRADED ? mark_names[verdict] : "graded",
            result_may_vary(result, spec) ? "no" : "yes");
    for (size_t i = 0; i < spec->test_count; i++) {
        const Mark *mark = &result->marks[i];
        fputc(',', out);
        if (mark->verdict != MARK_NOT_GRADED)
            fprintf(out, POINTS, mark_points(mark, &spec->tests[i]));
    }
    fputc(',', out);
    write_cell(region, out, verdict == MARK_PASSED ? "" : worst->reason);
    fputs("\r\n", out);
}

void write_grades_csv(const Roster *roster, Region *region, FILE *out) {
    Builder builder;
    FILE *table = builder_open(&builder);
    fputs("submission,score,max_score,status,repeatable", table);
    for (size_t i = 0; i < roster->spec->test_count; i++) {
        fputc(',', table);
        write_cell(region, table, keep_format(region, "test %s", roster->spec->tests[i].name));
    }
    fputs(",reason\r\n", table);
    FOR_EACH_GRADED (submission, roster)
        write_row(roster->spec, submission, region, table);
    const char *text = builder_keep(&builder, region), *at = text;
    while (*at && (unsigned char)*at < 0x80)
        at++;
    // Excel reads UTF-8 only after a byte-order mark, which trips up scripts that have no need of it.
    fprintf(out, "%s%s", *at ? "\xef\xbb\xbf" : "", text);
}

static void write_suite(const Spec *spec, const Submission *submission, Region *region, FILE *out) {
    const Mark *marks = submission->result.marks;
    size_t counts[MARK_COUNT] = {0};
    for (size_t i = 0; i < spec->test_count; i++)
        counts[marks[i].verdict]++;
    fprintf(out,
            "  <testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n"
            "    <properties><property name=\"jostle-format\" value=\"%d\"/></properties>\n",
            MARKUP(submission->name), spec->test_count, counts[MARK_FAILED],
            counts[MARK_NOT_GRADED], GRADE_FORMAT_VERSION);
    for (size_t i = 0; i < spec->test_count; i++) {
        const char *element = marks[i].verdict == MARK_FAILED ? "failure" : "error";
        fprintf(out, "    <testcase classname=\"%s\" name=\"%s\">", MARKUP(submission->name),
                MARKUP(spec->tests[i].name));
        if (marks[i].verdict != MARK_PASSED)
            fprintf(out, "<%s message=\"%s\">%s</%s>", element, MARKUP(marks[i].reason),
                    MARKUP(marks[i].text ? marks[i].text : submission->result.build_output),
                    element);
        fputs("</testcase>\n", out);
    }
    fputs("  </testsuite>\n", out);
}

void write_class_junit(const Roster *roster, Region *region, FILE *out) {
    fprintf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"%s\">\n",
            MARKUP(roster->spec->title));
    FOR_EACH_GRADED (submission, roster)
        write_suite(roster->spec, submission, region, out);
    fputs("</testsuites>\n", out);
}
