#include "compare/entrants.h"

#include "base/text.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/whole_file.h"
#include "launch/program.h"
#include "launch/task.h"
#include "report/console.h"
#include "wire/status.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LISTING_LIMIT (10 * SECOND)
#define COMPILING_LIMIT (120 * SECOND)

// Returns how many there were, or -1 if the program did not say.
static int add_listed(Comparison *comparison, const char *checks, const char *timings) {
    TaskResult listing =
        task_run(&comparison->region, (const char *[]){checks, NULL}, LISTING_LIMIT);
    int count = 0;
    for (char *line; listing.status == 0 && (line = strsep(&listing.output, "\n"));) {
        const char *cursor = line;
        uint64_t kind, most;
        if (!text_read_number(&cursor, 10, &kind) || kind >= SUBJECT_KIND_COUNT ||
            !text_skip(&cursor, " ") || !text_read_number(&cursor, 10, &most) ||
            !text_skip(&cursor, " "))
            continue;
        *APPEND(&comparison->region, comparison->rows, comparison->count) =
            (Row){.name = cursor,
                  cursor,
                  checks,
                  timings,
                  (SubjectKind)kind,
                  (unsigned)(most && most < MOST_TRIAL_THREADS ? most : MOST_TRIAL_THREADS),
                  .latency = -1,
                  .overtaken = -1,
                  .violations = -1};
        count++;
    }
    return listing.status == 0 ? count : -1;
}

static bool add_reference(Comparison *comparison, const char *libraries) {
    const char *checks = keep_format(&comparison->region, "%s/jostle/checks", libraries);
    if (add_listed(comparison, checks,
                   keep_format(&comparison->region, "%s/jostle/timings", libraries)) > 0)
        return true;
    complain("cannot run its own %s", checks);
    return false;
}

static bool compile(Region *region, const char *libraries, const char *source, const char *program,
                    bool is_for_checks) {
    const char *compiler = getenv("JOSTLE_CC");
    compiler = compiler && *compiler ? compiler : "cc";
    // Unoptimised, the code makes the accesses that its source does. The file may have a main of its own.
    TaskResult result = task_run(
        region,
        (const char *[]){compiler, "-g", is_for_checks ? "-O0" : "-O2",
                         is_for_checks ? "-DJOSTLE_SPIN_LAPS=0" : "-g", "-pthread",
                         "-Dmain=unused_main", keep_format(region, "-I%s/../include", libraries),
                         "-x", "c", source[0] == '-' ? keep_format(region, "./%s", source) : source,
                         "-x", "none", keep_format(region, "%s/libjostle-trials.a", libraries),
                         keep_format(region, "%s/libjostle-sync.a", libraries), "-lm", "-o",
                         program, NULL},
        COMPILING_LIMIT);
    if (result.status == STATUS_NOT_FOUND)
        complain("%s: not found; JOSTLE_CC names the compiler", compiler);
    else if (result.status != 0)
        complain("%s does not compile:", source);
    if (result.status != 0)
        console_lines(&(Console){.out = stderr}, "", result.output);
    return result.status == 0;
}

static bool is_taken(const Comparison *comparison, const char *name) {
    for (size_t i = 0; i < comparison->count; i++)
        if (strcmp(comparison->rows[i].name, name) == 0)
            return true;
    return false;
}

// The file's name without its ending, unless another row has that.
static const char *name_for(Comparison *comparison, const char *source) {
    const char *base = path_base_name(source), *dot = strrchr(base, '.');
    const char *name =
        keep_format(&comparison->region, "%.*s",
                    (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base)), base);
    while (is_taken(comparison, name))
        name = keep_format(&comparison->region, "my-%s", name);
    return name;
}

// Builds the file in `out`, where replays will need it.
static bool add_users(Comparison *comparison, const char *libraries, const char *source,
                      const char *out) {
    Region *region = &comparison->region;
    if (access(source, R_OK) != 0) {
        complain("cannot read %s: %s", source, strerror(errno));
        return false;
    }
    const char *name = name_for(comparison, source);
    const char *checks = keep_format(region, "%s/%s-checks", out, name),
               *timings = keep_format(region, "%s/%s-timings", out, name);
    whole_file_make_directories(out);
    if (!compile(region, libraries, source, checks, true) ||
        !compile(region, libraries, source, timings, false))
        return false;
    int count = add_listed(comparison, checks, timings);
    if (count < 0)
        complain("%s compiles, but crashes or hangs before main", source);
    else if (count == 0)
        complain(
            "%s must define lock_acquire and lock_release, or semaphore_init, semaphore_wait and "
            "semaphore_post; see jostle compare --help",
            source);
    else if (comparison->rows[comparison->count - 1].most_threads < 2)
        complain("%s: lock_max_threads must be at least 2", source);
    else
        comparison->rows[comparison->count - 1].name = name;
    return count > 0 && comparison->rows[comparison->count - 1].name == name;
}

static bool is_among(const Words *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return true;
    return false;
}

// With no names, a user's primitive gets the rows of its own kind for company.
static bool choose(Comparison *comparison, size_t references, const Words *names) {
    Flags users_kinds = 0;
    for (size_t i = references; i < comparison->count; i++)
        users_kinds |= flag(comparison->rows[i].kind);
    for (size_t i = 0; i < names->count; i++) {
        if (!is_taken(comparison, names->items[i])) {
            complain("there is no primitive '%s'; jostle compare --list names them",
                     names->items[i]);
            return false;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        const Row *row = &comparison->rows[i];
        if (i >= references || (names->count ? is_among(names, row->name)
                                             : !users_kinds || (users_kinds & flag(row->kind))))
            comparison->rows[kept++] = *row;
    }
    comparison->count = kept;
    return true;
}

bool entrants_gather(Comparison *comparison, const Options *options, const Words *names) {
    const char *libraries = program_find_libraries(&comparison->region);
    if (!libraries || !add_reference(comparison, libraries))
        return false;
    size_t references = comparison->count;
    for (size_t i = 0; i < options->with.count; i++)
        if (!add_users(comparison, libraries, options->with.items[i], options->explore.out))
            return false;
    return choose(comparison, references, names);
}
