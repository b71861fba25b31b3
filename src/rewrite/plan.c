#include "rewrite/plan.h"

#include "base/text.h"
#include "host/memory.h"
#include "rewrite/atomics.h"
#include "rewrite/copy.h"
#include "rewrite/entries.h"
#include "rewrite/placement.h"
#include "rewrite/sharing.h"

#include <stdlib.h>
#include <string.h>

enum {
    PART_ALIGNMENT = 8,
    SURVEY_STRIDE = 1 << 20
};

static PatchPlan *new_plan(void) {
    PatchPlan *plan = must(calloc(1, sizeof *plan));
    plan->version = PATCH_PLAN_VERSION;
    plan->size = sizeof *plan;
    return plan;
}

static PlanPart add_part(PatchPlan **plan, const void *items, size_t count, size_t item_size) {
    size_t start = (*plan)->size, size = count * item_size;
    size_t padded = (size + PART_ALIGNMENT - 1) / PART_ALIGNMENT * PART_ALIGNMENT;
    *plan = must(realloc(*plan, start + padded));
    memset((char *)*plan + start + size, 0, padded - size);
    if (size)
        memcpy((char *)*plan + start, items, size);
    (*plan)->size += (uint32_t)padded;
    return (PlanPart){(uint32_t)start, (uint32_t)count};
}

#define ADD_PART(plan, part, items, count)                                                         \
    do {                                                                                           \
        PlanPart added = add_part(&(plan), items, count, sizeof *(items));                         \
        (plan)->part = added;                                                                      \
    } while (0)

static void count_accesses(PatchPlan *plan, const Code *code) {
    FOR_EACH_FUNCTION (function, code) {
        FOR_EACH_INSTRUCTION (instruction, function) {
            bool is_watched =
                function->is_moved && instruction_has_probe(instruction) && !instruction->is_live;
            plan->accesses += instruction->is_shared;
            plan->watched += is_watched;
            plan->has_system_calls |= function->is_sound && instruction->enters_kernel;
            plan->has_unwatched_atomics |=
                !is_watched && function->is_sound && (instruction->traits & TRAIT_ATOMIC);
        }
    }
}

static Patch *list_patches(Code *code, const Diversion *diversions, size_t diversion_count,
                           size_t *count) {
    Patch *patches = KEEP(&code->region, Patch, 2 * diversion_count + 1);
    *count = 0;
    for (const Diversion *diversion = diversions; diversion < diversions + diversion_count;
         diversion++) {
        patches[(*count)++] = (Patch){diversion->long_jump, diversion->entry->copy, false};
        if (diversion->long_jump != diversion->entry->address)
            patches[(*count)++] = (Patch){diversion->entry->address, diversion->long_jump, true};
    }
    return patches;
}

static PatchPlan *fill(PatchPlan *plan, Code *code, const char *path) {
    const ElfFile *file = code->file;
    entries_mark(code);
    FOR_EACH_FUNCTION (function, code)
        sharing_mark(code, function);
    Atomics atomics = atomics_mark(code, path);
    size_t diversion_count, patch_count;
    const Diversion *diversions = placement_plan(code, &diversion_count);
    Copy copy = copy_assemble(code);
    const Patch *patches = list_patches(code, diversions, diversion_count, &patch_count);

    plan->text_start = (uint32_t)file->text.start;
    plan->text_size = (uint32_t)(file->text.end - file->text.start);
    plan->text_hash = patch_plan_hash_text(file->text_bytes, plan->text_size);
    plan->has_locked_instructions = atomics.has_locked_instructions;
    count_accesses(plan, code);
    ADD_PART(plan, copy, copy.bytes, copy.size);
    ADD_PART(plan, fixups, copy.fixups, copy.fixup_count);
    ADD_PART(plan, patches, patches, patch_count);
    ADD_PART(plan, moved, copy.moved, copy.moved_count);
    ADD_PART(plan, ranges, atomics.ranges, atomics.range_count);
    return plan;
}

PatchPlan *plan_patches(const char *path) {
    PatchPlan *plan = new_plan();
    ElfFile file;
    Code code = {0};
    const char *obstacle = elf_file_open(&file, path);
    if (!obstacle && elf_file_section_named(&file, ".note.go.buildid"))
        obstacle = "Go's runtime would not know the patched code";
    if (!obstacle)
        obstacle = code_read(&code, &file, file.text);
    if (obstacle) {
        Text text = TEXT_IN(plan->obstacle);
        text_add(&text, obstacle);
    } else {
        plan = fill(plan, &code, path);
    }
    code_free(&code);
    elf_file_close(&file);
    return plan;
}

PatchPlan *plan_survey(const char *path) {
    PatchPlan *plan = new_plan();
    ElfFile file;
    // What cannot be read may hold anything.
    plan->has_locked_instructions = elf_file_open(&file, path) != NULL;
    for (uint64_t at = file.text.start; at < file.text.end && !plan->has_locked_instructions;
         at += SURVEY_STRIDE) {
        Code code;
        plan->has_locked_instructions =
            code_read(&code, &file, (Span){at, at + SURVEY_STRIDE}) != NULL;
        FOR_EACH_FUNCTION (function, &code)
            FOR_EACH_INSTRUCTION (instruction, function)
                plan->has_locked_instructions |= instruction->is_locked && function->is_sound;
        code_free(&code);
    }
    elf_file_close(&file);
    return plan;
}
