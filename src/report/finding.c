#include "report/finding.h"

#include "host/memory.h"
#include "report/object_names.h"
#include "report/stacks.h"

#include <stdlib.h>
#include <string.h>

enum {
    OBJECTS_IN_HEADLINE = 5
};

typedef struct {
    Finding *finding;
    const Deed *step;
    const char *peer;
    FILE *out;
} Phrase;

const char *step_thread_name(Region *region, const Deed *step) {
    const char *name =
        step->thread == NO_INDEX ? "a thread" : keep_format(region, "thread %u", step->thread);
    if (step->thread_function)
        name = keep_format(region, "%s (%s)", name, step->thread_function);
    return step->process ? keep_format(region, "%s of %s", name, step->process) : name;
}

bool step_opens_pair(const Finding *finding, const Deed *step) {
    return role_is_hold(step->role) && step + 1 < finding->steps + finding->step_count &&
           step[1].thread == step->thread;
}

static void write_literal(void *context, const char *text, size_t length) {
    fwrite(text, 1, length, ((Phrase *)context)->out);
}

static void write_all_objects(const Finding *finding, FILE *out) {
    size_t count = finding->object_count;
    size_t shown = count > OBJECTS_IN_HEADLINE ? OBJECTS_IN_HEADLINE - 1 : count;
    for (size_t i = 0; i < shown; i++)
        fprintf(out, "%s%s",
                i == 0           ? ""
                : i + 1 == count ? " and "
                                 : ", ",
                finding->objects[i].quoted);
    if (count == 0)
        fputs("futexes", out);
    if (shown < count)
        fprintf(out, " and %zu more", count - shown);
}

static void write_name(void *context, const char *name) {
    const Phrase *phrase = context;
    Finding *finding = phrase->finding;
    size_t index = (size_t)(name[0] - '0');
    const NamedObject *object = phrase->step ? phrase->step->object : NULL;
    const char *text = NULL;
    if (strcmp(name, "all") == 0)
        write_all_objects(finding, phrase->out);
    else if (strcmp(name, "detail") == 0)
        text = finding->detail;
    else if (strcmp(name, "peer") == 0)
        text = phrase->peer;
    else if (strcmp(name, "thread") == 0)
        text = phrase->step ? step_thread_name(&finding->region, phrase->step) : "a thread";
    else if (strcmp(name, "object") == 0)
        text = object ? object->brief : "an object";
    else if (strcmp(name, "unlocked") == 0)
        text = phrase->step > finding->steps && step_opens_pair(finding, phrase->step - 1)
                   ? ""
                   : ", holding no lock";
    else if (strcmp(name, "mode") == 0)
        text = object && object->kind == OBJECT_RWLOCK ? " for writing" : "";
    else
        text = index < finding->object_count ? finding->objects[index].quoted : "an object";
    fputs(text ? text : "", phrase->out);
}

static const char *say(Phrase phrase, const char *template) {
    Builder builder;
    phrase.out = builder_open(&builder);
    wording_expand(template, &(TemplateSink){write_literal, write_name, &phrase});
    return builder_keep(&builder, &phrase.finding->region);
}

// A std::thread starts in the library, so its function is the outermost one of the program's own.
static const char *thread_function(const RawStep *raw, SourceFrames stack) {
    if (raw->thread == 0)
        return "main";
    if (raw->routine.module) {
        SourceFrames routine = frames_at(raw->routine);
        const SourceFrame *frame = &routine.frames[routine.count - 1];
        if (frame->owner != CODE_WRAPPER)
            return frame->function;
    }
    for (size_t i = stack.count; i-- > 0;)
        if (stack.frames[i].owner == CODE_PROGRAM)
            return stack.frames[i].function;
    return NULL;
}

Deed *finding_name_steps(Region *region, const RawStep *raws, size_t count,
                         const NamedObject *objects) {
    Deed *steps = KEEP(region, Deed, count);
    for (size_t i = 0; i < count; i++) {
        const RawStep *raw = &raws[i];
        SourceFrames stack = stack_from_trace(region, raw->trace, raw->routine);
        steps[i] =
            (Deed){.role = raw->role,
                   .thread = raw->thread,
                   .thread_function = thread_function(raw, stack),
                   .process = keep_text(region, raw->process),
                   .object = raw->object == NO_INDEX || !objects ? NULL : &objects[raw->object],
                   .peer = raw->peer,
                   .stack = stack};
    }
    // A hold's stack is the shorter one, and may stop before the thread's function.
    for (size_t i = count; i-- > 1;)
        if (steps[i - 1].thread == steps[i].thread && steps[i].thread != NO_INDEX &&
            !steps[i].process)
            steps[i - 1].thread_function =
                steps[i].thread_function ? steps[i].thread_function : steps[i - 1].thread_function;
    return steps;
}

Finding *finding_new(Reason reason, const char *detail, const char *program) {
    Finding *finding = must(calloc(1, sizeof *finding));
    finding->reason = reason;
    finding->kind = reason_wordings[reason].kind;
    finding->level = reason_wordings[reason].level;
    finding->detail = keep_text(&finding->region, detail);
    finding->program = keep_text(&finding->region, program ? program : "");
    return finding;
}

void finding_put_in_words(Finding *finding) {
    for (Deed *step = finding->steps; step < finding->steps + finding->step_count; step++) {
        const char *peer = step_thread_name(&finding->region, &(Deed){.thread = step->peer});
        step->action = say((Phrase){finding, step, .peer = peer}, role_wordings[step->role]);
    }
    finding->message = say((Phrase){finding, .step = finding->step_count ? finding->steps : NULL},
                           reason_wordings[finding->reason].headline);
}

Finding *finding_from_record(const Record *record) {
    const RawFinding *raw = &record->finding;
    Finding *finding = finding_new(raw->reason, raw->detail, record->program);
    Region *region = &finding->region;
    finding->pid = (pid_t)record->pid;
    finding->objects = name_objects(region, raw->objects, raw->object_count);
    finding->object_count = raw->object_count;
    finding->steps = finding_name_steps(region, raw->steps, raw->step_count, finding->objects);
    finding->step_count = raw->step_count;
    finding->faults = finding_name_steps(region, raw->faults, raw->fault_count, NULL);
    finding->fault_count = raw->fault_count;
    finding->faults_injected = raw->faults_injected;
    finding_put_in_words(finding);
    return finding;
}

// What a thread does says more than what it holds, or than a wait for another thread.
const SourceFrame *finding_site(const Finding *finding) {
    const SourceFrame *best = NULL;
    unsigned best_rank = 0;
    for (const Deed *step = finding->steps; step < finding->steps + finding->step_count; step++) {
        const SourceFrame *sites[2] = {NULL, stack_site(step->stack)};
        if (step > finding->steps && step_opens_pair(finding, step - 1))
            stacks_part(step[-1].stack, step->stack, sites);
        unsigned rank = sites[1]
                            ? 1 + 2 * (sites[1]->line > 0) +
                                  (!role_is_hold(step->role) && step->role != ROLE_WAITS_TO_JOIN)
                            : 0;
        if (rank > best_rank) {
            best = sites[1];
            best_rank = rank;
        }
    }
    return best;
}

void finding_free(Finding *finding) {
    if (finding->timeline.owner)
        finding_free(finding->timeline.owner);
    table_clear(&finding->lines);
    region_free(&finding->region);
    free(finding);
}
