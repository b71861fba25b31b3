// The report as one page: the findings, the lock graph, and the outcomes.
#include "formats/html_page.h"
#include "formats/report.h"
#include "formats/svg_graph.h"
#include "host/markup.h"
#include "host/memory.h"
#include "report/text_summary.h"

#include <inttypes.h>

enum {
    MOST_FINDINGS = 500,
    MOST_EDGES = 2000
};

static void write_summary(const Report *report, Region *region, FILE *out) {
    const Results *results = report->results;
    Builder builder;
    text_print_counts(&(Console){.out = builder_open(&builder)}, results);
    fprintf(out, "<p><b>%s</b> in %" PRIu64 " run%s", MARKUP(builder_keep(&builder, region)),
            results->runs, plural(results->runs));
    if (report->command)
        fprintf(out, " of <code>%s</code>", MARKUP(report->command));
    if (results->status)
        fprintf(out, ". The program ended with status %d", results->status);
    fputs(results->is_complete && results->shard.count <= 1 ? ". The search is complete.</p>\n"
                                                            : ".</p>\n",
          out);
    if (results_count_standing(results) < 2)
        return;
    fputs("<ul>\n", out);
    FOR_EACH_FINDING (finding, report)
        fprintf(out,
                "<li><span class=\"%1$s\">%1$s:</span> <a href=\"#f%2$016" PRIx64
                "\">%3$s</a></li>\n",
                level_names[finding->level], finding->id, MARKUP(finding->message));
    fputs("</ul>\n", out);
}

static void write_graph(const LockGraph *graph, Region *region, FILE *out) {
    size_t count = 0, listed = 0;
    for (size_t i = 0; i < graph->edge_count; i++)
        count += lock_edge_is_shown(graph->edges[i]);
    if (!count)
        return;
    fputs("<section><h2>Lock order</h2>\n", out);
    svg_write_graph(region, out, graph);
    fprintf(out,
            "<details><summary>%s%zu order%s as a "
            "table</summary>\n<table><tr><th>held</th><th>then taken</th><th>at</th></tr>\n",
            count > MOST_EDGES ? "The first " : "", (size_t)min_u64(count, MOST_EDGES),
            plural(count));
    for (size_t i = 0; i < graph->edge_count; i++) {
        const LockEdge *edge = graph->edges[i];
        if (lock_edge_is_shown(edge) && listed++ < MOST_EDGES)
            fprintf(out, "<tr%s><td>%s</td><td>%s</td><td>%s</td></tr>\n",
                    edge->is_reported ? " class=\"no\"" : "", MARKUP(edge->from->object.name),
                    MARKUP(edge->to->object.name), MARKUP(lock_edge_location(region, edge)));
    }
    fputs("</table></details></section>\n", out);
}

static void write_known(const Report *report, Region *region, FILE *out) {
    const Results *results = report->results;
    if (results_count_standing(results) == results->count)
        return;
    fputs("<section><h2>Known findings</h2><ul>\n", out);
    for (size_t i = 0; i < results->count; i++)
        if (results->findings[i]->excuse && report_tells(report, results->findings[i]))
            fprintf(out, "<li>%s <code>%s</code></li>\n", MARKUP(results->findings[i]->message),
                    MARKUP(results->findings[i]->excuse));
    fputs("</ul></section>\n", out);
}

static void write_outcomes(const Results *results, Region *region, FILE *out) {
    fputs(results->outcome_count ? "<section><h2>Outcomes</h2>\n" : "", out);
    for (const Outcome *outcome = results->outcomes;
         outcome < results->outcomes + results->outcome_count; outcome++)
        fprintf(out, "<h3>%" PRIu64 " run%s: %s, status %d</h3><pre>%s</pre>\n", outcome->count,
                plural(outcome->count), MARKUP(outcome->end), outcome->status,
                MARKUP(outcome->output));
    fputs(results->outcome_count ? "</section>\n" : "", out);
}

void write_html(const Report *report, Region *region, FILE *out) {
    html_begin(region, out, "Jostle report");
    write_summary(report, region, out);
    size_t count = 0;
    FOR_EACH_FINDING (finding, report)
        if (count++ < MOST_FINDINGS)
            html_write_finding(region, out, finding);
    if (count > MOST_FINDINGS)
        fprintf(out, "<p>The JSON report has the details of the other %zu findings.</p>\n",
                count - MOST_FINDINGS);
    write_graph(report->graph, region, out);
    write_known(report, region, out);
    write_outcomes(report->results, region, out);
    html_end(out);
}
