#include "order/lock_graph.h"

#include "base/text.h"
#include "host/memory.h"
#include "report/stacks.h"

#include <stdlib.h>

enum {
    MOST_OCCASIONS = 8
};

const char *lock_edge_location(Region *region, const LockEdge *edge) {
    return edge->occasions ? frame_location(region, stack_site(edge->occasions->request.stack))
                           : "";
}

LockClass *lock_graph_add_class(LockGraph *graph, const LockClass *model) {
    LockClass *lock = table_get(&graph->class_keys, model->key);
    if (lock)
        return lock;
    Region *region = &graph->region;
    lock = KEEP(region, LockClass, 1);
    *lock = *model;
    lock->index = graph->class_count;
    const NamedObject *object = &model->object;
    lock->object = (NamedObject){keep_text(region, object->name), keep_text(region, object->brief),
                                 keep_text(region, object->quoted), keep_text(region, object->key),
                                 .kind = object->kind};
    *APPEND(region, graph->classes, graph->class_count) = lock;
    must_succeed(table_put(&graph->class_keys, lock->key, lock));
    return lock;
}

static uint64_t key_of(const LockClass *from, const LockClass *to) {
    return hash_pair(from->key, to->key);
}

LockEdge *lock_graph_find_edge(const LockGraph *graph, const LockClass *from, const LockClass *to) {
    return table_get(&graph->edge_keys, key_of(from, to));
}

LockEdge *lock_graph_add_edge(LockGraph *graph, LockClass *from, LockClass *to) {
    LockEdge *edge = lock_graph_find_edge(graph, from, to);
    if (edge)
        return edge;
    edge = KEEP(&graph->region, LockEdge, 1);
    *edge = (LockEdge){from, .to = to};
    *APPEND(&graph->region, graph->edges, graph->edge_count) = edge;
    must_succeed(table_put(&graph->edge_keys, key_of(from, to), edge));
    return edge;
}

static bool has_gate(const Occasion *occasion, Gate gate) {
    for (size_t i = 0; i < occasion->gate_count; i++)
        if (occasion->gates[i].lock == gate.lock &&
            (gate.is_shared || !occasion->gates[i].is_shared))
            return true;
    return false;
}

// Whether `strong` blocks and is blocked wherever `weak` is, under no more gates.
static bool covers(const Occasion *strong, const Occasion *weak) {
    for (size_t i = 0; i < strong->gate_count; i++)
        if (!has_gate(weak, strong->gates[i]))
            return false;
    return (strong->hold.role != ROLE_HOLDS_SHARED || weak->hold.role == ROLE_HOLDS_SHARED) &&
           (strong->request.role != ROLE_ASKS_SHARED || weak->request.role == ROLE_ASKS_SHARED);
}

void lock_graph_add_occasion(LockGraph *graph, LockEdge *edge, Occasion occasion) {
    for (Occasion *known = edge->occasions; known < edge->occasions + edge->occasion_count;
         known++) {
        if (covers(known, &occasion))
            return;
        if (covers(&occasion, known)) {
            *known = occasion;
            return;
        }
    }
    if (edge->occasion_count < MOST_OCCASIONS)
        *APPEND(&graph->region, edge->occasions, edge->occasion_count) = occasion;
}

void lock_graph_add_process(LockGraph *graph, LockEdge *edge, uint64_t process) {
    if (table_mark(&graph->seen, hash_pair(key_of(edge->from, edge->to), process)))
        *APPEND(&graph->region, edge->processes, edge->process_count) = process;
}

static int compare_words(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

void lock_graph_settle(LockGraph *graph) {
    Table sums = {0};
    for (LockEdge **edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        for (size_t i = 0; i < (*edge)->process_count; i++) {
            uintptr_t sum = (uintptr_t)table_get(&sums, (*edge)->processes[i]);
            sum += key_of((*edge)->from, (*edge)->to) << 1;
            // Odd, so that it is never NULL.
            must_succeed(table_put(&sums, (*edge)->processes[i], (void *)(sum | 1)));
        }
    }
    for (LockEdge **edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        uint64_t *processes = (*edge)->processes;
        size_t count = (*edge)->process_count, kept = 0;
        for (size_t i = 0; i < count; i++)
            processes[i] = (uintptr_t)table_get(&sums, processes[i]);
        if (count)
            qsort(processes, count, sizeof *processes, compare_words);
        for (size_t i = 0; i < count; i++)
            if (!kept || processes[i] != processes[kept - 1])
                processes[kept++] = processes[i];
        (*edge)->process_count = kept;
    }
    table_clear(&sums);
}

// Statics in different functions or files may have one name.
static void number_namesakes(Finding *finding) {
    Table seen = {0};
    bool has_namesakes = false;
    for (size_t i = 0; i < finding->object_count; i++)
        has_namesakes |= !table_mark(&seen, hash_text(0, finding->objects[i].name));
    table_clear(&seen);
    for (size_t i = 0; has_namesakes && i < finding->object_count; i++) {
        NamedObject *object = &finding->objects[i];
        const char **names[] = {&object->name, &object->brief, &object->quoted};
        for (size_t j = 0; j < COUNT_OF(names); j++)
            *names[j] = keep_format(&finding->region, "%s #%zu", *names[j], i + 1);
    }
}

Finding *lock_graph_tell(Reason reason, const char *detail, LockEdge *const *edges,
                         const Occasion *const *occasions, size_t count) {
    Finding *finding = finding_new(reason, detail, occasions[0]->program);
    bool is_ring = edges[count - 1]->to == edges[0]->from;
    finding->object_count = count + !is_ring;
    finding->objects = KEEP(&finding->region, NamedObject, finding->object_count);
    finding->steps = KEEP(&finding->region, Deed, finding->step_count = 2 * count);
    for (size_t i = 0; i < count; i++) {
        size_t next = (i + 1) % finding->object_count;
        finding->objects[i] = edges[i]->from->object;
        finding->objects[next] = edges[i]->to->object;
        Deed *pair = &finding->steps[2 * i];
        pair[0] = occasions[i]->hold;
        pair[1] = occasions[i]->request;
        pair[0].object = &finding->objects[i];
        pair[1].object = &finding->objects[next];
        pair[0].process = pair[1].process = is_ring ? path_base_name(occasions[i]->program) : NULL;
        edges[i]->is_reported = true;
    }
    number_namesakes(finding);
    finding_put_in_words(finding);
    return finding;
}

void lock_graph_free(LockGraph *graph) {
    table_clear(&graph->class_keys);
    table_clear(&graph->edge_keys);
    table_clear(&graph->seen);
    region_free(&graph->region);
}
