#include "formats/json_graph.h"

#include "host/memory.h"

// Many edges come from the same few lines, so each stack is written once and referred to by its index.
typedef struct {
    json_t *array;
    Table indexes;
} StackList;

static json_t *stack_index(StackList *list, const Deed *deed, const char *program) {
    uint64_t key = hash_text(deed->thread, program);
    for (const SourceFrame *frame = deed->stack.frames;
         frame < deed->stack.frames + deed->stack.count; frame++)
        key = hash_text(hash_pair(key, hash_pair(frame->offset, frame->line)),
                        frame->path     ? frame->path
                        : frame->module ? frame->module
                                        : "");
    uintptr_t known = (uintptr_t)table_get(&list->indexes, key);
    if (!known) {
        json_put(json_add(list->array, json_from_deed(deed)), "program", json_text(program));
        must_succeed(
            table_put(&list->indexes, key, (void *)(known = json_array_size(list->array))));
    }
    return json_count(known - 1);
}

static json_t *from_occasion(StackList *stacks, const Occasion *occasion) {
    json_t *entry = json_object(), *gates[2] = {NULL, NULL};
    json_put(entry, "hold", stack_index(stacks, &occasion->hold, occasion->program));
    json_put(entry, "request", stack_index(stacks, &occasion->request, occasion->program));
    if (occasion->hold.role == ROLE_HOLDS_SHARED)
        json_put(entry, "hold_reads", json_true());
    if (occasion->request.role != ROLE_ASKS)
        json_put(entry, occasion->request.role == ROLE_RETAKES ? "retakes" : "request_reads",
                 json_true());
    for (const Gate *gate = occasion->gates; gate < occasion->gates + occasion->gate_count;
         gate++) {
        json_t **list = &gates[gate->is_shared];
        *list = *list ? *list : json_put_array(entry, gate->is_shared ? "read_gates" : "gates");
        json_add(*list, json_from_hash(gate->lock->key));
    }
    return entry;
}

void json_put_graph(json_t *report, const LockGraph *graph) {
    json_put(report, "edges_left_out", json_boolean(graph->is_partial));
    json_t *locks = json_put_array(report, "locks"), *edges = json_put_array(report, "edges");
    StackList stacks = {json_put_array(report, "lock_stacks"), {0}};
    for (size_t i = 0; i < graph->class_count; i++) {
        json_t *entry = json_add(locks, json_from_object(&graph->classes[i]->object));
        json_put(entry, "class", json_from_hash(graph->classes[i]->key));
        json_put(entry, "comparable", json_boolean(graph->classes[i]->is_comparable));
    }
    for (size_t i = 0; i < graph->edge_count; i++) {
        const LockEdge *edge = graph->edges[i];
        json_t *entry = json_add(edges, json_object());
        json_put(entry, "from", json_from_hash(edge->from->key));
        json_put(entry, "to", json_from_hash(edge->to->key));
        json_put(entry, "reported", json_boolean(edge->is_reported));
        json_t *processes = json_put_array(entry, "processes"),
               *occasions = json_put_array(entry, "occasions");
        for (size_t j = 0; j < edge->process_count; j++)
            json_add(processes, json_from_hash(edge->processes[j]));
        for (size_t j = 0; j < edge->occasion_count; j++)
            json_add(occasions, from_occasion(&stacks, &edge->occasions[j]));
    }
    table_clear(&stacks.indexes);
}

typedef struct {
    JsonReader json;
    LockGraph *graph;
    const json_t *stacks;
    Deed *deeds; // for each of those, once it is needed
    const char **programs;
} GraphReader;

// NULL, and damage, if the file does not list it.
static LockClass *read_class(GraphReader *reader, const json_t *value) {
    LockClass *lock =
        table_get(&reader->graph->class_keys, json_read_hash(&reader->json, value, "edges"));
    if (!lock)
        json_read_damage(&reader->json, "edges");
    return lock;
}

static Deed read_stack(GraphReader *reader, const json_t *occasion, const char *key,
                       const char **program) {
    uint64_t index = json_read_count(&reader->json, occasion, key);
    const json_t *stack = json_array_get(reader->stacks, index);
    if (!stack) {
        json_read_damage(&reader->json, key);
        return (Deed){0};
    }
    if (!reader->programs[index]) {
        reader->programs[index] = json_read_text_or(&reader->json, stack, "program", "");
        reader->deeds[index] = json_read_deed(&reader->json, stack);
    }
    *program = reader->programs[index];
    return reader->deeds[index];
}

static Occasion read_occasion(GraphReader *reader, const json_t *value) {
    Occasion occasion = {0};
    occasion.hold = read_stack(reader, value, "hold", &occasion.program);
    occasion.request = read_stack(reader, value, "request", &occasion.program);
    occasion.hold.role =
        json_is_true(json_object_get(value, "hold_reads")) ? ROLE_HOLDS_SHARED : ROLE_HOLDS;
    occasion.request.role = json_is_true(json_object_get(value, "request_reads")) ? ROLE_ASKS_SHARED
                            : json_is_true(json_object_get(value, "retakes"))     ? ROLE_RETAKES
                                                                                  : ROLE_ASKS;
    size_t index;
    const json_t *gate;
    for (int is_shared = 0; is_shared < 2; is_shared++)
        json_array_foreach (
            json_read_array(&reader->json, value, is_shared ? "read_gates" : "gates"), index, gate)
            *APPEND(reader->json.region, occasion.gates, occasion.gate_count) =
                (Gate){read_class(reader, gate), is_shared};
    return occasion;
}

static void read_edge(GraphReader *reader, const json_t *value) {
    LockClass *from = read_class(reader, json_object_get(value, "from")),
              *to = read_class(reader, json_object_get(value, "to"));
    if (!from || !to)
        return;
    LockEdge *edge = lock_graph_add_edge(reader->graph, from, to);
    edge->is_reported |= json_is_true(json_object_get(value, "reported"));
    size_t index;
    const json_t *each;
    json_array_foreach (json_read_array(&reader->json, value, "processes"), index, each)
        lock_graph_add_process(reader->graph, edge,
                               json_read_hash(&reader->json, each, "processes"));
    json_array_foreach (json_read_array(&reader->json, value, "occasions"), index, each) {
        Occasion occasion = read_occasion(reader, each);
        if (!reader->json.damaged)
            lock_graph_add_occasion(reader->graph, edge, occasion);
    }
}

const char *json_read_graph(const json_t *report, LockGraph *graph) {
    Region scratch = {0};
    GraphReader reader = {{&scratch, NULL}, .graph = graph};
    size_t index;
    const json_t *each;
    json_array_foreach (json_read_array(&reader.json, report, "locks"), index, each)
        lock_graph_add_class(
            graph,
            &(LockClass){json_read_hash(&reader.json, json_object_get(each, "class"), "locks"),
                         .object = json_read_object(&reader.json, each),
                         json_is_true(json_object_get(each, "comparable"))});
    graph->is_partial |= json_is_true(json_object_get(report, "edges_left_out"));
    reader.json.region = &graph->region;
    reader.stacks = json_read_array(&reader.json, report, "lock_stacks");
    reader.deeds = KEEP(&scratch, Deed, json_array_size(reader.stacks) + 1);
    reader.programs = KEEP(&scratch, const char *, json_array_size(reader.stacks) + 1);
    json_array_foreach (json_read_array(&reader.json, report, "edges"), index, each)
        read_edge(&reader, each);
    region_free(&scratch);
    return reader.json.damaged;
}
