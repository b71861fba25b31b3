// jostle run: real threads in parallel, shaken and watched.
#include "cli/arguments.h"
#include "cli/commands.h"
#include "collect/collector.h"
#include "host/printable.h"
#include "launch/supervisor.h"
#include "report/symbols/image.h"
#include "wire/fault_signal.h"
#include "wire/status.h"

#include <inttypes.h>
#include <sys/wait.h>

enum {
    PROGRESS_LINES = 10
};

static const char help[] =
    "usage: jostle run [OPTIONS] -- PROGRAM [ARGUMENTS]\n"
    "\n"
    "Runs a program and its children with seeded delays and faults, and reports deadlocks,\n"
    "lock-order violations, lost signals, misuse and crashes. No rebuild is needed.\n"
    "\n"
    "  --seed N             seed of the first run (random, and printed)\n"
    "  --runs N             repeat with the following seeds (1)\n"
    "  --timeout SECONDS    end a run after this long, and say where every thread is (none)\n"
    "  --noise LEVEL        yields and delays: off, light or heavy (light)\n"
    "  --faults LIST        spurious, timeout, eintr, trylock, create; or none (spurious)\n"
    "  --races on|off       watch memory for data races (off, unless built with jostle cc)\n"
    "  --watch LIBRARY,...  watch memory in these libraries as well as in the executable\n"
    "  --primitives KIND    glibc, or the reference ones: fifo, lifo or spin (glibc)\n"
    "  --fail-on LEVEL      error, warning, note or never (warning)\n"
    "  --ignore KIND,...    neither report these kinds nor stop at them\n"
    "  --on-deadlock WHAT   exit, stop (for a debugger) or core (exit)\n"
    "\n" REPORTING_HELP "\n"
    "Exit status: 66 for a finding at or above --fail-on, otherwise the program's own;\n"
    "125 for a wrong call, 126 if the program cannot be run or watched, 127 if it is not found.\n"
    "\n"
    "  jostle run -- ./bank\n"
    "  jostle run --runs 100 --noise heavy -- ./bank\n"
    "  jostle run --sarif out.sarif --baseline known.json -- make check\n";

typedef struct {
    Options options;
    Program program;
    Supervisor supervisor;
    Collector collector;
    int wait_status; // of the first run that failed, or else of the last
    uint64_t failed_runs;
    uint64_t first_failed_seed;
} Run;

static Reply take_record(void *collector, const Record *record) {
    return collector_take(collector, record);
}

static void show_progress(Run *run) {
    Console *console = &run->collector.outputs.console;
    uint64_t done = run->collector.results.runs, total = run->options.runs;
    size_t found = results_count_standing(&run->collector.results);
    if (total == 1 || done == total)
        return;
    console_progress(console, done % ((total - 1) / PROGRESS_LINES + 1) == 0,
                     "jostle: %" PRIu64 " of %" PRIu64 " runs done, %zu finding%s", done, total,
                     found, plural(found));
}

static void report_for_top(Run *run, Reason reason, const char *detail) {
    Record record = {.type = RECORD_FINDING,
                     .pid = (uint32_t)run->collector.run.top_pid,
                     .program = run->program.path,
                     .finding = {.reason = reason, .detail = detail}};
    collector_take(&run->collector, &record);
}

// Whether the program's status stands for findings of which the report says nothing.
static bool has_failed_unheard(const Collector *collector, int wait_status) {
    for (size_t i = 0; i < collector->results.count; i++)
        if (collector->results.findings[i]->reason == REASON_UNWATCHED_REPORTS)
            return false;
    return shell_status(wait_status) == STATUS_FINDINGS && !collector->run.has_ended;
}

static void judge_end(Run *run, RunEnd end) {
    Collector *collector = &run->collector;
    int killer = WIFSIGNALED(end.wait_status) ? WTERMSIG(end.wait_status) : 0;
    if (signal_is_fault(killer) && !collector->run.end_is_known)
        report_for_top(run, REASON_CRASH_UNSEEN, fault_signal_name(killer));
    if (has_failed_unheard(collector, end.wait_status))
        report_for_top(run, REASON_UNWATCHED_REPORTS,
                       "the program exited with 66, and could not reach this command");
    collector_end_run(collector, end.wait_status != 0);
    if (end.left_running)
        console_line(&collector->outputs.console,
                     "jostle: %zu process%s outlived the command; this report ends here for %s",
                     end.left_running, end.left_running == 1 ? "" : "es",
                     end.left_running == 1 ? "it" : "them");
    if (end.wait_status != 0 && run->wait_status == 0)
        run->wait_status = end.wait_status;
    bool is_explained =
        end.timed_out || collector->run.end_is_known || run->supervisor.relay.interruption;
    if (end.wait_status != 0 && !is_explained && run->failed_runs++ == 0)
        run->first_failed_seed = collector->run.seed;
}

// Returns 0, or the exit status for a program that could not be run or watched.
static int run_once(Run *run, uint64_t seed) {
    int status = supervisor_start(&run->supervisor, seed);
    if (status)
        return status;
    collector_begin_run(&run->collector, seed, run->supervisor.top);
    RunEnd end = supervisor_await(&run->supervisor);
    if (!run->collector.run.was_entered && !end.timed_out && !run->supervisor.relay.interruption &&
        !collector_fails(&run->collector)) {
        complain("cannot watch %s: it ended without the library having started in it",
                 run->program.arguments[0]);
        return STATUS_CANNOT_WATCH;
    }
    judge_end(run, end);
    show_progress(run);
    return 0;
}

static int run_all(Run *run) {
    const Options *options = &run->options;
    uint64_t seed = options->has_seed ? options->seed : options_random_seed();
    int status = 0;
    for (uint64_t i = 0; i < options->runs && !status && !run->supervisor.relay.interruption; i++)
        status = run_once(run, seed + i);
    if (status && run->collector.results.runs <= 1)
        return status;
    if (run->failed_runs && options->runs > 1)
        console_line(&run->collector.outputs.console,
                     "jostle: the program failed by itself in %" PRIu64 " of %" PRIu64
                     " runs, first with --seed %" PRIu64,
                     run->failed_runs, run->collector.results.runs, run->first_failed_seed);
    run->collector.results.status = shell_status(run->wait_status);
    run->collector.results.may_vary = true;
    collector_judge_orders(&run->collector);
    collector_check_watches(&run->collector, run->program.path);
    collector_finish(&run->collector, true);
    if (run->collector.outputs.has_failed)
        return STATUS_OWN_FAILURE;
    return collector_fails(&run->collector) ? STATUS_FINDINGS : status;
}

int command_run(char **arguments) {
    static Run run;
    int status = arguments_read_with_program(&run.options, FOR_RUN, help, arguments, &run.program);
    if (status)
        return status;
    images_stay_offline();
    if (!collector_open(&run.collector, &run.options,
                        keep_command_line(&run.program.region, run.program.arguments)))
        return STATUS_OWN_FAILURE;
    status =
        supervisor_open(&run.supervisor, &run.program, &run.options, take_record, &run.collector)
            ? run_all(&run)
            : STATUS_OWN_FAILURE;
    supervisor_close(&run.supervisor);
    bool was_cut_short = run.collector.results.runs < run.options.runs;
    collector_close(&run.collector);
    if (status)
        return status;
    if (WIFSIGNALED(run.wait_status))
        relay_die_by(WTERMSIG(run.wait_status));
    if (was_cut_short && run.wait_status == 0)
        relay_die_by(run.supervisor.relay.interruption);
    return WEXITSTATUS(run.wait_status);
}
