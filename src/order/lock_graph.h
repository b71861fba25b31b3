// The lock orders of every process seen, by class of lock.
//
// A class is a static variable, or all the locks that one line of source initialises. Its key is the
// same in every program that is built from that source, and in no other.
#pragma once

#include "report/finding.h"

typedef struct {
    uint64_t key;
    size_t index;
    NamedObject object;
    bool is_comparable; // across processes; not if all that is known is where it was first used
} LockClass;

typedef struct {
    LockClass *lock;
    bool is_shared;
} Gate;

// One way in which the order came about.
typedef struct {
    Deed hold;
    Deed request;
    const char *program;
    Gate *gates; // the other locks held
    size_t gate_count;
} Occasion;

typedef struct {
    LockClass *from;
    LockClass *to;
    Occasion *occasions;
    size_t occasion_count;
    uint64_t *processes; // that used it; once the graph is settled, sorted and distinct
    size_t process_count;
    bool is_reported; // in some finding
} LockEdge;

// Zeroed, it is empty.
typedef struct {
    Region region;
    LockClass **classes;
    size_t class_count;
    LockEdge **edges;
    size_t edge_count;
    bool is_partial; // some process had too many orders to tell them all
    Table class_keys;
    Table edge_keys;
    Table seen; // sets of hashes of what the sources have told already
} LockGraph;

// A semaphore may only be signalling, which makes no order worth drawing.
static inline bool lock_edge_is_shown(const LockEdge *edge) {
    return edge->is_reported || (edge->from->object.kind != OBJECT_SEMAPHORE &&
                                 edge->to->object.kind != OBJECT_SEMAPHORE);
}

// Where the second lock was asked for, or "" if that is not known.
const char *lock_edge_location(Region *region, const LockEdge *edge);

// Copies `model` if its key is new.
LockClass *lock_graph_add_class(LockGraph *graph, const LockClass *model);

LockEdge *lock_graph_find_edge(const LockGraph *graph, const LockClass *from, const LockClass *to);
LockEdge *lock_graph_add_edge(LockGraph *graph, LockClass *from, LockClass *to);

// Keeps it, not a copy, unless one that is kept already says as much.
void lock_graph_add_occasion(LockGraph *graph, LockEdge *edge, Occasion occasion);

void lock_graph_add_process(LockGraph *graph, LockEdge *edge, uint64_t process);

// Processes that used just the same edges become one, under a name that depends only on those edges.
void lock_graph_settle(LockGraph *graph);

// A finding that tells these occasions, each a hold and a request.
Finding *lock_graph_tell(Reason reason, const char *detail, LockEdge *const *edges,
                         const Occasion *const *occasions, size_t count);

void lock_graph_free(LockGraph *graph);
