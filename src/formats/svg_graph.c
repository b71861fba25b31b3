#include "formats/svg_graph.h"

#include "host/markup.h"
#include "host/memory.h"
#include "order/components.h"

#include <string.h>

enum {
    BOX_WIDTH = 180,
    BOX_HEIGHT = 28,
    COLUMN_WIDTH = 212,
    ROW_HEIGHT = 76,
    MARGIN = 30,
    BOXES_IN_A_ROW = 5,
    LONGEST_LABEL = 25,
    MOST_BOXES = 40,
    MOST_ARROWS = 150,
    MOST_IN_A_RING = 10
};

typedef struct {
    const char *label;
    int x, y; // of its centre
    bool is_marked;
} Box;

static void begin_drawing(FILE *out, int columns, int rows) {
    int width = columns * COLUMN_WIDTH + MARGIN,
        height = (rows - 1) * ROW_HEIGHT + BOX_HEIGHT + 2 * MARGIN;
    fprintf(out, "<div><svg role=\"img\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">\n",
            width, height, width, height);
}

static void place(Box *box, int column, int row, int indent) {
    box->x = (MARGIN + COLUMN_WIDTH) / 2 + column * COLUMN_WIDTH + indent;
    box->y = MARGIN + BOX_HEIGHT / 2 + row * ROW_HEIGHT;
}

static void write_box(Region *region, FILE *out, const Box *box) {
    const char *label = box->label;
    size_t length = strlen(label), head = LONGEST_LABEL / 2 - 1, tail = length - head;
    // The ends of a long name differ most. A character must not be cut in two.
    while (length > LONGEST_LABEL && (label[head] & 0xc0) == 0x80 && head > 0)
        head--;
    while (length > LONGEST_LABEL && (label[tail] & 0xc0) == 0x80)
        tail++;
    const char *shown = length > LONGEST_LABEL
                            ? keep_format(region, "%.*s...%s", (int)head, label, label + tail)
                            : label;
    fprintf(out,
            "<g class=\"lock%s\"><title>%s</title><rect x=\"%d\" y=\"%d\" width=\"%d\" "
            "height=\"%d\" rx=\"5\"/>"
            "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text></g>\n",
            box->is_marked ? " cycle" : "", MARKUP(label), box->x - BOX_WIDTH / 2,
            box->y - BOX_HEIGHT / 2, BOX_WIDTH, BOX_HEIGHT, box->x, box->y + 4, MARKUP(shown));
}

// It leaves and arrives upright. Within a row it arches over going right and under going left, and
// between rows it keeps to one side, so that two opposite arrows never coincide.
static void write_arrow(Region *region, FILE *out, const Box *from, const Box *to, bool is_marked,
                        const char *title) {
    int leaves = from->y != to->y ? (to->y > from->y ? 1 : -1) : to->x >= from->x ? -1 : 1;
    int arrives = from->y != to->y ? -leaves : leaves, reach = from->y != to->y ? 34 : 30;
    int shift = from->y != to->y ? -14 * leaves : to->x >= from->x ? 30 : -30;
    int x1 = from->x + shift, x2 = to->x + (from->y != to->y ? shift : -shift);
    int y1 = from->y + leaves * BOX_HEIGHT / 2, y2 = to->y + arrives * BOX_HEIGHT / 2;
    fprintf(out,
            "<path class=\"edge%s\" d=\"M%d %d C%d %d %d %d %d %d m-4 %d l4 %d l4 "
            "%d\"><title>%s</title></path>\n",
            is_marked ? " cycle" : "", x1, y1, x1, y1 + leaves * reach, x2, y2 + arrives * reach,
            x2, y2, 8 * arrives, -8 * arrives, 8 * arrives, MARKUP(title));
}

static bool opens_arrow(const Finding *finding, const Deed *step) {
    return step_opens_pair(finding, step) && step->object && step[1].object &&
           !role_is_hold(step[1].role);
}

void svg_write_ring(Region *region, FILE *out, const Finding *finding) {
    Box boxes[MOST_IN_A_RING] = {0};
    size_t count = finding->object_count, arrows = 0;
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count; step++)
        arrows += opens_arrow(finding, step);
    if (finding->kind == KIND_DATA_RACE || count < 2 || count > MOST_IN_A_RING || !arrows)
        return;
    // More than three go out along the top and come back along the bottom.
    int columns = count <= 3 ? (int)count : (int)(count + 1) / 2;
    begin_drawing(out, columns, count <= 3 ? 1 : 2);
    for (int i = 0; i < (int)count; i++) {
        boxes[i] = (Box){finding->objects[i].brief, .is_marked = true};
        place(&boxes[i], i < columns ? i : 2 * columns - 1 - i, i >= columns, 0);
    }
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count; step++)
        if (opens_arrow(finding, step))
            write_arrow(region, out, &boxes[step->object - finding->objects],
                        &boxes[step[1].object - finding->objects], true,
                        step_thread_name(region, step));
    for (size_t i = 0; i < count; i++)
        write_box(region, out, &boxes[i]);
    fputs("</svg></div>\n", out);
}

// The locks of one array become one box, except those that findings are about.
static void fold_arrays(Region *region, const LockGraph *graph, LockGraph *folded) {
    bool *is_marked = KEEP(region, bool, graph->class_count + 1);
    LockClass **homes = KEEP(region, LockClass *, graph->class_count + 1);
    size_t marked = 0;
    for (size_t i = 0; i < graph->edge_count && marked < MOST_BOXES / 2; i++) {
        const LockEdge *edge = graph->edges[i];
        for (int end = 0; end < 2 && edge->is_reported; end++) {
            bool *mark = &is_marked[(end ? edge->to : edge->from)->index];
            marked += !*mark;
            *mark = true;
        }
    }
    for (size_t i = 0; i < graph->class_count; i++) {
        LockClass model = *graph->classes[i];
        if (graph->class_count > MOST_BOXES && !is_marked[i] && strstr(model.object.key, "[]")) {
            model.key = hash_text(0, model.object.key);
            model.object.name = model.object.key;
        }
        homes[i] = lock_graph_add_class(folded, &model);
    }
    for (size_t i = 0; i < graph->edge_count; i++) {
        const LockEdge *edge = graph->edges[i];
        if (!lock_edge_is_shown(edge))
            continue;
        LockEdge *copy =
            lock_graph_add_edge(folded, homes[edge->from->index], homes[edge->to->index]);
        copy->is_reported |= edge->is_reported;
        copy->occasions = copy->occasions ? copy->occasions : edge->occasions;
    }
}

// The locks of findings come first, then their neighbours, and then the rest in the order first seen.
static size_t choose_boxes(const LockGraph *graph, Box *boxes) {
    size_t count = 0;
    for (int pass = 0; pass < 3; pass++) {
        for (size_t i = 0; i < graph->edge_count; i++) {
            const LockEdge *edge = graph->edges[i];
            Box *from = &boxes[edge->from->index], *to = &boxes[edge->to->index];
            size_t more = !from->label + (!to->label && to != from);
            if (count + more > MOST_BOXES || (pass == 0 && !edge->is_reported) ||
                (pass == 1 && !from->is_marked && !to->is_marked))
                continue;
            count += more;
            from->label = edge->from->object.name;
            to->label = edge->to->object.name;
            from->is_marked |= edge->is_reported;
            to->is_marked |= edge->is_reported;
        }
    }
    return count;
}

static bool is_any_edge(const LockEdge *edge) {
    (void)edge;
    return true;
}

// Outer locks go above inner ones, and the locks of a cycle side by side. Returns the number of rows.
static int lay_out(Region *region, const LockGraph *graph, Box *const *homes, int *columns) {
    Components parts = components_of(region, graph, is_any_edge);
    size_t count = graph->class_count, deepest = 0;
    size_t *depths = KEEP(region, size_t, count + 1); // by component
    for (size_t part = count; part-- > 0;) {
        for (size_t i = 0; i < graph->edge_count; i++) {
            size_t from = parts.component[graph->edges[i]->from->index],
                   to = parts.component[graph->edges[i]->to->index];
            if (from == part && to != part)
                deepest = max_u64(deepest, depths[to] = max_u64(depths[to], depths[part] + 1));
        }
    }
    int row = 0, column = 0;
    *columns = 1;
    for (size_t depth = 0; depth <= deepest; depth++, row += column > 0, column = 0) {
        for (size_t part = count; part-- > 0;) {
            for (size_t i = 0; i < count && depths[part] == depth; i++) {
                if (parts.component[i] != part)
                    continue;
                row += column == BOXES_IN_A_ROW;
                column %= BOXES_IN_A_ROW;
                place(homes[i], column++, row, row % 2 * MARGIN - MARGIN / 2);
                *columns = column > *columns ? column : *columns;
            }
        }
    }
    return row;
}

void svg_write_graph(Region *region, FILE *out, const LockGraph *whole) {
    LockGraph folded = {0}, drawn = {0};
    fold_arrays(region, whole, &folded);
    Box *boxes = KEEP(region, Box, folded.class_count + 1);
    Box **homes = KEEP(region, Box *, choose_boxes(&folded, boxes) + 1); // by the index in `drawn`
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < folded.edge_count && drawn.edge_count < MOST_ARROWS; i++) {
            const LockEdge *edge = folded.edges[i];
            if (edge->is_reported == pass || !boxes[edge->from->index].label ||
                !boxes[edge->to->index].label)
                continue;
            LockClass *from = lock_graph_add_class(&drawn, edge->from),
                      *to = lock_graph_add_class(&drawn, edge->to);
            homes[from->index] = &boxes[edge->from->index];
            homes[to->index] = &boxes[edge->to->index];
            LockEdge *copy = lock_graph_add_edge(&drawn, from, to);
            copy->is_reported = edge->is_reported;
            copy->occasions = edge->occasions;
        }
    }
    fprintf(out,
            "<p>An arrow leads from a lock that was held to one that was then taken. Red ones are "
            "in findings.%s%s</p>\n",
            folded.class_count < whole->class_count
                ? " A box with [] stands for the other locks of an array."
                : "",
            drawn.edge_count < folded.edge_count
                ? keep_format(region,
                              " Of %zu locks, the %zu nearest to findings are drawn; "
                              "<code>--dot</code> writes them all.",
                              whole->class_count, drawn.class_count)
                : "");
    int columns, rows = lay_out(region, &drawn, homes, &columns);
    begin_drawing(out, columns, rows);
    for (size_t i = drawn.edge_count; i-- > 0;) {
        const LockEdge *edge = drawn.edges[i];
        write_arrow(region, out, homes[edge->from->index], homes[edge->to->index],
                    edge->is_reported, lock_edge_location(region, edge));
    }
    for (size_t i = 0; i < drawn.class_count; i++)
        write_box(region, out, homes[i]);
    fputs("</svg></div>\n", out);
    lock_graph_free(&folded);
    lock_graph_free(&drawn);
}
