#include "runtime/unwind/module.h"

#include "base/arena.h"
#include "base/hash.h"
#include "base/proc.h"
#include "base/sys.h"
#include "wire/record.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>

static Module *modules;

static bool lies_at(const Module *module, const struct dl_find_object *found) {
    return module->start == (uintptr_t)found->dlfo_map_start &&
           module->end == (uintptr_t)found->dlfo_map_end &&
           module->unwind_index == found->dlfo_eh_frame;
}

static bool describes(const Module *module, const struct dl_find_object *found) {
    return LOAD_RELAXED(module->link_map) == found->dlfo_link_map && lies_at(module, found);
}

// For an executable with gaps between its segments, glibc gives only the segment.
static bool find_object(uintptr_t address, struct dl_find_object *found) {
    if (_dl_find_object((void *)address, found) != 0)
        return false;
    const ElfW(Phdr) *segments = found->dlfo_link_map->l_prev || found->dlfo_link_map->l_name[0]
                                     ? NULL
                                     : (const ElfW(Phdr) *)getauxval(AT_PHDR);
    for (size_t i = 0; segments && i < getauxval(AT_PHNUM); i++) {
        uintptr_t start = found->dlfo_link_map->l_addr + segments[i].p_vaddr;
        if (segments[i].p_type != PT_LOAD)
            continue;
        found->dlfo_map_start =
            (void *)min_u64((uintptr_t)found->dlfo_map_start, start & -ARCH_PAGE_SIZE);
        found->dlfo_map_end =
            (void *)max_u64((uintptr_t)found->dlfo_map_end, start + segments[i].p_memsz);
    }
    return true;
}

static void find_path(const struct link_map *map, Text *path) {
    // A relative name is useless once the program has changed directory.
    if (map->l_name[0] != '/' && proc_mapped_file((uintptr_t)map->l_ld, path))
        return;
    text_add(path, map->l_name[0] ? map->l_name : (const char *)getauxval(AT_EXECFN));
}

static uint64_t stamp_of(const char *path) {
    struct stat file = {0};
    SYSCALL(SYS_newfstatat, AT_FDCWD, path, &file, 0);
    return file.st_size ? module_stamp_of(&file) : 0;
}

// A plug-in that comes back to the same place gets its old record, so that its stacks and unwind rules
// are not stored anew each time. One that was watched comes back without its patches, so it does not.
static const Module *revive(const struct dl_find_object *found, const Text *path, uint64_t stamp) {
    for (Module *module = LOAD_ACQUIRE(modules); module && stamp; module = module->next) {
        if (LOAD_RELAXED(module->loaded) || LOAD_RELAXED(module->was_watched) ||
            module->stamp != stamp || !lies_at(module, found) ||
            strcmp(module->path, path->data) != 0)
            continue;
        STORE_RELAXED(module->link_map, found->dlfo_link_map);
        STORE_RELEASE(module->loaded, true);
        return module;
    }
    return NULL;
}

static const Module *new_module(const struct dl_find_object *found, const Text *path,
                                uint64_t stamp) {
    Module *module = arena_alloc(sizeof(Module) + path->length + 1);
    if (!module)
        return NULL;
    module->link_map = found->dlfo_link_map;
    module->unwind_index = found->dlfo_eh_frame;
    module->start = (uintptr_t)found->dlfo_map_start;
    module->end = (uintptr_t)found->dlfo_map_end;
    module->bias = found->dlfo_link_map->l_addr;
    module->stamp = stamp;
    module->name_hash = hash_text(0, path_base_name(path->data));
    module->loaded = true;
    module->is_jostle = found->dlfo_link_map->l_ld == _DYNAMIC;
    memcpy(module->path, path->data, path->length);
    // Two threads may add the same module; either record serves.
    while (!COMPARE_EXCHANGE(modules, module->next, module))
        continue;
    return module;
}

static const Module *add_module(const struct dl_find_object *found) {
    char *buffer = arena_alloc(PATH_MAX);
    if (!buffer)
        return NULL;
    Text path = text_in(buffer, PATH_MAX);
    find_path(found->dlfo_link_map, &path);
    uint64_t stamp = stamp_of(buffer);
    const Module *module = revive(found, &path, stamp);
    if (!module)
        module = new_module(found, &path, stamp);
    arena_free(buffer, PATH_MAX);
    return module;
}

const Module *module_at(uintptr_t address) {
    struct dl_find_object found;
    if (!find_object(address, &found))
        return NULL;
    for (const Module *module = LOAD_ACQUIRE(modules); module; module = module->next)
        if (describes(module, &found) && LOAD_RELAXED(module->loaded))
            return module;
    return add_module(&found);
}

bool modules_forget_unloaded(void (*visit)(const Module *)) {
    bool any = false;
    for (Module *module = LOAD_ACQUIRE(modules); module; module = module->next) {
        struct dl_find_object found;
        if (LOAD_ACQUIRE(module->loaded) &&
            (!find_object(module->start, &found) || !describes(module, &found))) {
            STORE_RELAXED(module->loaded, false);
            visit(module);
            any = true;
        }
    }
    return any;
}

static const char *path_at(uintptr_t address) {
    const Module *module = module_at(address);
    return module ? module->path : "";
}

const Module *module_program(void) {
    return module_at(getauxval(AT_ENTRY));
}

const char *module_program_path(void) {
    return path_at(getauxval(AT_ENTRY));
}

const char *module_jostle_path(void) {
    return path_at((uintptr_t)_DYNAMIC);
}
