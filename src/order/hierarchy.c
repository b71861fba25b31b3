#include "order/hierarchy.h"

#include "base/text.h"
#include "host/memory.h"
#include "host/pattern.h"
#include "host/printable.h"
#include "host/text_file.h"

#include <string.h>

typedef struct {
    Rung **items;
    size_t count;
} Rungs;

static Rung *rung_named(Hierarchy *hierarchy, const char *pattern, const char *where) {
    Rung *rung = table_get(&hierarchy->by_pattern, hash_text(0, pattern));
    if (!rung) {
        *(rung = KEEP(&hierarchy->region, Rung, 1)) = (Rung){pattern, .where = where};
        *APPEND(&hierarchy->region, hierarchy->rungs, hierarchy->count) = rung;
        must_succeed(table_put(&hierarchy->by_pattern, hash_text(0, pattern), rung));
    }
    return rung;
}

// The last rule on a way from `outer` down to `inner`, or NULL.
static const Rule *find_way(Hierarchy *hierarchy, Rung *outer, const Rung *inner) {
    Region region = {0};
    Rungs queue = {0};
    const Rule *found = NULL;
    *APPEND(&region, queue.items, queue.count) = outer;
    hierarchy->visits++;
    for (size_t i = 0; i < queue.count && !found; i++) {
        const Rung *rung = queue.items[i];
        for (const Rule *rule = rung->rules; rule < rung->rules + rung->rule_count && !found;
             rule++) {
            found = rule->inner == inner ? rule : NULL;
            if (rule->inner->visit != hierarchy->visits)
                *APPEND(&region, queue.items, queue.count) = rule->inner;
            rule->inner->visit = hierarchy->visits;
        }
    }
    region_free(&region);
    return found;
}

static bool add_rule(Hierarchy *hierarchy, Rung *outer, Rung *inner, const char *where) {
    if (outer == inner || find_way(hierarchy, inner, outer)) {
        complain("%s: '%s' cannot come before '%s': %s", where, outer->pattern, inner->pattern,
                 outer == inner ? "they are the same" : "earlier lines say the opposite");
        return false;
    }
    *APPEND(&hierarchy->region, outer->rules, outer->rule_count) = (Rule){inner, where};
    return true;
}

// Steps over one character, or over a template's arguments. A `<` that no `>` closes opens none.
static size_t token_length(const char *text) {
    int depth = 0;
    for (const char *at = text; *text == '<' && *at && !text_starts_with(at, "< "); at++) {
        depth += (*at == '<') - (*at == '>' && at[-1] != '-');
        if (depth == 0)
            return (size_t)(at + 1 - text);
    }
    return 1;
}

// Cuts the line at the next `<`, or `->` between blanks, that is outside a template's brackets.
static char *next_name(char **line) {
    char *name = *line, *at = name;
    while (*at && !(*at == '<' && token_length(at) == 1) && !text_starts_with(at, " -> "))
        at += token_length(at);
    *line = !*at ? NULL : at + (*at == '<' ? 1 : strlen(" -> "));
    *at = '\0';
    return text_trim(name);
}

// A list, or a chain with `>`, would otherwise pass for one name that matches nothing.
static bool is_one_name(const char *name) {
    for (const char *at = name; *at; at += token_length(at))
        if (*at == ',' || text_starts_with(at, " >"))
            return false;
    return *name && (!strchr(name, ' ') || strpbrk(name, "(<"));
}

bool hierarchy_read(Hierarchy *hierarchy, const char *path) {
    size_t size;
    unsigned number = 0;
    char *cursor = text_file_read(&hierarchy->region, path, &size);
    Rung *last_alone = NULL;
    for (char *line; cursor && (line = text_file_next_line(&cursor, &number));) {
        line[strcspn(line, "#")] = '\0';
        for (char *tab; (tab = strchr(line, '\t'));)
            *tab = ' ';
        const char *where = keep_format(&hierarchy->region, "%s:%u", path, number);
        Rung *outer = NULL;
        for (line = *line ? line : NULL; line;) {
            const char *name = next_name(&line);
            if (!is_one_name(name)) {
                complain("%s: expected one lock's name, or a chain such as 'outer < inner'%s%s%s",
                         where, *name ? ", not '" : "", name, *name ? "'" : "");
                return false;
            }
            Rung *rung = rung_named(hierarchy, name, where);
            if (!outer && !line) {
                outer = last_alone;
                last_alone = rung;
            }
            if (outer && !add_rule(hierarchy, outer, rung, where))
                return false;
            outer = rung;
        }
    }
    if (cursor && !hierarchy->count)
        complain("%s names no lock", path);
    return cursor && hierarchy->count;
}

// By its name, with or without indexes; or for one that was made by a call, by the place of that.
static bool names(Region *region, const char *pattern, const NamedObject *object) {
    const char *made = strstr(object->name, "(made at ");
    const char *place =
        made ? keep_format(region, "%.*s", (int)strcspn(made + strlen("(made at "), ")"),
                           made + strlen("(made at "))
             : NULL;
    char *bare = keep_text(region, object->key);
    for (char *brackets; (brackets = strstr(bare, "[]"));)
        memmove(brackets, brackets + 2, strlen(brackets + 2) + 1);
    return pattern_matches_whole(pattern, object->brief) ||
           pattern_matches_whole(keep_format(region, "*::%s", pattern), object->brief) ||
           pattern_matches_whole(pattern, object->name) ||
           pattern_matches_whole(pattern, object->key) || pattern_matches_whole(pattern, bare) ||
           pattern_matches_whole(pattern, place);
}

static const Rungs *rungs_of(Hierarchy *hierarchy, const LockClass *lock) {
    Rungs *rungs = table_get(&hierarchy->by_class, lock->key);
    if (rungs)
        return rungs;
    must_succeed(
        table_put(&hierarchy->by_class, lock->key, rungs = KEEP(&hierarchy->region, Rungs, 1)));
    Region region = {0};
    for (size_t i = 0; i < hierarchy->count; i++) {
        if (names(&region, hierarchy->rungs[i]->pattern, &lock->object)) {
            hierarchy->rungs[i]->was_seen = true;
            *APPEND(&hierarchy->region, rungs->items, rungs->count) = hierarchy->rungs[i];
        }
    }
    region_free(&region);
    return rungs;
}

static const Rule *rule_between(Hierarchy *hierarchy, const Rungs *outer, const Rungs *inner) {
    const Rule *rule = NULL;
    for (size_t i = 0; i < outer->count && !rule; i++)
        for (size_t j = 0; j < inner->count && !rule; j++)
            rule = find_way(hierarchy, outer->items[i], inner->items[j]);
    return rule;
}

Finding *hierarchy_judge(Hierarchy *hierarchy, LockEdge *edge) {
    if (!hierarchy->count || !edge->occasion_count)
        return NULL;
    const Rungs *held = rungs_of(hierarchy, edge->from), *taken = rungs_of(hierarchy, edge->to);
    const Rule *broken = rule_between(hierarchy, taken, held);
    // Overlapping patterns may declare both orders.
    if (!broken || rule_between(hierarchy, held, taken))
        return NULL;
    return lock_graph_tell(REASON_ORDER_DECLARED, broken->where, &edge,
                           &(const Occasion *){edge->occasions}, 1);
}

void hierarchy_free(Hierarchy *hierarchy) {
    table_clear(&hierarchy->by_pattern);
    table_clear(&hierarchy->by_class);
    region_free(&hierarchy->region);
}
