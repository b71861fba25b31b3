// SARIF 2.1.0, for code scanning and editors. Excused findings are left out, so that they raise no alert.
#include "base/text.h"
#include "formats/report.h"
#include "host/json_build.h"
#include "host/json_file.h"
#include "host/markup.h"
#include "host/memory.h"
#include "report/stacks.h"

#include <string.h>

#define SOURCE_ROOT "%SRCROOT%"

static const char *const descriptions[KIND_COUNT] = {
    [KIND_DEADLOCK] = "Threads can never continue",
    [KIND_LOST_SIGNAL] = "A thread waits for ever, having missed a signal",
    [KIND_POTENTIAL_DEADLOCK] = "Threads could close a cycle of locks",
    [KIND_LOCK_ORDER] = "Locks are taken in inconsistent orders",
    [KIND_POTENTIAL_LOST_SIGNAL] = "A signal could fall between a test and its wait",
    [KIND_MISUSE] = "A synchronisation primitive is used in an undefined way",
    [KIND_UNCHECKED_WAKEUP] = "A thread goes on after a spurious wake-up",
    [KIND_DATA_RACE] = "Nothing orders two accesses, one of them a write",
    [KIND_CRASH] = "The program crashed",
    [KIND_LIVELOCK] = "Threads spin on something that none will change",
    [KIND_BAD_RESULT] = "The exit status or the output is wrong",
    [KIND_TIMEOUT] = "A run outlasted its limit",
    [KIND_UNWATCHED] = "Part of the program could not be watched"};

// Braces would be placeholders, and "[text](target)" a link.
static json_t *message(Region *region, const char *text) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (bool has_link = strstr(text, "](") != NULL; *text; text++) {
        if (strchr("{}", *text) || (has_link && strchr("[]\\", *text)))
            fputc(strchr("{}", *text) ? *text : '\\', out);
        fputc(*text, out);
    }
    return json_pack("{so}", "text", json_text(builder_keep(&builder, region)));
}

static json_t *artifact(Region *region, const char *path) {
    const char *uri = keep_format(region, "%s%s", path[0] == '/' ? "file://" : "",
                                  keep_as_uri_path(region, path));
    return json_pack("{ss ss*}", "uri", uri, "uriBaseId", path[0] == '/' ? NULL : SOURCE_ROOT);
}

// Code scanning needs a file even where there is no source. `frame` and `text` may be NULL.
static json_t *location(Region *region, const Finding *finding, const SourceFrame *frame,
                        const char *text) {
    json_t *entry = json_object(), *physical = json_put(entry, "physicalLocation", json_object());
    const char *binary = frame && frame->module ? frame->module : path_base_name(finding->program);
    bool has_line = frame && frame->line;
    json_put(physical, "artifactLocation",
             artifact(region, !has_line              ? (*binary ? binary : "unknown")
                              : frame->relative_path ? frame->relative_path
                                                     : frame->path));
    if (has_line)
        json_put(physical, "region", json_pack("{sI}", "startLine", (json_int_t)frame->line));
    if (frame && frame->function)
        json_put(entry, "logicalLocations",
                 json_pack("[{so ss}]", "fullyQualifiedName", json_text(frame->function), "kind",
                           "function"));
    if (text)
        json_put(entry, "message", message(region, text));
    return entry;
}

static json_t *stack_of(Region *region, const Finding *finding, const Deed *step) {
    json_t *stack = json_object(), *frames = json_put_array(stack, "frames");
    for (size_t i = 0; i < step->stack.count; i++)
        json_put(json_add(frames, json_object()), "location",
                 location(region, finding, &step->stack.frames[i], NULL));
    return stack;
}

// A flow for each thread's sentence: what it holds, and then what it does.
static void add_flows(Region *region, json_t *result, const Finding *finding) {
    json_t *flows = json_array(), *locations = NULL;
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count; step++) {
        const char *thread = step_thread_name(region, step);
        if (step == finding->steps || !step_opens_pair(finding, step - 1)) {
            json_t *flow = json_add(flows, json_object());
            json_put(flow, "id", json_sprintf("%zu", json_array_size(flows)));
            json_put(flow, "message", message(region, thread));
            locations = json_put_array(flow, "locations");
        }
        json_t *entry = json_add(locations, json_object());
        json_put(entry, "location",
                 location(region, finding, stack_site(step->stack),
                          keep_format(region, "%s %s", thread, step->action)));
        json_put(entry, "stack", stack_of(region, finding, step));
    }
    if (finding->step_count)
        json_put(result, "codeFlows", json_pack("[{sO}]", "threadFlows", flows));
    json_decref(flows);
}

static void add_result(Region *region, json_t *result, const Finding *finding) {
    const char *fix = reason_wordings[finding->reason].fix;
    json_put(result, "ruleId", json_text(kind_names[finding->kind]));
    json_put(result, "ruleIndex", json_count(finding->kind));
    json_put(result, "level", json_text(level_names[finding->level]));
    json_put(result, "message",
             message(region, fix ? keep_format(region, "%s. Fix: %s.", finding->message, fix)
                                 : finding->message));
    json_add(json_put_array(result, "locations"),
             location(region, finding, finding_site(finding), NULL));
    add_flows(region, result, finding);
    json_put(result, "partialFingerprints",
             json_pack("{so}", "jostleId/v1", json_from_hash(finding->id)));
    json_put(result, "fingerprints", json_pack("{so}", "jostleId/v1", json_from_hash(finding->id)));
    json_put(result, "properties",
             json_pack("{ss so}", "reason", reason_wordings[finding->reason].name, "replay",
                       json_text(finding->replay)));
}

void write_sarif(const Report *report, Region *region, FILE *out) {
    json_t *rules = json_array(), *results = json_array();
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        json_add(rules, json_pack("{ss s{ss}}", "id", kind_names[kind], "shortDescription", "text",
                                  descriptions[kind]));
    FOR_EACH_FINDING (finding, report)
        add_result(region, json_add(results, json_object()), finding);
    json_t *top =
        must(json_pack("{ss ss s[{s{s{ss ss so}} so s{si}}]}", "$schema",
                       "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0", "runs",
                       "tool", "driver", "name", "Jostle", "version", JOSTLE_VERSION, "rules",
                       rules, "results", results, "properties", "jostleFormat", FORMAT_VERSION));
    json_print(out, top, 0);
    json_decref(top);
}
