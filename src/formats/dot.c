// The lock-order graph for Graphviz. An edge that some finding is about is red.
#include "formats/report.h"
#include "host/memory.h"
#include "host/printable.h"

#include <inttypes.h>

// Graphviz reads backslash sequences and HTML entities even in a quoted label.
static void write_label(Region *region, FILE *out, const char *text) {
    Builder builder;
    print_safely(builder_open(&builder), text);
    fputs("label=\"", out);
    for (text = builder_keep(&builder, region); *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', out);
        fputc(*text, out);
        fputs(*text == '&' ? "amp;" : "", out);
    }
    fputc('"', out);
}

static void write_node(Region *region, FILE *out, const LockClass *lock, bool *is_written) {
    if (is_written[lock->index])
        return;
    is_written[lock->index] = true;
    fprintf(out, "  n%016" PRIx64 " [", lock->key);
    write_label(region, out, lock->object.name);
    fputs("];\n", out);
}

void write_dot(const Report *report, Region *region, FILE *out) {
    const LockGraph *graph = report->graph;
    bool *is_written = KEEP(region, bool, graph->class_count + 1);
    fprintf(out,
            "digraph lock_order {\n  comment=\"jostle format %d\";\n  rankdir=LR;\n  node "
            "[shape=box];\n",
            FORMAT_VERSION);
    for (size_t i = 0; i < graph->edge_count; i++) {
        const LockEdge *edge = graph->edges[i];
        if (!lock_edge_is_shown(edge))
            continue;
        write_node(region, out, edge->from, is_written);
        write_node(region, out, edge->to, is_written);
        fprintf(out, "  n%016" PRIx64 " -> n%016" PRIx64 " [", edge->from->key, edge->to->key);
        write_label(region, out, lock_edge_location(region, edge));
        fputs(edge->is_reported ? ", color=red, fontcolor=red, penwidth=2];\n" : "];\n", out);
    }
    fputs("}\n", out);
}
