#include "report/coverage.h"

#include "base/text.h"
#include "host/memory.h"

#include <string.h>

enum {
    MODULES_SHOWN = 6
};

void coverage_add(CoverageList *list, const Coverage *coverage) {
    if (!coverage->module)
        return;
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->modules[i].module, coverage->module) == 0)
            return;
    Coverage *kept = APPEND(&list->region, list->modules, list->count);
    *kept = *coverage;
    kept->module = keep_text(&list->region, coverage->module);
}

static void print_module(const Coverage *module, Console *console) {
    const char *name = path_base_name(module->module);
    if (module->has_hooks)
        console_line(console, "  Watched memory in %s through the hooks of jostle cc.", name);
    else if (module->accesses == module->watched && module->accesses)
        console_line(console,
                     "  Watched memory in %s: all %u instruction%s that could touch shared data.",
                     name, module->accesses, plural(module->accesses));
    else if (module->accesses) // rounded down, so that it never claims 100%
        console_line(console,
                     "  Watched memory in %s: %u of the %u instructions that could touch shared "
                     "data (%.1f%%).",
                     name, module->watched, module->accesses,
                     (double)(unsigned)(1000.0 * module->watched / module->accesses) / 10);
}

void coverage_print(const CoverageList *list, Console *console) {
    for (size_t i = 0; i < list->count && i < MODULES_SHOWN; i++)
        print_module(&list->modules[i], console);
    if (list->count > MODULES_SHOWN)
        console_line(console, "  --json lists the other %zu modules.", list->count - MODULES_SHOWN);
}
