#include "report/timeline_layout.h"

#include "host/memory.h"
#include "report/stacks.h"
#include "report/symbols/source_line.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SOURCE = 52
};

size_t timeline_column_of(const Columns *columns, uint32_t thread) {
    size_t index = 0;
    while (index < columns->count && columns->heads[index]->thread != thread)
        index++;
    return index;
}

static int compare_heads(const void *a, const void *b) {
    return (int)(*(const Deed *const *)a)->thread - (int)(*(const Deed *const *)b)->thread;
}

Columns timeline_lay_out(Region *region, const Timeline *timeline) {
    Columns columns = {0};
    for (const Moment *moment = timeline->moments; moment < timeline->moments + timeline->count;
         moment++) {
        size_t index = timeline_column_of(&columns, moment->deed->thread);
        if (index == columns.count)
            *APPEND(region, columns.heads, columns.count) = moment->deed;
        else if (!columns.heads[index]->thread_function)
            columns.heads[index] = moment->deed;
    }
    if (columns.count)
        qsort((void *)columns.heads, columns.count, sizeof *columns.heads, compare_heads);
    return columns;
}

static const char *source_of(Region *region, const Deed *deed) {
    const SourceFrame *site = stack_site(deed->stack);
    const char *line = site ? source_line(region, site->path, site->line) : NULL;
    if (!line)
        return NULL;
    line += strspn(line, " ");
    const char *comment = strstr(line, " //");
    size_t length = comment ? (size_t)(comment - line) : strlen(line);
    while (length && line[length - 1] == ' ')
        length--;
    return keep_format(region, "%.*s%s", (int)min_u64(length, LONGEST_SOURCE), line,
                       length > LONGEST_SOURCE ? "..." : "");
}

const char *text_of_moment(Region *region, const Moment *moment) {
    const Deed *deed = moment->deed;
    const char *source = moment->shows_source ? source_of(region, deed) : NULL,
               *text = source ? source : moment->text;
    if (source && deed->object && !moment->repeats && !strstr(source, deed->object->brief))
        text = keep_format(region, "%s [%s]", text, deed->object->brief);
    if (moment->shows_source && deed->stack.count)
        text = keep_format(region, "%s %s", frame_location(region, stack_site(deed->stack)), text);
    return moment->repeats ? keep_format(region, "%s (%zu times)", text, moment->repeats + 1)
                           : text;
}
