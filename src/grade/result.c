#include "grade/result.h"

#include "formats/json_parts.h"
#include "host/memory.h"

#include <ctype.h>

const char *const mark_names[MARK_COUNT] = {"passed", "failed", "not graded"};

Result result_for_all(Region *region, const Spec *spec, Mark mark) {
    Result result = {KEEP(region, Mark, spec->test_count), .folder = ""};
    for (size_t i = 0; i < spec->test_count; i++)
        result.marks[i] = mark;
    return result;
}

json_t *result_to_json(const Result *result, const Spec *spec) {
    json_t *top =
        must(json_pack("{si so so so}", "format", GRADE_FORMAT_VERSION, "fingerprint",
                       json_text(result->fingerprint), "folder", json_text(result->folder),
                       "build_output", json_text(result->build_output)));
    json_t *tests = json_put_array(top, "tests");
    for (size_t i = 0; i < spec->test_count; i++) {
        const Mark *mark = &result->marks[i];
        json_add(tests,
                 json_pack("{so ss so so sb so so so}", "name", json_text(spec->tests[i].name),
                           "status", mark_names[mark->verdict], "reason", json_text(mark->reason),
                           "bug", json_text(mark->bug), "repeatable", !mark->may_vary, "text",
                           json_text(mark->text), "html", json_text(mark->html), "replay",
                           json_text(mark->replay)));
    }
    return top;
}

bool result_from_json(Region *region, Result *result, const Spec *spec, const json_t *value) {
    JsonReader reader = {region, NULL};
    const json_t *tests = json_read_array(&reader, value, "tests");
    *result =
        (Result){KEEP(region, Mark, spec->test_count), json_read_text(&reader, value, "folder"),
                 json_read_text(&reader, value, "build_output"),
                 json_read_text(&reader, value, "fingerprint")};
    for (size_t i = 0; i < spec->test_count; i++) {
        const json_t *test = json_array_get(tests, i);
        Mark *mark = &result->marks[i];
        *mark = (Mark){json_read_choice(test, "status", mark_names, MARK_COUNT),
                       json_read_text(&reader, test, "reason"),
                       json_read_text(&reader, test, "bug"),
                       json_read_text(&reader, test, "text"),
                       json_read_text(&reader, test, "html"),
                       json_read_text(&reader, test, "replay"),
                       !json_is_true(json_object_get(test, "repeatable"))};
        if (mark->verdict == MARK_COUNT || !mark->reason)
            return false;
    }
    return json_read_count(&reader, value, "format") == GRADE_FORMAT_VERSION && result->folder &&
           !reader.damaged;
}

double mark_points(const Mark *mark, const Test *test) {
    return mark->verdict == MARK_PASSED ? test->points : 0;
}

const Mark *result_worst_mark(const Result *result, const Spec *spec) {
    const Mark *worst = result->marks;
    for (const Mark *mark = worst; mark < result->marks + spec->test_count; mark++)
        worst = mark->verdict > worst->verdict ? mark : worst;
    return worst;
}

Verdict result_verdict(const Result *result, const Spec *spec) {
    return result_worst_mark(result, spec)->verdict;
}

double result_score(const Result *result, const Spec *spec) {
    double score = 0;
    for (size_t i = 0; i < spec->test_count; i++)
        score += mark_points(&result->marks[i], &spec->tests[i]);
    return score;
}

bool result_may_vary(const Result *result, const Spec *spec) {
    for (size_t i = 0; i < spec->test_count; i++)
        if (result->marks[i].may_vary)
            return true;
    return false;
}

const char *result_replay_name(Region *region, const Spec *spec, size_t test) {
    char *name = keep_format(region, "%.40s", spec->tests[test].name);
    for (char *at = name; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '-';
    return keep_format(region, "%zu-%s.replay", test + 1, name);
}
