#include "report/suppressions.h"

#include "base/text.h"
#include "host/memory.h"
#include "host/pattern.h"
#include "host/printable.h"
#include "host/text_file.h"
#include "report/stacks.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#define KIND(name) ((Flags)1 << KIND_##name)

static const struct {
    const char *name;
    Flags kinds;
    bool is_top_only;
} borrowed_kinds[] = {
    {"deadlock", KIND(DEADLOCK) | KIND(POTENTIAL_DEADLOCK) | KIND(LOCK_ORDER), false},
    {"race", KIND(DATA_RACE), false},
    {"race_top", KIND(DATA_RACE), true},
    {"mutex", KIND(MISUSE), false},
    {"called_from_lib",
     KIND(DATA_RACE) | KIND(MISUSE) | KIND(POTENTIAL_DEADLOCK) | KIND(LOCK_ORDER), true},
    // Jostle has no such findings, but a file that is shared with ThreadSanitizer must still open.
    {"thread", 0, false},
    {"signal", 0, false},
    {"id", ~(Flags)0, false},
};

static bool read_kind(Suppression *suppression, const char *name) {
    suppression->is_id = strcasecmp(name, "id") == 0;
    for (size_t i = 0; i < COUNT_OF(borrowed_kinds); i++) {
        if (strcasecmp(name, borrowed_kinds[i].name) == 0) {
            suppression->kinds = borrowed_kinds[i].kinds;
            suppression->is_top_only = borrowed_kinds[i].is_top_only;
            return true;
        }
    }
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        suppression->kinds |= strcasecmp(name, kind_names[kind]) == 0 ? flag(kind) : 0;
    return suppression->kinds != 0;
}

// A # with no blank after it may be part of a name, as in `mutex #2`.
static void cut_comment(char *line) {
    for (char *at = line; *at; at++) {
        if (isblank((unsigned char)*at) && at[1] == '#' &&
            (!at[2] || isblank((unsigned char)at[2]))) {
            *at = '\0';
            return;
        }
    }
}

bool suppressions_read(Suppressions *suppressions, const char *path) {
    Region *region = &suppressions->region;
    size_t size;
    unsigned number = 0;
    char *cursor = text_file_read(region, path, &size);
    for (char *line; cursor && (line = text_file_next_line(&cursor, &number));) {
        if (!*line || *line == '#')
            continue;
        cut_comment(line);
        Suppression suppression = {keep_format(region, "%s:%u", path, number),
                                   .line = keep_text(region, text_trim(line))};
        const char *kind = text_trim(strsep(&line, ":"));
        suppression.pattern = line ? text_trim(line) : "";
        if (!line || !*suppression.pattern) {
            complain("%s: '%s' is not KIND:PATTERN, as in deadlock:transfer", suppression.where,
                     suppression.line);
            return false;
        }
        if (!read_kind(&suppression, kind)) {
            complain("%s: unknown kind '%s'; use deadlock, race, mutex, id, or one of Jostle's, "
                     "such as lost-signal",
                     suppression.where, kind);
            return false;
        }
        *APPEND(region, suppressions->items, suppressions->count) = suppression;
    }
    return cursor != NULL;
}

// ThreadSanitizer's names have their parameters, and Jostle's do not.
static bool matches_function(Region *region, const char *pattern, const char *function) {
    const char *parameters = strrchr(pattern, '(');
    return pattern_matches_part(pattern, function) ||
           (parameters && parameters > pattern &&
            pattern_matches_part(keep_format(region, "%.*s$", (int)(parameters - pattern), pattern),
                                 function));
}

static bool matches_stack(Region *region, const Suppression *suppression, SourceFrames stack) {
    const char *pattern = suppression->pattern;
    for (const SourceFrame *frame = stack.frames; frame < stack.frames + stack.count; frame++) {
        if (matches_function(region, pattern, frame->function) ||
            pattern_matches_part(pattern, frame->path) ||
            pattern_matches_part(pattern, frame->relative_path) ||
            pattern_matches_part(pattern, frame->module) ||
            (frame->path && pattern_matches_part(pattern, path_base_name(frame->path))))
            return true;
        if (suppression->is_top_only && frame >= stack_site(stack))
            break;
    }
    return false;
}

// An object that has no name in the source is described in words, which are not there to be matched.
static bool matches_object(Region *region, const Suppression *suppression,
                           const NamedObject *object) {
    const char *variable =
        keep_format(region, "%.*s", (int)strcspn(object->brief, ".[+"), object->brief);
    return (object->quoted[0] == '`' &&
            (pattern_matches_part(suppression->pattern, object->brief) ||
             pattern_matches_part(suppression->pattern, variable))) ||
           matches_stack(region, suppression, object->origin);
}

static bool matches(Region *region, const Suppression *suppression, const Finding *finding) {
    if (!(suppression->kinds & flag(finding->kind)))
        return false;
    if (suppression->is_id)
        return strcasecmp(suppression->pattern, keep_format(region, "%016" PRIx64, finding->id)) ==
               0;
    for (size_t i = 0; i < finding->step_count; i++)
        if ((finding->kind != KIND_DATA_RACE || !role_is_hold(finding->steps[i].role)) &&
            matches_stack(region, suppression, finding->steps[i].stack))
            return true;
    size_t objects =
        finding->kind == KIND_DATA_RACE ? min_u64(finding->object_count, 1) : finding->object_count;
    for (size_t i = 0; i < objects && !suppression->is_top_only; i++)
        if (matches_object(region, suppression, &finding->objects[i]))
            return true;
    return !finding_site(finding) &&
           (pattern_matches_part(suppression->pattern, path_base_name(finding->program)) ||
            pattern_matches_part(suppression->pattern, finding->detail));
}

const Suppression *suppressions_match(Suppressions *suppressions, const Finding *finding) {
    Region region = {0};
    const Suppression *first = NULL;
    for (Suppression *each = suppressions->items; each < suppressions->items + suppressions->count;
         each++) {
        if (matches(&region, each, finding)) {
            each->was_used = true;
            first = first ? first : each;
        }
    }
    region_free(&region);
    return first;
}

const char *suppression_for(Region *region, const Finding *finding) {
    const SourceFrame *site = finding_site(finding);
    // Nearly every stack has main in it. A lock cycle comes as any of three kinds, depending on the run.
    if (!site || !site->function || strcmp(site->function, "main") == 0 ||
        strpbrk(site->function, "\r\n#"))
        return keep_format(region, "id:%016" PRIx64, finding->id);
    Kind kind = borrowed_kinds[0].kinds & flag(finding->kind) ? KIND_DEADLOCK : finding->kind;
    return keep_format(region, "%s:^%s$", kind == KIND_DATA_RACE ? "race" : kind_names[kind],
                       site->function);
}
