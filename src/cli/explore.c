// jostle explore: many runs, one thread at a time, under schedules that Jostle chooses.
#include "cli/arguments.h"
#include "cli/commands.h"
#include "explore/harvest.h"
#include "explore/output_check.h"
#include "explore/search.h"
#include "explore/summary.h"
#include "host/printable.h"
#include "host/processors.h"
#include "report/symbols/image.h"
#include "wire/status.h"

#include <string.h>
#include <unistd.h>

enum {
    MOST_JOBS = 128
};

static const char help[] =
    "usage: jostle explore [OPTIONS] -- PROGRAM [ARGUMENTS]\n"
    "\n"
    "Runs a program many times, one thread at a time and in virtual time, choosing who goes\n"
    "next at every synchronisation call. A failure is shrunk, explained and saved for replay.\n"
    "\n"
    "  --seed N              of the search, the clock and getrandom (1)\n"
    "  --runs N              how many schedules to try (1000)\n"
    "  --budget SECONDS      start no new run after this long (30)\n"
    "  --timeout SECONDS     limit on one run (10)\n"
    "  --max-steps N         end a run after this many steps (chosen from the first run)\n"
    "  --total-steps N       end the search after this many steps in all (no limit)\n"
    "  --jobs N              runs at once (one for each processor)\n"
    "  --strategy NAME       portfolio, random, pct, pos or directed (portfolio)\n"
    "  --exhaustive          cover every schedule, with partial-order reduction\n"
    "  --preemptions N       cover only the schedules with at most N preemptions\n"
    "  --unreduced           cover every schedule, equivalent ones too\n"
    "  --shrink N            spend at most this many runs on shrinking a failure (400)\n"
    "  --keep-going          do not stop at the first failure\n"
    "  --outcomes            list each distinct output and status, and stop at nothing\n"
    "  --expect-output TEXT  any other output is a failure\n"
    "  --check COMMAND       a shell command that reads the output, and fails if it is wrong\n"
    "  --expect-pattern RE   an extended regular expression that the output must contain\n"
    "  --expect-status N     any other exit status is a failure (0)\n"
    "  --must-finish         so is a run that does not end\n"
    "  --max-file-size MB    so is writing more than this to a file or to the output\n"
    "  --ordered-sleeps      wake sleepers only in time order, and never ahead of a ready thread\n"
    "  --faults LIST         spurious, timeout, eintr, trylock, create; or none (spurious)\n"
    "  --races on|off        watch memory: report data races, and switch threads at them (on)\n"
    "  --watch LIBRARY,...   watch memory in these libraries as well as in the executable\n"
    "  --fail-on LEVEL       error, warning, note or never (warning)\n"
    "  --ignore KIND,...     neither report these kinds nor stop at them\n"
    "  --out DIRECTORY       where replay files go (jostle-replays)\n"
    "  --portable            make them work on the same code built in another directory\n"
    "  --shard I/N           do one of N parts of the search, for jostle report to merge\n"
    "\n" REPORTING_HELP "\n"
    "Exit status: 66 for a finding at or above --fail-on, otherwise 0; 125 for a wrong call,\n"
    "126 if the program cannot be run or watched, 127 if it is not found.\n"
    "\n"
    "  jostle explore -- ./bank\n"
    "  jostle explore --expect-output 'total 20' -- ./counter 2\n"
    "  jostle explore --exhaustive --outcomes -- ./letters\n";

static unsigned count_jobs(const Options *options) {
    return (unsigned)min_u64(options->explore.jobs ? options->explore.jobs : processors_available(),
                             MOST_JOBS);
}

static bool check_options(Options *options) {
    ExploreOptions *explore = &options->explore;
    explore->exhaustive |= explore->preemptions != NO_BOUND || explore->unreduced;
    // An exhaustive search is divided by its branches, and a sample by its runs.
    const Shard *shard = &options->shard;
    if (!explore->exhaustive)
        options->runs = max_u64(
            options->runs / shard->count + (shard->index < options->runs % shard->count), 1);
    Region region = {0};
    const char *pattern = explore->demands.pattern,
               *fault = pattern ? output_pattern_fault(&region, pattern) : NULL;
    if (fault)
        complain("--expect-pattern '%s' is wrong: %s", pattern, fault);
    region_free(&region);
    return !fault && arguments_check_out(options);
}

static int explore(Exploration *exploration) {
    Collector *collector = exploration->collector;
    collector->run.top_pid = getpid();
    collector->results.first_seed = exploration->options->seed;
    search(exploration);
    if (exploration->pool.failure && !collector->results.count)
        return exploration->pool.failure;
    harvest_print_notes(exploration);
    collector->results.may_vary = exploration->outside || exploration->stop == STOP_BUDGET ||
                                  exploration->stop == STOP_INTERRUPTED;
    collector->results.partition = exploration->exhaustive.partition;
    lock_graph_settle(&collector->graph);
    collector_check_watches(collector, exploration->judge.program);
    summary_print(exploration, collector_console(collector, collector->run.top_pid));
    collector_finish(collector, false);
    if (collector->outputs.has_failed || exploration->archive.has_failed ||
        exploration->judge.is_check_broken)
        return STATUS_OWN_FAILURE;
    return collector_fails(collector) ? STATUS_FINDINGS : exploration->pool.failure;
}

int command_explore(char **arguments) {
    static Options options;
    static Program program;
    static Collector collector;
    static Exploration exploration;
    int status = arguments_read_with_program(&options, FOR_EXPLORE, help, arguments, &program);
    if (status)
        return status;
    images_stay_offline();
    if (!check_options(&options) || !saved_input_open(&exploration.input) ||
        !collector_open(&collector, &options,
                        keep_command_line(&program.region, program.arguments)))
        return STATUS_OWN_FAILURE;
    exploration.options = &options;
    exploration.collector = &collector;
    exploration.judge =
        (Judge){&options, program.path, program.inherited, .excuses = &collector.results.excuses};
    exploration.archive = (Archive){.program = &program,
                                    .options = &options,
                                    .input = &exploration.input,
                                    .points = &exploration.pool.setup.points,
                                    .coverage = &collector.results.coverage};
    exploration.portfolio.seed =
        options.shard.index ? hash_pair(options.seed, options.shard.index) : options.seed;
    exploration.exhaustive.shard = options.shard;
    exploration.portfolio.mode = options.explore.strategy;
    exploration.exhaustive.options = &options.explore;
    status =
        pool_open(&exploration.pool, &program, &options, exploration.input.fd, count_jobs(&options))
            ? explore(&exploration)
            : STATUS_OWN_FAILURE;
    pool_close(&exploration.pool);
    exhaustive_free(&exploration.exhaustive);
    site_map_free(&exploration.portfolio.map);
    collector_close(&collector);
    if (status == 0 && exploration.stop == STOP_INTERRUPTED)
        relay_die_by(exploration.pool.relay.interruption);
    return status;
}
