// What one student gets: text, a page, and the same for Gradescope.
#include "formats/html_page.h"
#include "grade/writers.h"
#include "host/json_file.h"
#include "host/markup.h"
#include "host/memory.h"
#include "report/console.h"

#include <string.h>

#define MAY_VARY "This result may not repeat: it depends on timing that Jostle does not control."

const char *score_in_words(Region *region, const Spec *spec, const Result *result) {
    return result_verdict(result, spec) == MARK_NOT_GRADED
               ? mark_names[MARK_NOT_GRADED]
               : keep_format(region, POINTS " of " POINTS " points", result_score(result, spec),
                             spec_most_points(spec));
}

static const char *heading(Region *region, const Test *test, const Mark *mark) {
    if (mark->verdict == MARK_NOT_GRADED)
        return keep_format(region, "%s: not graded", test->name);
    return keep_format(region, "%s: %s, " POINTS " of " POINTS " points", test->name,
                       mark_names[mark->verdict], mark_points(mark, test), test->points);
}

static const char *how_to_replay(Region *region, const Spec *spec, const Result *result) {
    return keep_format(region,
                       "To see it happen, put the replay file %s%s%s, build there with the same "
                       "compiler%s, and run:",
                       *result->folder ? "in " : "beside your source", result->folder,
                       spec->files.size ? " along with the assignment's own files" : "",
                       spec->build ? " and command" : "");
}

static void print_build_output(Console *console, Region *region, const Spec *spec,
                               const Result *result) {
    if (!result->build_output)
        return;
    console_lines(console, "    ",
                  keep_format(region, "$ %s\n%s", spec->build, result->build_output));
    console_end_line(console);
}

static void print_mark(Console *console, Region *region, const Spec *spec, const Result *result,
                       size_t index) {
    const Mark *mark = &result->marks[index];
    console_line(console, "$ %s", spec->tests[index].command);
    if (!mark->replay)
        console_line(console, "%s", mark->reason);
    if (mark->may_vary)
        console_line(console, MAY_VARY);
    console_end_line(console);
    fputs(mark->text ? mark->text : "", console->out);
    if (!mark->replay)
        return;
    console_paragraph(console, "  ", how_to_replay(region, spec, result));
    console_lines(console, "    ", spec->build);
    console_line(console, "    jostle replay %s", result_replay_name(region, spec, index));
    console_end_line(console);
}

void write_feedback_text(const Spec *spec, const Submission *submission, Region *region,
                         FILE *out) {
    const Result *result = &submission->result;
    Console console = {.out = out};
    console_line(&console, "%s: %s", submission->name, score_in_words(region, spec, result));
    console_end_line(&console);
    print_build_output(&console, region, spec, result);
    for (size_t i = 0; i < spec->test_count; i++) {
        console_line(&console, "== %s", heading(region, &spec->tests[i], &result->marks[i]));
        print_mark(&console, region, spec, result, i);
    }
}

void write_feedback_html(const Spec *spec, const Submission *submission, Region *region,
                         FILE *out) {
    const Result *result = &submission->result;
    html_begin(
        region, out,
        keep_format(region, "%s: %s", submission->name, score_in_words(region, spec, result)));
    if (result->build_output)
        fprintf(out, "<pre>$ %s\n%s</pre>\n", MARKUP(spec->build), MARKUP(result->build_output));
    for (size_t i = 0; i < spec->test_count; i++) {
        const Mark *mark = &result->marks[i];
        fprintf(out, "<section id=\"test%zu\"><h2%s>%s</h2>\n<p><code>%s</code> %s</p>\n%s%s",
                i + 1, mark->verdict == MARK_FAILED ? " class=\"error\"" : "",
                MARKUP(heading(region, &spec->tests[i], mark)), MARKUP(spec->tests[i].command),
                mark->replay ? "" : MARKUP(mark->reason),
                mark->may_vary ? "<p>" MAY_VARY "</p>\n" : "", mark->html ? mark->html : "");
        const char *name = result_replay_name(region, spec, i);
        if (mark->replay)
            fprintf(out, "<p>%s</p><pre>%s\njostle replay <a href=\"%s\">%s</a></pre>\n",
                    MARKUP(how_to_replay(region, spec, result)), MARKUP(spec->build), name, name);
        fputs("</section>\n", out);
    }
    html_end(out);
}

// Gradescope takes no attachments, so a replay goes in as text.
static json_t *gradescope_test(Region *region, const Spec *spec, const Result *result,
                               size_t index) {
    enum {
        LONGEST_REPLAY = 16 * 1024
    };
    const Mark *mark = &result->marks[index];
    const Test *test = &spec->tests[index];
    Builder builder;
    Console console = {.out = builder_open(&builder)};
    print_build_output(&console, region, spec, result);
    print_mark(&console, region, spec, result, index);
    if (mark->replay && strlen(mark->replay) <= LONGEST_REPLAY)
        fprintf(console.out, "This is %s:\n%s", result_replay_name(region, spec, index),
                mark->replay);
    json_t *entry = must(json_pack(
        "{so ss ss so ss sf}", "name", json_text(test->name), "name_format", "text",
        "output_format", "text", "output", json_text(builder_keep(&builder, region)), "status",
        mark->verdict == MARK_PASSED ? "passed" : "failed", "max_score", test->points));
    json_put(entry, "score", json_real(mark_points(mark, test)));
    return entry;
}

// With no score at all, Gradescope shows the autograder as failed rather than a zero.
void write_gradescope(const Spec *spec, const Submission *submission, Region *region, FILE *out) {
    const Result *result = &submission->result;
    json_t *top = must(json_pack("{ss s{si}}", "output_format", "text", "extra_data",
                                 "jostle_format", GRADE_FORMAT_VERSION));
    if (result_verdict(result, spec) == MARK_NOT_GRADED) {
        Builder builder;
        write_feedback_text(spec, submission, region, builder_open(&builder));
        json_put(top, "output", json_text(builder_keep(&builder, region)));
    } else {
        json_put(top, "score", json_real(result_score(result, spec)));
        json_t *tests = json_put_array(top, "tests");
        for (size_t i = 0; i < spec->test_count; i++)
            json_add(tests, gradescope_test(region, spec, result, i));
    }
    json_print(out, top, JSON_REAL_PRECISION(10));
    json_decref(top);
}
