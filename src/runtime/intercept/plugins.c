// Wraps the loading and unloading of libraries.
#include "runtime/emit/emit.h"
#include "runtime/intercept/entry.h"
#include "runtime/intercept/memory/start.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/state/settings.h"
#include "runtime/unwind/imports.h"
#include <link.h>
#include <string.h>

typedef void *(*Opener)(const char *, int);
typedef void *(*NamespaceOpener)(Lmid_t, const char *, int);

__attribute__((used)) Opener plugins_choose_opener(const char *path, int flags);
__attribute__((used)) NamespaceOpener plugins_choose_namespace_opener(Lmid_t space,
                                                                      const char *path, int flags);

// Whether the result cannot depend on who calls dlopen.
static bool can_open_for_caller(const char *path) {
    return strchr(path, '/') ? !strchr(path, '$') : !imports_has_search_path(module_program());
}

// Such a library calls glibc directly, and may share objects with the rest.
static void note_out_of_sight(const char *path) {
    Thread *thread = runtime_enter();
    if (!thread)
        return;
    queues_abandon();
    Draft draft;
    draft_begin(&draft, REASON_UNWATCHED_LIBRARY);
    draft_set_detail(&draft, path);
    emit(&draft);
    runtime_leave(thread);
}

Opener plugins_choose_opener(const char *path, int flags) {
    runtime_prepare();
    if (path && (flags & RTLD_DEEPBIND))
        note_out_of_sight(path);
    return path && settings.watches_memory && options_watch(&settings.options, path) &&
                   can_open_for_caller(path)
               ? memory_open_library
               : real.dlopen;
}

NamespaceOpener plugins_choose_namespace_opener(Lmid_t space, const char *path, int flags) {
    runtime_prepare();
    if (path && (space != LM_ID_BASE || (flags & RTLD_DEEPBIND)))
        note_out_of_sight(path);
    return real.dlmopen;
}

// These search from their caller's RUNPATH, which they find by the return address.
ARCH_DEFINE_FORWARDER(dlopen, plugins_choose_opener);
ARCH_DEFINE_FORWARDER(dlmopen, plugins_choose_namespace_opener);

static int get_to_know(struct dl_phdr_info *object, size_t size, void *unused) {
    (void)size, (void)unused;
    Thread *thread = touch_enter();
    if (thread) {
        module_at((uintptr_t)object->dlpi_phdr);
        runtime_leave(thread);
    }
    return 0;
}

// The loader may put the next library in the same place, without a call that is seen.
static void forget_accesses(const Module *module) {
    touch_mapped((void *)module->start, module->end - module->start);
}

EXPORTED int dlclose(void *library) {
    runtime_prepare();
    // Only a known module is missed afterwards, and no stack need have led to one whose data was used.
    if (current_thread->tracker.clock)
        dl_iterate_phdr(get_to_know, NULL);
    int result = real.dlclose(library);
    if (modules_forget_unloaded(forget_accesses))
        process_new_stamp();
    return result;
}
