// The parts of the JSON report that both findings and lock edges have, written and read.
#pragma once

#include "host/json_build.h"
#include "report/finding.h"

json_t *json_from_object(const NamedObject *object);

// Its thread and its frames.
json_t *json_from_deed(const Deed *deed);

// A missing field reads as empty, and one of the wrong type as damage. Text goes into `region`.
typedef struct {
    Region *region;
    const char *damaged; // the key of the first bad field, or NULL
} JsonReader;

void json_read_damage(JsonReader *reader, const char *key);
const char *json_read_text(JsonReader *reader, const json_t *object, const char *key);
const char *json_read_text_or(JsonReader *reader, const json_t *object, const char *key,
                              const char *otherwise);
uint64_t json_read_count(JsonReader *reader, const json_t *object, const char *key);
const json_t *json_read_array(JsonReader *reader, const json_t *object, const char *key);
uint64_t json_read_hash(JsonReader *reader, const json_t *value, const char *key);

// The index of the text among `names`, or `count` if it is not there.
unsigned json_read_choice(const json_t *object, const char *key, const char *const *names,
                          unsigned count);

NamedObject json_read_object(JsonReader *reader, const json_t *value);
Deed json_read_deed(JsonReader *reader, const json_t *value);
