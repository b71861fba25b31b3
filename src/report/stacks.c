#include "report/stacks.h"

#include "base/text.h"
#include "host/memory.h"
#include "report/symbols/image.h"
#include "report/symbols/source_line.h"

#include <inttypes.h>
#include <string.h>

static uint32_t count_before_start_up(Trace trace) {
    uint32_t count = trace.count;
    if (count > 1 && module_is_glibc(trace.frames[count - 2].module) &&
        image_is_entry_code(trace.frames[count - 1]))
        count--;
    while (count && module_is_glibc(trace.frames[count - 1].module))
        count--;
    return count;
}

static SourceFrames trim(SourceFrames stack) {
    for (size_t i = stack.count; i-- > 0;)
        if (stack.frames[i].owner == CODE_PRIMITIVE && i + 1 < stack.count)
            return trim((SourceFrames){stack.frames + i + 1, stack.count - i - 1});
    while (stack.count && stack.frames[stack.count - 1].owner == CODE_WRAPPER)
        stack.count--;
    while (stack.count && stack.frames[0].owner == CODE_WRAPPER) {
        stack.frames++;
        stack.count--;
    }
    return stack;
}

SourceFrames stack_from_trace(Region *region, Trace trace, Place routine) {
    SourceFrames all = {0};
    uint32_t count = count_before_start_up(trace);
    if (count || routine.module)
        trace.count = count;
    for (uint32_t i = 0; i < trace.count; i++) {
        SourceFrames here = frames_at(trace.frames[i]);
        for (size_t j = 0; j < here.count; j++)
            *APPEND(region, all.frames, all.count) = here.frames[j];
    }
    SourceFrames trimmed = trim(all);
    if (!trimmed.count && routine.module)
        trimmed = trim(frames_at(routine));
    return trimmed.count ? trimmed : all;
}

const SourceFrame *stack_site(SourceFrames stack) {
    const SourceFrame *own = NULL, *outside_glibc = NULL;
    for (const SourceFrame *frame = stack.frames; frame < stack.frames + stack.count; frame++) {
        if (frame->owner == CODE_PROGRAM && frame->line)
            return frame;
        if (!own && frame->owner == CODE_PROGRAM)
            own = frame;
        if (!outside_glibc && !module_is_glibc(frame->module))
            outside_glibc = frame;
    }
    return own ? own : outside_glibc ? outside_glibc : stack.count ? stack.frames : NULL;
}

static bool texts_are_same(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

static bool frames_are_same(const SourceFrame *a, const SourceFrame *b) {
    if (a->line || b->line)
        return a->line == b->line && texts_are_same(a->path, b->path);
    return a->offset == b->offset && texts_are_same(a->module, b->module);
}

bool frame_repeats(const SourceFrame *a, const SourceFrame *b) {
    return frames_are_same(a, b) && texts_are_same(a->function, b->function);
}

bool stacks_are_same(SourceFrames a, SourceFrames b) {
    for (size_t i = 0; i < a.count && a.count == b.count; i++)
        if (!frames_are_same(&a.frames[i], &b.frames[i]))
            return false;
    return a.count == b.count;
}

static const SourceFrame *next_own_frame(SourceFrames stack, const SourceFrame *frame) {
    while (++frame < stack.frames + stack.count)
        if (frame->owner == CODE_PROGRAM)
            return frame;
    return NULL;
}

void stacks_part(SourceFrames first, SourceFrames second, const SourceFrame *sites[2]) {
    const SourceFrame *a = sites[0] = stack_site(first);
    const SourceFrame *b = sites[1] = stack_site(second);
    while (a && b && frames_are_same(a, b)) {
        a = next_own_frame(first, a);
        b = next_own_frame(second, b);
    }
    if (a && b) {
        sites[0] = a;
        sites[1] = b;
    }
}

const char *frame_location(Region *region, const SourceFrame *frame) {
    if (!frame)
        return "an unknown place";
    if (frame->line)
        return keep_format(region, "%s:%u", path_base_name(frame->path), frame->line);
    return keep_format(region, "%s%s0x%" PRIx64, frame->module ? frame->module : "",
                       frame->module ? "+" : "", frame->offset);
}

// A saved report may come from another checkout.
const char *frame_source(Region *region, const SourceFrame *frame) {
    const char *line = source_line(region, frame->path, frame->line);
    return line ? line : source_line(region, frame->relative_path, frame->line);
}
