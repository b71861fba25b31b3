#include "runtime/check/sight.h"

#include "base/sys.h"
#include "runtime/emit/emit.h"
#include "runtime/platform/process.h"
#include "runtime/state/roster.h"
#include "runtime/state/settings.h"

#include <link.h>
#include <string.h>
#include <sys/auxv.h>

// What other threads had used before the last exec, at most.
static int64_t time_of_others_at_start;
static const char *program_obstacle;

static bool has_go_note(const char *notes, size_t size, size_t alignment) {
    for (const char *at = notes; at + sizeof(Elf64_Nhdr) <= notes + size;) {
        const Elf64_Nhdr *note = (const Elf64_Nhdr *)at;
        if (note->n_namesz >= sizeof "Go" && memcmp(note + 1, "Go", sizeof "Go") == 0)
            return true;
        at += ((sizeof *note + note->n_namesz + alignment - 1) & -alignment) +
              ((note->n_descsz + alignment - 1) & -alignment);
    }
    return false;
}

static bool is_go_program(void) {
    const Elf64_Phdr *segments = (const Elf64_Phdr *)getauxval(AT_PHDR);
    if (!segments || segments->p_type != PT_PHDR)
        return false;
    uintptr_t bias = (uintptr_t)segments - segments->p_vaddr;
    for (const Elf64_Phdr *each = segments; each < segments + getauxval(AT_PHNUM); each++)
        if (each->p_type == PT_NOTE && each->p_vaddr &&
            has_go_note((const char *)(bias + each->p_vaddr), each->p_memsz,
                        each->p_align == 8 ? 8 : 4))
            return true;
    return false;
}

static void report_program(const char *obstacle) {
    char buffer[PATH_MAX];
    Text detail = TEXT_IN(buffer);
    text_add(&detail, module_program_path());
    text_add(&detail, obstacle);
    Draft draft;
    draft_begin(&draft,
                settings_is_top_process() ? REASON_UNWATCHED_PROGRAM : REASON_UNWATCHED_CHILD);
    draft_set_detail(&draft, buffer);
    emit(&draft);
}

// The real ThreadSanitizer has this, and the hooks of `jostle cc` do not.
extern const char __tsan_get_current_fiber __attribute__((weak, visibility("default")));

bool sight_has_rival(void) {
    return &__tsan_get_current_fiber;
}

void sight_learn_program(void) {
    if (is_go_program())
        program_obstacle = ": it is written in Go, whose locks bypass the C library";
    else if (sight_has_rival())
        program_obstacle = ": it is built with ThreadSanitizer";
}

void sight_check_at_start(void) {
    time_of_others_at_start = (int64_t)clock_of_other_threads();
    if (program_obstacle)
        report_program(program_obstacle);
}

// A thread that has ended still counts in the time of its process.
static bool has_had_other_threads(void) {
    int64_t all = (int64_t)clock_read(CLOCK_PROCESS_CPUTIME_ID);
    return all - (int64_t)clock_read(CLOCK_THREAD_CPUTIME_ID) > time_of_others_at_start ||
           process_thread_count() > 1;
}

void sight_check_at_exit(void) {
    if (sight_has_rival() || objects_made() > 0 || roster_threads_seen() > 1 ||
        !has_had_other_threads())
        return;
    Draft draft;
    draft_begin(&draft, REASON_UNWATCHED_THREADS);
    emit(&draft);
}
