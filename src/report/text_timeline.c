#include "report/text_timeline.h"

#include "host/memory.h"
#include "report/timeline_layout.h"

#include <string.h>

// A row has one cell, which may run on under the columns to its right.
enum {
    WIDEST_COLUMN = 28,
    NARROWEST_COLUMN = 4,
    ROOM_FOR_COLUMNS = 60
};

static int width_of(const Columns *columns) {
    uint64_t share = ROOM_FOR_COLUMNS / max_u64(columns->count - 1, 1);
    return (int)max_u64(min_u64(share, WIDEST_COLUMN), NARROWEST_COLUMN);
}

static void print_heads(Console *console, Region *region, const Columns *columns) {
    int width = width_of(columns);
    console_print(console, STYLE_PLAIN, "    ");
    for (size_t i = 0; i < columns->count; i++) {
        const char *name = step_thread_name(region, columns->heads[i]);
        bool is_last = i + 1 == columns->count;
        if (strlen(name) >= (size_t)width && (!is_last || width < WIDEST_COLUMN / 2))
            name = keep_format(region, "T%u", columns->heads[i]->thread);
        console_print(console, STYLE_BOLD, "%-*s", is_last ? 0 : width, name);
    }
    console_end_line(console);
}

static void print_moment(Console *console, Region *region, const Columns *columns,
                         const Moment *moment) {
    const Deed *deed = moment->deed;
    size_t column = timeline_column_of(columns, deed->thread);
    console_print(console, STYLE_ERROR, "%s", moment->is_key ? "  > " : "");
    console_print(console, STYLE_PLAIN, "%s", moment->is_key ? "" : "    ");
    for (size_t i = 0; i < column; i++)
        console_print(console, STYLE_FAINT, "%-*s", width_of(columns), "|");
    console_print(console, moment->is_key ? STYLE_ERROR : STYLE_PLAIN, "%s",
                  text_of_moment(region, moment));
    console_end_line(console);
}

void text_print_timeline(Console *console, const Timeline *timeline) {
    if (!timeline->count)
        return;
    Region region = {0};
    Columns columns = timeline_lay_out(&region, timeline);
    console_line(console, "  %s", timeline->caption);
    console_end_line(console);
    print_heads(console, &region, &columns);
    for (size_t i = 0; i < timeline->count; i++)
        print_moment(console, &region, &columns, &timeline->moments[i]);
    console_end_line(console);
    region_free(&region);
}
