// The teacher's page: who has which bug, and then everyone's score.
#include "formats/html_page.h"
#include "grade/writers.h"
#include "host/markup.h"
#include "host/memory.h"
#include "report/console.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *bug;
    size_t submissions;
} Group;

static const char *bug_of(const Mark *mark) {
    return mark->verdict == MARK_PASSED ? NULL : mark->bug ? mark->bug : mark_names[mark->verdict];
}

static size_t first_test_with(const Spec *spec, const Submission *submission, const char *bug) {
    size_t test = 0;
    for (const char *own;
         test < spec->test_count &&
         (!(own = bug_of(&submission->result.marks[test])) || strcmp(own, bug) != 0);)
        test++;
    return test;
}

static int commonest_first(const void *a, const void *b) {
    const Group *left = a, *right = b;
    return left->submissions != right->submissions
               ? (left->submissions < right->submissions ? 1 : -1)
               : strcmp(left->bug, right->bug);
}

static Group *gather(const Roster *roster, Region *region, size_t *count) {
    Group *groups = NULL;
    FOR_EACH_GRADED (submission, roster) {
        for (size_t test = 0; test < roster->spec->test_count; test++) {
            const char *bug = bug_of(&submission->result.marks[test]);
            if (!bug || first_test_with(roster->spec, submission, bug) != test)
                continue;
            size_t index = 0;
            while (index < *count && strcmp(groups[index].bug, bug) != 0)
                index++;
            if (index == *count)
                APPEND(region, groups, *count)->bug = bug;
            groups[index].submissions++;
        }
    }
    if (groups)
        qsort(groups, *count, sizeof *groups, commonest_first);
    return groups;
}

static void begin_row(Region *region, FILE *out, const Submission *submission, const char *anchor) {
    fprintf(out, "<tr><td><a href=\"" SUBMISSIONS_FOLDER "/%s/" FEEDBACK_PAGE "%s\">%s</a></td>",
            keep_as_uri_path(region, submission->label), anchor, MARKUP(submission->name));
}

static void write_group(const Roster *roster, Region *region, FILE *out, const Group *group) {
    fprintf(out, "<section><h2>%s (%zu)</h2>\n<table>\n", MARKUP(group->bug), group->submissions);
    FOR_EACH_GRADED (submission, roster) {
        size_t test = first_test_with(roster->spec, submission, group->bug);
        if (test == roster->spec->test_count)
            continue;
        begin_row(region, out, submission, keep_format(region, "#test%zu", test + 1));
        fprintf(out, "<td>%s</td><td>%s</td></tr>\n", MARKUP(roster->spec->tests[test].name),
                MARKUP(submission->result.marks[test].reason));
    }
    fputs("</table></section>\n", out);
}

static void write_scores(const Roster *roster, Region *region, FILE *out) {
    const Spec *spec = roster->spec;
    fputs("<section><h2>Scores</h2>\n<div "
          "class=\"scroll\"><table><tr><th>submission</th><th>score</th>",
          out);
    for (size_t i = 0; i < spec->test_count; i++)
        fprintf(out, "<th>%s</th>", MARKUP(spec->tests[i].name));
    fputs("</tr>\n", out);
    FOR_EACH_GRADED (submission, roster) {
        begin_row(region, out, submission, "");
        fprintf(out, "<td>%s</td>", score_in_words(region, spec, &submission->result));
        for (const Mark *mark = submission->result.marks;
             mark < submission->result.marks + spec->test_count; mark++)
            fprintf(out, "<td%s>%s%s</td>", mark->verdict == MARK_PASSED ? "" : " class=\"no\"",
                    mark_names[mark->verdict], mark->may_vary ? " (not repeatable)" : "");
        fputs("</tr>\n", out);
    }
    fputs("</table></div></section>\n", out);
}

void write_class_html(const Roster *roster, Region *region, FILE *out) {
    size_t count = 0, graded = 0, passed = 0;
    const Group *groups = gather(roster, region, &count);
    FOR_EACH_GRADED (submission, roster) {
        graded++;
        passed += result_verdict(&submission->result, roster->spec) == MARK_PASSED;
    }
    html_begin(region, out, roster->spec->title);
    fprintf(out, "<p>%zu of %zu submission%s passed every test.</p>\n", passed, graded,
            plural(graded));
    for (size_t i = 0; i < count; i++)
        write_group(roster, region, out, &groups[i]);
    write_scores(roster, region, out);
    html_end(out);
}
