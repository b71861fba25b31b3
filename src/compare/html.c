// One page with the tables, and a bar chart for each measurement.
#include "compare/columns.h"
#include "compare/writers.h"
#include "formats/html_page.h"
#include "host/markup.h"
#include "host/memory.h"
#include "host/whole_file.h"

#include <string.h>

enum {
    LABEL_WIDTH = 150,
    BAR_WIDTH = 230,
    VALUE_WIDTH = 70,
    LINE_HEIGHT = 19
};

static void write_table(Region *region, FILE *out, const Grid *grid) {
    const Column *end = grid->columns + grid->column_count;
    fputs("<table><tr>", out);
    for (const Column *column = grid->columns; column < end; column++)
        fprintf(out, "<th%s>%s<br>%s</th>", column->is_number ? " class=\"number\"" : "",
                column->heading[0], column->heading[1]);
    for (size_t i = 0; i < grid->row_count; i++) {
        fputs("</tr>\n<tr>", out);
        for (const Column *column = grid->columns; column < end; column++)
            fprintf(out, "<td class=\"%s\">%s</td>",
                    column->is_number                         ? "number"
                    : strncmp(column->cells[i], "NO", 2) == 0 ? "no"
                                                              : "",
                    MARKUP(column->cells[i]));
    }
    fputs("</tr></table>\n", out);
}

// `threads` is 0 for the latency. Negative if it was not measured.
static double value_of(const Row *row, unsigned threads) {
    const Throughput *throughput = row_throughput(row, threads);
    return !threads ? row->latency : throughput ? throughput->per_second / 1e6 : -1;
}

static void write_chart(Region *region, FILE *out, const Grid *grid, unsigned threads) {
    double most = 0;
    int lines = 0;
    for (size_t i = 0; i < grid->row_count; i++) {
        double value = value_of(grid->rows[i], threads);
        most = value > most ? value : most;
        lines += value >= 0;
    }
    if (most <= 0)
        return;
    fprintf(out,
            "<figure><figcaption>%s</figcaption><svg role=\"img\" width=\"%d\" height=\"%d\">\n",
            threads ? keep_format(region, "%u threads: millions of entries a second", threads)
                    : "Alone: nanoseconds to enter and leave",
            LABEL_WIDTH + BAR_WIDTH + VALUE_WIDTH, lines * LINE_HEIGHT + 4);
    for (size_t i = 0, y = LINE_HEIGHT; i < grid->row_count; i++) {
        const Row *row = grid->rows[i];
        double value = value_of(row, threads), width = BAR_WIDTH * value / most;
        if (value < 0)
            continue;
        bool is_broken =
            row->verdicts[PROPERTY_EXCLUSION].answer == ANSWER_NO || row_fails_on_hardware(row);
        fprintf(out,
                "<text x=\"%d\" y=\"%zu\" text-anchor=\"end\">%s</text><rect%s x=\"%d\" y=\"%zu\" "
                "width=\"%.1f\" height=\"13\"/>"
                "<text x=\"%.1f\" y=\"%zu\">%.2f</text>\n",
                LABEL_WIDTH - 6, y, MARKUP(row->name), is_broken ? " class=\"broken\"" : "",
                LABEL_WIDTH, y - 11, width, LABEL_WIDTH + width + 5, y, value);
        y += LINE_HEIGHT;
    }
    fputs("</svg></figure>\n", out);
}

int comparison_write_html(const Comparison *comparison, const char *path) {
    Region region = {0};
    Builder builder;
    FILE *out = builder_open(&builder);
    html_begin(&region, out, "Primitives compared");
    for (const char **paragraph = columns_legend(&region, comparison); *paragraph; paragraph++)
        fprintf(out, "<p>%s</p>\n", keep_as_markup(&region, *paragraph));
    fputs("<p>A red bar is a lock without mutual exclusion.</p>\n", out);
    for (SubjectKind kind = 0; kind < SUBJECT_KIND_COUNT; kind++) {
        Grid grid = columns_lay_out(&region, comparison, kind);
        if (grid.row_count)
            write_table(&region, out, &grid);
        for (size_t i = 0; i <= THREAD_COUNTS; i++)
            write_chart(&region, out, &grid, i ? comparison->thread_counts[i - 1] : 0);
    }
    size_t count;
    const Remark *remarks = columns_remarks(&region, comparison, &count);
    fputs(count ? "<h2>Counter-examples</h2>\n" : "", out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, remarks[i].command ? "<p>%s<br><code>%s</code></p>\n" : "<p>%s%s</p>\n",
                keep_as_markup(&region, remarks[i].text),
                keep_as_markup(&region, remarks[i].command));
    html_end(out);
    const char *page = builder_keep(&builder, &region);
    int error = whole_file_write(path, page, strlen(page));
    region_free(&region);
    return error;
}
