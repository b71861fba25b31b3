// jostle compare: reference primitives side by side, for correctness, speed and fairness.
#include "cli/arguments.h"
#include "cli/commands.h"
#include "compare/entrants.h"
#include "compare/properties.h"
#include "compare/speed.h"
#include "compare/writers.h"
#include "host/parallel.h"
#include "host/printable.h"
#include "host/processors.h"
#include "wire/status.h"

#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: jostle compare [OPTIONS] [NAME...]\n"
    "\n"
    "Explores and times the reference locks, semaphores, condition variables and read-write\n"
    "locks beside glibc's, or only those named. Each \"NO\" comes with a schedule to replay.\n"
    "\n"
    "  --with FILE.c     add your own lock or semaphore; may be repeated\n"
    "  --list            print the names\n"
    "  --jobs N          primitives explored at once (one for each processor)\n"
    "  --out DIRECTORY   where replay files go (jostle-replays)\n"
    "  --json FILE       also write the table as JSON\n"
    "  --html FILE       also write a page with charts\n"
    "\n"
    "Your file keeps one object in its own variables, and defines either of these:\n"
    "\n"
    "  void lock_init(int threads);      /* optional */      void semaphore_init(int value);\n"
    "  void lock_acquire(int thread);                        void semaphore_wait(void);\n"
    "  void lock_release(int thread);                        void semaphore_post(void);\n"
    "  const int lock_max_threads = 2;   /* optional */\n"
    "\n"
    "Exit status: 0 whatever the table says; 125 for a wrong call or a file that does not "
    "compile.\n"
    "\n"
    "  jostle compare\n"
    "  jostle compare ticket mcs pthread --html locks.html\n"
    "  jostle compare --with my_lock.c ticket\n";

typedef struct {
    Options options;
    Comparison comparison;
    Console progress;
    size_t done;
} Compare;

static void show_progress(Compare *compare, const char *stage) {
    Console *console = &compare->progress;
    flockfile(console->out);
    size_t done = ++compare->done, count = compare->comparison.count;
    console_progress(console, done == count || done % 8 == 0, "jostle: %s %zu of %zu", stage, done,
                     count);
    funlockfile(console->out);
}

static void decide(void *context, size_t index) {
    Compare *compare = context;
    properties_decide(&compare->comparison.rows[index], compare->options.explore.out);
    show_progress(compare, "explored");
}

static bool write_file(const Comparison *comparison, const char *path,
                       int (*write_as)(const Comparison *, const char *)) {
    int error = *path ? write_as(comparison, path) : 0;
    if (error)
        complain("cannot write %s: %s", path, strerror(error));
    return !error;
}

static int try_all(Compare *compare) {
    Comparison *comparison = &compare->comparison;
    const Options *options = &compare->options;
    comparison->processors = processors_available();
    // Two threads, one for each processor, and more threads than processors.
    unsigned all = (unsigned)min_u64(max_u64(comparison->processors, 4), MOST_TRIAL_THREADS / 2);
    memcpy(comparison->thread_counts, (unsigned[]){2, all, 2 * all},
           sizeof comparison->thread_counts);
    parallel_for(comparison->count, options->explore.jobs, decide, compare);
    compare->done = 0;
    bool is_sound = true;
    for (Row *row = comparison->rows; row < comparison->rows + comparison->count; row++) {
        speed_measure(row, comparison);
        show_progress(compare, "timed");
        is_sound &= !row->is_failure;
    }
    console_clear_status(&compare->progress);
    fflush(stderr);
    Console console = console_on(stdout);
    comparison_print(comparison, &console);
    is_sound &= fflush(stdout) == 0;
    is_sound &= write_file(comparison, options->reports[REPORT_JSON], comparison_write_json);
    is_sound &= write_file(comparison, options->reports[REPORT_HTML], comparison_write_html);
    return is_sound ? 0 : STATUS_OWN_FAILURE;
}

static bool writes_files(const Options *options) {
    return !options->lists || options->with.count;
}

int command_compare(char **arguments) {
    static Compare compare;
    Words names;
    unsetenv(OPTIONS_VARIABLE);
    compare.progress = console_on(stderr);
    if (!arguments_read_with_operands(&compare.options, FOR_COMPARE, help, arguments, &names) ||
        (writes_files(&compare.options) && !arguments_check_out(&compare.options)) ||
        !entrants_gather(&compare.comparison, &compare.options, &names))
        return STATUS_OWN_FAILURE;
    if (!compare.options.lists)
        return try_all(&compare);
    Console console = console_on(stdout);
    for (size_t i = 0; i < compare.comparison.count; i++)
        console_line(&console, "%s", compare.comparison.rows[i].name);
    return 0;
}
