#include "runtime/platform/diversion.h"

#include "base/text.h"
#include "runtime/platform/real.h"

#include <dlfcn.h>
#include <string.h>

// The linker defines these; weak, for a program that has no diversion.
extern Diversion __start_jostle_diversions[] __attribute__((weak, visibility("hidden")));
extern Diversion __stop_jostle_diversions[] __attribute__((weak, visibility("hidden")));

void *diversion_target(const Diversion *diversion) {
    if (!*diversion->real)
        *diversion->real = real_find(diversion->name);
    return *diversion->real;
}

void diversions_resolve(bool keep_diverting) {
    for (const Diversion *diversion = __start_jostle_diversions;
         diversion < __stop_jostle_diversions; diversion++) {
        // Many a glibc lacks these, and a look-up that fails calls the program's malloc.
        if (text_starts_with(diversion->name, "__isoc23_"))
            continue;
        void *target = diversion_target(diversion);
        if (!target)
            dlerror(); // an older glibc, which no program on it can need
        else if (!keep_diverting)
            STORE_RELEASE(*diversion->slot, diversion->at_least ? diversion->at_least : target);
    }
}

void diversion_resume(const char *name) {
    for (const Diversion *diversion = __start_jostle_diversions;
         diversion < __stop_jostle_diversions; diversion++)
        if (strcmp(diversion->name, name) == 0)
            STORE_RELEASE(*diversion->slot, diversion->stand_in);
}
