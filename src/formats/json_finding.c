#include "formats/json_finding.h"

#include "host/memory.h"
#include "report/suppressions.h"
#include "report/timeline_layout.h"

#include <string.h>

// The roles that writers and suppressions tell apart.
static const char *const part_names[] = {"hold", "join"};
static const Role part_roles[] = {ROLE_HOLDS, ROLE_WAITS_TO_JOIN, ROLE_CALLS};

static void add_steps(json_t *entry, const Finding *finding) {
    json_t *stacks = json_put_array(entry, "stacks"), *faults = json_put_array(entry, "faults");
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count; step++) {
        json_t *stack = json_add(stacks, json_from_deed(step));
        json_put(stack, "role", json_text(step->action));
        if (step->object)
            json_put(stack, "object", json_count((uint64_t)(step->object - finding->objects)));
        if (role_is_hold(step->role) || step->role == ROLE_WAITS_TO_JOIN)
            json_put(stack, "part", json_text(part_names[step->role == ROLE_WAITS_TO_JOIN]));
    }
    for (const Deed *fault = finding->faults; fault < finding->faults + finding->fault_count;
         fault++)
        json_put(json_add(faults, json_from_deed(fault)), "fault",
                 json_text(fault_names[fault->role]));
}

static json_t *from_timeline(Region *region, const Timeline *timeline) {
    json_t *entry = json_object();
    json_put(entry, "caption", json_text(timeline->caption));
    json_t *moments = json_put_array(entry, "moments");
    for (const Moment *moment = timeline->moments; moment < timeline->moments + timeline->count;
         moment++) {
        json_t *each = json_add(moments, json_from_deed(&(Deed){.thread = moment->deed->thread,
                                                                moment->deed->thread_function}));
        json_object_del(each, "frames");
        json_put(each, "text", json_text(text_of_moment(region, moment)));
        json_put(each, "key", json_boolean(moment->is_key));
    }
    return entry;
}

json_t *json_from_finding(const Finding *finding) {
    Region region = {0};
    json_t *entry = json_object();
    json_put(entry, "id", json_from_hash(finding->id));
    json_put(entry, "kind", json_text(kind_names[finding->kind]));
    json_put(entry, "level", json_text(level_names[finding->level]));
    json_put(entry, "reason", json_text(reason_wordings[finding->reason].name));
    json_put(entry, "message", json_text(finding->message));
    json_t *names = json_put_array(entry, "objects");
    json_put(entry, "replay", json_text(finding->replay));
    json_put(entry, "count", json_count(finding->runs));
    json_put(entry, "seed", json_count(finding->seed));
    json_put(entry, "pid", json_count((uint64_t)finding->pid));
    json_put(entry, "program", json_text(finding->program));
    json_put(entry, "suppression", json_text(suppression_for(&region, finding)));
    if (finding->excuse)
        json_put(entry, "suppressed_by", json_text(finding->excuse));
    add_steps(entry, finding);
    json_put(entry, "timeline",
             finding->timeline.count ? from_timeline(&region, &finding->timeline) : json_null());
    json_put(entry, "output", json_text(finding->output));
    json_put(entry, "explored", json_boolean(finding->was_explored));
    json_put(entry, "cause", json_from_hash(finding->cause));
    json_put(entry, "detail", json_text(finding->detail));
    json_t *details = json_put_array(entry, "object_details");
    for (size_t i = 0; i < finding->object_count; i++) {
        json_add(names, json_text(finding->objects[i].name));
        json_add(details, json_from_object(&finding->objects[i]));
    }
    region_free(&region);
    return entry;
}

// A later release may know reasons that this one does not.
static Reason read_reason(const json_t *value, Kind kind) {
    const char *name = json_text_at(value, "reason");
    Reason found = 0;
    for (Reason reason = REASON_COUNT; reason-- > 0;) {
        if (reason_wordings[reason].kind != kind)
            continue;
        found = reason;
        if (name && strcmp(name, reason_wordings[reason].name) == 0)
            break;
    }
    return found;
}

static void read_objects(JsonReader *reader, const json_t *value, Finding *finding) {
    const json_t *names = json_read_array(reader, value, "objects"),
                 *details = json_read_array(reader, value, "object_details");
    finding->object_count = json_array_size(names);
    finding->objects = KEEP(reader->region, NamedObject, finding->object_count + 1);
    for (size_t i = 0; i < finding->object_count; i++) {
        const char *name = keep_text(reader->region, json_string_value(json_array_get(names, i)));
        if (!name)
            json_read_damage(reader, "objects");
        finding->objects[i] = i < json_array_size(details)
                                  ? json_read_object(reader, json_array_get(details, i))
                                  : (NamedObject){name, name, name, .key = name};
        finding->objects[i].name = name;
    }
}

static void read_steps(JsonReader *reader, const json_t *value, Finding *finding) {
    size_t index;
    const json_t *each;
    json_array_foreach (json_read_array(reader, value, "stacks"), index, each) {
        Deed step = json_read_deed(reader, each);
        uint64_t object = json_read_count(reader, each, "object");
        step.role = part_roles[json_read_choice(each, "part", part_names, COUNT_OF(part_names))];
        step.object = json_object_get(each, "object") && object < finding->object_count
                          ? &finding->objects[object]
                          : NULL;
        *APPEND(reader->region, finding->steps, finding->step_count) = step;
    }
    json_array_foreach (json_read_array(reader, value, "faults"), index, each) {
        Deed fault = json_read_deed(reader, each);
        fault.role = json_read_choice(each, "fault", fault_names, FAULT_COUNT);
        if (fault.role < FAULT_COUNT)
            *APPEND(reader->region, finding->faults, finding->fault_count) = fault;
    }
    finding->faults_injected = finding->fault_count;
}

static void read_timeline(JsonReader *reader, const json_t *value, Timeline *timeline) {
    size_t index;
    const json_t *each;
    timeline->caption = json_read_text_or(reader, value, "caption", "");
    json_array_foreach (json_read_array(reader, value, "moments"), index, each) {
        Deed *deed = KEEP(reader->region, Deed, 1);
        *deed = json_read_deed(reader, each);
        const char *text = json_read_text_or(reader, each, "text", "");
        *APPEND(reader->region, timeline->moments, timeline->count) =
            (Moment){deed, text, .is_key = json_is_true(json_object_get(each, "key"))};
    }
}

Finding *json_read_finding(const json_t *value, const char **damaged) {
    Kind kind = json_read_choice(value, "kind", kind_names, KIND_COUNT);
    Finding *finding = finding_new(read_reason(value, kind), json_text_at(value, "detail"),
                                   json_text_at(value, "program"));
    JsonReader reader = {&finding->region, kind < KIND_COUNT ? NULL : "kind"};
    finding->id = json_read_hash(&reader, json_object_get(value, "id"), "id");
    finding->cause = json_object_get(value, "cause")
                         ? json_read_hash(&reader, json_object_get(value, "cause"), "cause")
                         : 0;
    finding->level = json_read_choice(value, "level", level_names, LEVEL_NEVER);
    finding->message = json_read_text(&reader, value, "message");
    if (finding->level == LEVEL_NEVER || !finding->message)
        json_read_damage(&reader, finding->message ? "level" : "message");
    finding->replay = json_read_text(&reader, value, "replay");
    finding->output = json_read_text(&reader, value, "output");
    finding->excuse = json_read_text(&reader, value, "suppressed_by");
    finding->runs = json_read_count(&reader, value, "count");
    finding->seed = json_read_count(&reader, value, "seed");
    finding->pid = (pid_t)json_read_count(&reader, value, "pid");
    finding->was_explored = json_is_true(json_object_get(value, "explored"));
    read_objects(&reader, value, finding);
    read_steps(&reader, value, finding);
    if (json_is_object(json_object_get(value, "timeline")))
        read_timeline(&reader, json_object_get(value, "timeline"), &finding->timeline);
    *damaged = reader.damaged;
    return finding;
}
