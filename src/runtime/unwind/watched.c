#include "runtime/unwind/watched.h"

EXPORTED PatchedCode *jostle_patched_code;

void watched_add(Watched *watched) {
    STORE_RELAXED(((Module *)watched->module)->was_watched, true);
    while (!COMPARE_EXCHANGE(jostle_patched_code, watched->code.next, &watched->code))
        continue;
}

Watched *watched_next(const Watched *watched) {
    Watched *next = (Watched *)(watched ? watched->code.next : LOAD_ACQUIRE(jostle_patched_code));
    while (next && !LOAD_RELAXED(next->module->loaded))
        next = (Watched *)next->code.next;
    return next;
}

const Watched *watched_at(uintptr_t address) {
    const Watched *watched = watched_next(NULL);
    while (watched && (address < watched->module->start || address >= watched->module->end))
        watched = watched_next(watched);
    return watched;
}

const MovedInstruction *watched_instruction(uintptr_t pc) {
    const Watched *watched = watched_at(pc);
    return watched && watched->code.plan
               ? patch_plan_find(watched->code.plan, pc - watched->code.bias)
               : NULL;
}

bool watched_to_original(Registers *at) {
    for (const Watched *watched = NULL; (watched = watched_next(watched));)
        if (patched_code_to_original(&watched->code, &at->pc, &at->sp))
            return true;
    return false;
}

uintptr_t watched_to_copy(uintptr_t pc) {
    const MovedInstruction *moved = watched_instruction(pc);
    return moved ? watched_at(pc)->code.copy + moved->copy : pc;
}
