#include "formats/json_parts.h"

#include "base/text.h"
#include "host/memory.h"

#include <inttypes.h>
#include <string.h>

static const char *const owner_names[] = {[CODE_PROGRAM] = "program",
                                          [CODE_LIBRARY] = "library",
                                          [CODE_WRAPPER] = "wrapper",
                                          [CODE_PRIMITIVE] = "primitive"};

static json_t *json_from_frames(SourceFrames stack) {
    json_t *frames = must(json_array());
    for (const SourceFrame *frame = stack.frames; frame < stack.frames + stack.count; frame++) {
        json_t *entry = json_add(frames, json_object());
        json_put(entry, "function", json_text(frame->function));
        json_put(entry, "file", json_text(frame->path ? path_base_name(frame->path) : NULL));
        json_put(entry, "line", frame->line ? json_count(frame->line) : json_null());
        json_put(entry, "module", json_text(frame->module));
        json_put(entry, "offset", json_sprintf("0x%" PRIx64, frame->offset));
        json_put(entry, "path", json_text(frame->path));
        json_put(entry, "relative_path", json_text(frame->relative_path));
        if (frame->owner != CODE_PROGRAM)
            json_put(entry, "owner", json_text(owner_names[frame->owner]));
    }
    return frames;
}

json_t *json_from_object(const NamedObject *object) {
    json_t *entry = json_object();
    json_put(entry, "name", json_text(object->name));
    json_put(entry, "brief", json_text(object->brief));
    json_put(entry, "quoted", json_text(object->quoted));
    json_put(entry, "key", json_text(object->key));
    json_put(entry, "kind", json_text(object_kind_names[object->kind]));
    if (object->origin.count)
        json_put(entry, "origin", json_from_frames(object->origin));
    return entry;
}

json_t *json_from_deed(const Deed *deed) {
    json_t *entry = json_object();
    json_put(entry, "thread",
             deed->thread == NO_INDEX ? json_text("T?") : json_sprintf("T%u", deed->thread));
    json_put(entry, "thread_function", json_text(deed->thread_function));
    if (deed->process)
        json_put(entry, "process", json_text(deed->process));
    json_put(entry, "frames", json_from_frames(deed->stack));
    return entry;
}

void json_read_damage(JsonReader *reader, const char *key) {
    reader->damaged = reader->damaged ? reader->damaged : key;
}

static const json_t *field(JsonReader *reader, const json_t *object, const char *key,
                           json_type type) {
    const json_t *value = json_object_get(object, key);
    bool is_there = value && !json_is_null(value);
    if (!json_is_object(object) || (is_there && json_typeof(value) != type))
        json_read_damage(reader, key);
    return is_there && json_typeof(value) == type ? value : NULL;
}

const char *json_read_text(JsonReader *reader, const json_t *object, const char *key) {
    return keep_text(reader->region, json_string_value(field(reader, object, key, JSON_STRING)));
}

const char *json_read_text_or(JsonReader *reader, const json_t *object, const char *key,
                              const char *otherwise) {
    const char *text = json_read_text(reader, object, key);
    return text ? text : otherwise;
}

uint64_t json_read_count(JsonReader *reader, const json_t *object, const char *key) {
    return (uint64_t)json_integer_value(field(reader, object, key, JSON_INTEGER));
}

const json_t *json_read_array(JsonReader *reader, const json_t *object, const char *key) {
    return field(reader, object, key, JSON_ARRAY);
}

uint64_t json_read_hash(JsonReader *reader, const json_t *value, const char *key) {
    const char *text = json_string_value(value), *cursor = text;
    uint64_t hash = 0;
    if (!text || !text_read_number(&cursor, 16, &hash) || *cursor)
        json_read_damage(reader, key);
    return hash;
}

unsigned json_read_choice(const json_t *object, const char *key, const char *const *names,
                          unsigned count) {
    const char *text = json_text_at(object, key);
    unsigned index = 0;
    while (index < count && !(text && strcmp(text, names[index]) == 0))
        index++;
    return index;
}

static uint64_t number_after(const char *text, const char *prefix, unsigned base,
                             uint64_t otherwise) {
    uint64_t number;
    return text && text_skip(&text, prefix) && text_read_number(&text, base, &number) ? number
                                                                                      : otherwise;
}

static SourceFrames json_read_frames(JsonReader *reader, const json_t *frames) {
    SourceFrames stack = {.count = json_array_size(frames)};
    stack.frames = stack.count ? KEEP(reader->region, SourceFrame, stack.count) : NULL;
    for (size_t i = 0; i < stack.count; i++) {
        const json_t *entry = json_array_get(frames, i);
        const char *path = json_read_text(reader, entry, "path");
        path = path ? path : json_read_text(reader, entry, "file");
        stack.frames[i] = (SourceFrame){
            .function = json_read_text(reader, entry, "function"),
            .path = path,
            .relative_path = json_read_text(reader, entry, "relative_path"),
            .line = path ? (unsigned)json_read_count(reader, entry, "line") : 0,
            .module = json_read_text(reader, entry, "module"),
            .offset = number_after(json_text_at(entry, "offset"), "0x", 16, 0),
            .owner = json_read_choice(entry, "owner", owner_names, COUNT_OF(owner_names)) %
                     COUNT_OF(owner_names)};
    }
    return stack;
}

NamedObject json_read_object(JsonReader *reader, const json_t *value) {
    const char *name = json_read_text_or(reader, value, "name", "an object");
    return (NamedObject){name,
                         json_read_text_or(reader, value, "brief", name),
                         json_read_text_or(reader, value, "quoted", name),
                         json_read_text_or(reader, value, "key", name),
                         json_read_frames(reader, json_read_array(reader, value, "origin")),
                         json_read_choice(value, "kind", object_kind_names, OBJECT_KIND_COUNT) %
                             OBJECT_KIND_COUNT};
}

Deed json_read_deed(JsonReader *reader, const json_t *value) {
    return (Deed){.role = ROLE_CALLS,
                  .thread =
                      (uint32_t)number_after(json_text_at(value, "thread"), "T", 10, NO_INDEX),
                  .thread_function = json_read_text(reader, value, "thread_function"),
                  .process = json_read_text(reader, value, "process"),
                  .action = json_read_text_or(reader, value, "role", ""),
                  .peer = NO_INDEX,
                  .stack = json_read_frames(reader, json_read_array(reader, value, "frames"))};
}
