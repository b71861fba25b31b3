#include "runtime/unwind/walk.h"

#include "base/arena.h"
#include "base/hash.h"
#include "base/sys.h"
#include "runtime/unwind/watched.h"

enum {
    BUCKET_COUNT = 4096
};

typedef struct KnownCode {
    struct KnownCode *next;
    uintptr_t pc;
    const Module *module;
    Rule rule;
    bool follows_call;
} KnownCode;

// Entries are only ever added, at the head of a bucket.
static KnownCode *buckets[BUCKET_COUNT];

static void (*lesson_listener)(uintptr_t pc);

// Patched code runs in a copy, which has neither names nor unwind tables.
static void leave_copy(Registers *at) {
    Registers inside = {at->pc - 1, at->sp, at->fp};
    if (watched_to_original(&inside))
        *at = (Registers){inside.pc + 1, inside.sp, inside.fp};
}

static const KnownCode *find_known(KnownCode *const *bucket, uintptr_t pc) {
    const KnownCode *known = LOAD_ACQUIRE(*bucket);
    while (known && (known->pc != pc || !LOAD_RELAXED(known->module->loaded)))
        known = known->next;
    return known;
}

// False if no call can have left this address.
static bool look_up(Walk *walk) {
    leave_copy(&walk->at);
    uintptr_t pc = walk->at.pc;
    KnownCode **bucket = &buckets[hash_word(pc) % BUCKET_COUNT];
    const KnownCode *found = find_known(bucket, pc);
    walk->module = found ? found->module : module_at(pc - 1);
    // Finding the module may have brought back a plug-in's old record, and its rules with it.
    if (found || (found = find_known(bucket, pc))) {
        walk->rule = found->rule;
        return found->follows_call;
    }
    walk->rule = (Rule){.kind = RULE_OUTERMOST};
    if (!walk->module || !rule_derive(walk->module, pc - 1, &walk->rule))
        return false;
    if (lesson_listener)
        lesson_listener(pc);
    bool follows_call = !sys_readable(pc - sizeof pc) || arch_may_follow_call(pc);
    KnownCode *known = ARENA_NEW(KnownCode);
    if (!known)
        return follows_call;
    *known = (KnownCode){NULL, pc, walk->module, walk->rule, follows_call};
    while (!COMPARE_EXCHANGE(*bucket, known->next, known))
        continue;
    return follows_call;
}

static bool extend_readable(ReadableRange *range, uintptr_t address) {
    uintptr_t page = address & ~(ARCH_PAGE_SIZE - 1);
    if (!sys_readable(page))
        return false;
    // A page near the range is taken to be on the same stack, with nothing unmapped between.
    const uintptr_t near = 64 * ARCH_PAGE_SIZE;
    if (page + near < range->start || page > range->end + near)
        *range = (ReadableRange){page, page};
    range->start = min_u64(range->start, page);
    range->end = max_u64(range->end, page + ARCH_PAGE_SIZE);
    return true;
}

static bool load(ReadableRange *range, uintptr_t address, uintptr_t *value) {
    if (address % sizeof(uintptr_t) != 0 ||
        ((address < range->start || address >= range->end) && !extend_readable(range, address)))
        return false;
    *value = *(const uintptr_t *)address;
    return true;
}

static bool evaluate(const Walk *walk, Operand operand, uintptr_t *value) {
    *value = (operand.from_frame_pointer ? walk->at.fp : walk->at.sp) + (uintptr_t)operand.offset;
    return !operand.load || load(walk->readable, *value, value);
}

void walk_report_lessons(void (*listener)(uintptr_t)) {
    lesson_listener = listener;
}

void walk_learn(uintptr_t pc) {
    look_up(&(Walk){.at = {.pc = pc}});
}

void walk_begin(Walk *walk, Registers at, ReadableRange *readable) {
    *walk = (Walk){.at = at, .readable = readable};
    look_up(walk);
}

bool walk_step(Walk *walk) {
    const Rule *rule = &walk->rule;
    Registers caller;
    if (rule->kind == RULE_OUTERMOST || !evaluate(walk, rule->sp, &caller.sp) ||
        !evaluate(walk, rule->fp, &caller.fp))
        return false;
    if (rule->kind == RULE_SIGNAL) {
        if (!evaluate(walk, rule->pc, &caller.pc))
            return false;
        caller.pc++;
        walk->crossed_signal = true;
    } else if (caller.sp <= walk->at.sp ||
               !load(walk->readable, arch_return_slot(caller.sp), &caller.pc)) {
        return false;
    }
    bool was_called = rule->kind == RULE_CALL;
    walk->at = caller;
    // A coroutine begins with a made-up return address, and with a frame pointer into another stack,
    // which may be unmapped. A probe, which returns to a copy, and a handler have no call either.
    if (!look_up(walk) && was_called && walk->at.pc == caller.pc && walk->rule.kind == RULE_CALL)
        walk->rule.kind = RULE_OUTERMOST;
    return walk->module != NULL;
}
