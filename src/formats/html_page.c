#include "formats/html_page.h"

#include "formats/report.h"
#include "formats/svg_graph.h"
#include "host/markup.h"
#include "host/memory.h"
#include "host/printable.h"
#include "report/fault_list.h"
#include "report/sentence.h"
#include "report/stacks.h"
#include "report/timeline_layout.h"

#include <inttypes.h>

enum {
    CONTEXT_LINES = 2,
    MOST_STEPS = 24
};

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;margin:2em auto;max-width:68em;padding:0 "
    "1em;color:#1c2330}\n"
    "h1{font-size:1.6em}h2{font-size:1.2em;overflow-wrap:anywhere}h3{font-size:1em;margin:1.1em 0 "
    ".3em;overflow-wrap:anywhere}\n"
    "section{border-top:1px solid #ccd;margin-top:1.6em}a{color:#2456a6}\n"
    "code,pre,.lanes td{font:13px/1.4 ui-monospace,monospace}code{background:#f1f3f8;padding:0 "
    ".3em;overflow-wrap:anywhere}\n"
    "pre{background:#f6f7fa;padding:.5em .8em;margin:.3em "
    "0;overflow-x:auto}mark{background:#ffe9a8}\n"
    "table{border-collapse:collapse;margin:.6em 0}th,td{padding:.2em "
    ".8em;text-align:left;border-bottom:1px solid #dde}\n"
    ".number{text-align:right;font-variant-numeric:tabular-nums}.faint{color:#667;margin:.2em "
    "0;font-size:13px;overflow-wrap:anywhere}\n"
    ".error,.no{color:#b3261e;font-weight:600}.warning{color:#9a5b00;font-weight:600}.note{color:#"
    "2456a6;font-weight:600}\n"
    ".scroll{overflow-x:auto}.lanes{min-width:100%}.lanes td,.lanes th{border:0;border-left:1px "
    "solid #ccd;vertical-align:top;min-width:9em}\n"
    ".lanes th{border-bottom:1px solid #ccd}.lanes .on{background:#eef3fc}.lanes "
    ".key{background:#fde3e1;font-weight:600}\n"
    "figure{display:inline-block;margin:0 1.5em 1.5em "
    "0;vertical-align:top}figcaption{font-weight:600}\n"
    "svg{font-size:13px;max-width:100%;height:auto}rect{fill:#3b6fc4}rect.broken{fill:#d98a85}\n"
    ".lock rect{fill:#eef3fc;stroke:#7f93b8}.lock.cycle rect{fill:#fde3e1;stroke:#b3261e}\n"
    ".edge{fill:none;stroke:#98a3b8}.edge.cycle{stroke:#b3261e;stroke-width:2}\n";

void html_begin(Region *region, FILE *out, const char *title) {
    fprintf(out,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width\"><meta name=\"generator\" "
            "content=\"jostle, format %d\">\n"
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
            "'unsafe-inline'\">\n"
            "<title>%s</title>\n<style>\n%s</style></head><body>\n<h1>%s</h1>\n",
            FORMAT_VERSION, MARKUP(title), style, MARKUP(title));
}

void html_end(FILE *out) {
    fputs("</body></html>\n", out);
}

static void write_source(Region *region, FILE *out, const SourceFrame *site) {
    if (!site || !frame_source(region, site))
        return;
    fputs("<pre>", out);
    SourceFrame near = *site;
    for (near.line -= (unsigned)min_u64(site->line - 1, CONTEXT_LINES);
         near.line <= site->line + CONTEXT_LINES; near.line++) {
        const char *line = frame_source(region, &near);
        if (line)
            fprintf(out, near.line == site->line ? "<mark>%5u  %s</mark>\n" : "%5u  %s\n",
                    near.line, MARKUP(line));
    }
    fputs("</pre>\n", out);
}

static void write_chain(Region *region, FILE *out, SourceFrames stack) {
    fputs("<p class=\"faint\">", out);
    for (const SourceFrame *frame = stack.frames; frame < stack.frames + stack.count; frame++)
        fprintf(out, "%s%s %s", frame > stack.frames ? " &larr; " : "", MARKUP(frame->function),
                MARKUP(frame_location(region, frame)));
    fputs("</p>\n", out);
}

static void write_steps(Region *region, FILE *out, const Finding *finding) {
    size_t told = 0;
    while (told < min_u64(finding->step_count, MOST_STEPS)) {
        Sentence sentence = sentence_at(finding, &finding->steps[told]);
        fprintf(out, "<h3>%s %s</h3>\n", MARKUP(step_thread_name(region, sentence.last)),
                MARKUP(sentence_predicate(region, sentence)));
        write_source(region, out, sentence_site(sentence));
        write_chain(region, out, sentence.last->stack);
        told = (size_t)(sentence.last + 1 - finding->steps);
    }
    if (told < finding->step_count)
        fputs("<p>The JSON report has the other threads.</p>\n", out);
}

static void write_faults(Region *region, FILE *out, const Finding *finding) {
    FaultList faults = fault_list_of(region, finding);
    if (!faults.count)
        return;
    fprintf(out, "<h3>Before this, %s</h3>\n<ul>\n", MARKUP(faults.heading));
    for (size_t i = 0; i < faults.count; i++)
        fprintf(out, "<li>%s</li>\n", MARKUP(faults.lines[i]));
    fprintf(out, "</ul>\n<p>%s</p>\n", MARKUP(fault_list_remark));
}

static void write_lanes(Region *region, FILE *out, const Timeline *timeline) {
    Columns columns = timeline_lay_out(region, timeline);
    fprintf(out, "<h3>%s</h3>\n<div class=\"scroll\"><table class=\"lanes\"><tr>",
            MARKUP(timeline->caption));
    for (size_t i = 0; i < columns.count; i++)
        fprintf(out, "<th>%s</th>", MARKUP(step_thread_name(region, columns.heads[i])));
    for (const Moment *moment = timeline->moments; moment < timeline->moments + timeline->count;
         moment++) {
        fputs("</tr>\n<tr>", out);
        for (size_t i = 0, own = timeline_column_of(&columns, moment->deed->thread);
             i < columns.count; i++) {
            if (i == own)
                fprintf(out, "<td class=\"%s\">%s</td>", moment->is_key ? "key" : "on",
                        MARKUP(text_of_moment(region, moment)));
            else
                fputs("<td></td>", out);
        }
    }
    fputs("</tr></table></div>\n", out);
}

void html_write_finding(Region *region, FILE *out, const Finding *finding) {
    const ReasonWording *wording = &reason_wordings[finding->reason];
    const char *level = level_names[finding->level];
    fprintf(out, "<section id=\"f%016" PRIx64 "\">\n<h2><span class=\"%s\">%s:</span> %s</h2>\n",
            finding->id, level, level, MARKUP(finding->message));
    svg_write_ring(region, out, finding);
    write_steps(region, out, finding);
    write_faults(region, out, finding);
    if (finding->timeline.count)
        write_lanes(region, out, &finding->timeline);
    if (finding->output)
        fprintf(out, "<h3>The failing run prints</h3>\n<pre>%s</pre>\n", MARKUP(finding->output));
    if (wording->explanation)
        fprintf(out, "<p>%s</p>\n", MARKUP(wording->explanation));
    if (wording->fix)
        fprintf(out, "<p><b>Fix:</b> %s.</p>\n", MARKUP(wording->fix));
    if (finding->replay)
        fprintf(out, "<p><b>Replay:</b> <code>%s</code></p>\n",
                MARKUP(keep_replay_command(region, finding->replay)));
    fprintf(out, "<p class=\"faint\">%s, id %016" PRIx64 ", seed %" PRIu64 "</p>\n</section>\n",
            kind_names[finding->kind], finding->id, finding->seed);
}
