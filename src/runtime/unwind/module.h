// The executable and its libraries. A Module is never freed, so that a stack can still be reported
// after its plug-in was unloaded. Nothing here takes the loader's locks.
#pragma once

#include "base/compiler.h"

typedef enum {
    ATOMICS_UNKNOWN,
    ATOMICS_ABSENT,
    ATOMICS_PRESENT
} ModuleAtomics;

typedef struct Module {
    struct Module *next;
    const void *link_map;
    const void *unwind_index; // .eh_frame_hdr, or NULL
    uintptr_t start;
    uintptr_t end;
    uintptr_t bias;
    uint64_t stamp;
    uint64_t name_hash;
    ModuleAtomics atomics; // found out only if it comes to matter
    bool loaded;
    bool is_jostle;
    bool was_watched;
    char path[];
} Module;

// NULL for the heap, a stack or generated code.
const Module *module_at(uintptr_t address);

// Call after dlclose. Visits each known module that has gone, and returns whether there was one.
bool modules_forget_unloaded(void (*visit)(const Module *module));

// The executable, or NULL.
const Module *module_program(void);

// The absolute path of the executable, and of this library; empty if unknown.
const char *module_program_path(void);
const char *module_jostle_path(void);
