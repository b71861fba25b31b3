#include "report/text_finding.h"

#include "base/text.h"
#include "host/memory.h"
#include "host/printable.h"
#include "report/fault_list.h"
#include "report/sentence.h"
#include "report/stacks.h"
#include "report/suppressions.h"
#include "report/text_timeline.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_FRAMES = 10,
    MOST_SENTENCES = 24,
    MOST_ORIGINS = 4,
    MOST_TWINS = 12
};

#define STACK_INDENT "        "

typedef struct {
    Console *console;
    const Finding *finding;
    Region region;
} Page;

static void print_source(Page *page, const SourceFrame *frame) {
    const char *line = frame ? frame_source(&page->region, frame) : NULL;
    if (!line)
        return;
    console_print(page->console, STYLE_FAINT, "%7u | ", frame->line);
    console_line(page->console, "%s", line);
}

// Of a library's frames, only the one that the program called means much to its author.
static bool is_worth_showing(SourceFrames stack, const SourceFrame *frame) {
    const SourceFrame *site = stack_site(stack);
    if (frame->owner == CODE_PROGRAM || frame == site)
        return true;
    if (frame->owner == CODE_WRAPPER)
        return false;
    return frame < site ? frame[1].owner != CODE_LIBRARY : site->owner != CODE_PROGRAM;
}

static void print_chain(Page *page, SourceFrames stack) {
    size_t column = 0, shown = 0;
    const SourceFrame *end = stack.frames + stack.count;
    for (const SourceFrame *frame = stack.frames; frame < end && shown <= MOST_FRAMES; frame++) {
        if (!is_worth_showing(stack, frame))
            continue;
        size_t repeats = 1;
        for (; frame + 1 < end && frame_repeats(frame, frame + 1); frame++)
            repeats++;
        const char *text =
            keep_format(&page->region, "%s%s%s", frame->function ? frame->function : "",
                        frame->function ? " " : "", frame_location(&page->region, frame));
        if (repeats > 1)
            text = keep_format(&page->region, "%s (%zu times)", text, repeats);
        if (shown == MOST_FRAMES)
            text = "...";
        if (shown && column + strlen(text) + strlen(" <- ") > CONSOLE_WIDTH) {
            console_end_line(page->console);
            column = 0;
        }
        const char *lead = !shown++ ? STACK_INDENT : column ? " <- " : STACK_INDENT "<- ";
        console_print(page->console, STYLE_FAINT, "%s%s", lead, text);
        column += strlen(lead) + strlen(text);
    }
    if (shown)
        console_end_line(page->console);
}

static bool read_alike(Sentence a, Sentence b, bool with_objects) {
    if (a.last - a.first != b.last - b.first)
        return false;
    for (const Deed *x = a.first, *y = b.first; x <= a.last; x++, y++)
        if (!stacks_are_same(x->stack, y->stack) ||
            (with_objects && strcmp(x->action, y->action) != 0))
            return false;
    return true;
}

static bool is_called_by(const SourceFrame *frame, SourceFrames stack) {
    for (size_t i = 0; frame && i < stack.count; i++)
        if (frame->function && stack.frames[i].function &&
            strcmp(frame->function, stack.frames[i].function) == 0)
            return true;
    return false;
}

static void print_sentence(Page *page, Sentence sentence, bool with_stacks) {
    const Deed *last = sentence.last;
    console_print(page->console, STYLE_BOLD, "  %s", step_thread_name(&page->region, last));
    console_line(page->console, " %s", sentence_predicate(&page->region, sentence));
    if (!with_stacks)
        return;
    print_source(page, sentence_site(sentence));
    print_chain(page, last->stack);
    // The stack above already shows how the thread got to a hold in one of its own functions.
    for (const Deed *hold = sentence.first; hold < last; hold++) {
        const SourceFrame *sites[2];
        stacks_part(hold->stack, last->stack, sites);
        if (!hold->object || !sites[0] || !sites[0]->function ||
            is_called_by(sites[0], last->stack))
            continue;
        console_line(page->console, "    it took %s here", hold->object->brief);
        print_source(page, sites[0]);
        print_chain(page, hold->stack);
    }
}

// Names the later threads that do exactly what `sentence` says, and marks them as told.
static void print_twins(Page *page, Sentence sentence, bool *told) {
    const Finding *finding = page->finding;
    size_t count = 0;
    for (const Deed *step = sentence.last + 1; step < finding->steps + finding->step_count;) {
        Sentence other = sentence_at(finding, step);
        if (other.last->thread != NO_INDEX && !other.last->process &&
            read_alike(sentence, other, true)) {
            told[step - finding->steps] = true;
            if (count++ < MOST_TWINS)
                console_print(page->console, STYLE_PLAIN, "%s %u",
                              count == 1 ? "    likewise thread" : ",", step->thread);
        }
        step = other.last + 1;
    }
    if (count > MOST_TWINS)
        console_print(page->console, STYLE_PLAIN, " and %zu more", count - MOST_TWINS);
    if (count)
        console_end_line(page->console);
}

static void print_steps(Page *page) {
    const Finding *finding = page->finding;
    bool *told = KEEP(&page->region, bool, finding->step_count);
    Sentence previous = {0};
    size_t count = 0;
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count;) {
        Sentence sentence = sentence_at(finding, step);
        bool is_new = !told[step - finding->steps];
        if (is_new && (count++ < MOST_SENTENCES || !read_alike(previous, sentence, false))) {
            // Two threads are shown in full; a longer ring would only repeat itself.
            print_sentence(page, sentence, count <= 2 || !read_alike(previous, sentence, false));
            print_twins(page, sentence, told);
            previous = sentence;
        } else if (is_new && count == MOST_SENTENCES + 1) {
            console_line(page->console, "  and so on, at the same lines; --json lists them all");
        }
        step = sentence.last + 1;
    }
}

static void print_origins(Page *page) {
    const Finding *finding = page->finding;
    for (size_t i = 0; i < finding->object_count && i < MOST_ORIGINS; i++) {
        const NamedObject *object = &finding->objects[i];
        if (object->origin.count < 2 ||
            (i > 0 && stacks_are_same(object->origin, object[-1].origin)))
            continue;
        console_line(page->console, "  %s comes from", object->brief);
        print_chain(page, object->origin);
    }
}

static void print_faults(Page *page) {
    FaultList faults = fault_list_of(&page->region, page->finding);
    if (!faults.count)
        return;
    console_line(page->console, "  before this, %s:", faults.heading);
    for (size_t i = 0; i < faults.count; i++)
        console_line(page->console, "    %s", faults.lines[i]);
    console_line(page->console, "    %s", fault_list_remark);
}

static void print_advice(Page *page, const char *command, const char *remark) {
    const Finding *finding = page->finding;
    const ReasonWording *wording = &reason_wordings[finding->reason];
    if (wording->explanation)
        console_paragraph(page->console, "  ", wording->explanation);
    if (remark)
        console_paragraph(page->console, "  ", remark);
    if (wording->fix)
        console_paragraph(page->console, "  ", keep_format(&page->region, "fix: %s", wording->fix));
    if (command && kind_is_prediction(finding->kind) && !finding->was_explored &&
        finding->reason != REASON_CYCLE_ACROSS && finding->reason != REASON_ORDER_DECLARED)
        console_line(page->console, "  %s: jostle explore -- %s",
                     finding->level == LEVEL_ERROR ? "see it happen" : "see if it can happen",
                     command);
    if (page->console->prints_suppressions)
        console_line(page->console, "  suppress: %s", suppression_for(&page->region, finding));
    console_print(page->console, STYLE_FAINT, "  [%s] seed %" PRIu64 ", ",
                  kind_names[finding->kind], finding->seed);
    if (finding->was_explored || !finding->pid)
        console_print(page->console, STYLE_FAINT, "%s", path_base_name(finding->program));
    else
        console_print(page->console, STYLE_FAINT, "%sprocess %d (%s)",
                      finding->in_child ? "child " : "", finding->pid,
                      path_base_name(finding->program));
    console_end_line(page->console);
    if (finding->replay)
        console_line(page->console, "  replay: %s",
                     keep_replay_command(&page->region, finding->replay));
}

void text_print_finding(Console *console, const Finding *finding, const char *command,
                        const char *remark) {
    Page page = {console, finding, {0}};
    console_print(console, style_of_level(finding->level), "%s: ", level_names[finding->level]);
    console_print(console, STYLE_BOLD, "%s", finding->message);
    console_end_line(console);
    console_end_line(console);
    print_steps(&page);
    print_origins(&page);
    print_faults(&page);
    if (finding->step_count)
        console_end_line(console);
    text_print_timeline(console, &finding->timeline);
    print_advice(&page, command, remark);
    console_end_line(console);
    fflush(console->out);
    region_free(&page.region);
}
