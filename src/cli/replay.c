// jostle replay: one saved schedule again, exactly.
#include "base/sys.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "collect/collector.h"
#include "explore/archive.h"
#include "explore/harvest.h"
#include "explore/timeline.h"
#include "host/memory.h"
#include "host/printable.h"
#include "report/symbols/image.h"
#include "report/text_summary.h"
#include "wire/binary.h"
#include "wire/status.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char help[] =
    "usage: jostle replay FILE [OPTIONS]\n"
    "\n"
    "Runs a schedule that jostle explore saved, with the same command, directory and input.\n"
    "\n"
    "  --gdb               stop at the failure, and attach gdb with the threads in place\n"
    "  --timeout SECONDS   limit on the run (as it was)\n"
    "  --fail-on LEVEL     error, warning, note or never (as it was)\n"
    "  --json FILE         a further report; likewise --sarif, --junit, --html and --dot\n"
    "  --log FILE          write the text there instead of to standard error\n"
    "\n"
    "Exit status: as jostle explore had it; 125 if the file is damaged, the program has\n"
    "changed or the run takes another course.\n"
    "\n"
    "  jostle replay jostle-replays/bank-deadlock-1c9f03a2.replay\n"
    "  jostle replay jostle-replays/bank-deadlock-1c9f03a2.replay --gdb\n";

typedef struct {
    const char *path;
    Replay replay;
    Options options;
    Program program;
    Collector collector;
    Judge judge;
    Pool pool;
    const Trial *trial;
    bool has_recurred;
} Playback;

// A gdb without Python says so, and shows every frame.
static const char hide_own_frames[] =
    "python import types; gdb.frame_filters['jostle'] = types.SimpleNamespace("
    "name='jostle', priority=100, enabled=True, filter=lambda frames: (f for f in frames if not "
    "(gdb.solib_name(f.inferior_frame().pc()) or '').endswith('/libjostle.so')))";

static void attach_debugger(void *replay, pid_t pid) {
    char number[16];
    snprintf(number, sizeof number, "%d", pid);
    complain("%s", ((const Replay *)replay)->summary);
    complain("process %d is stopped at the failure; the run ends when gdb does", pid);
    pid_t debugger = fork();
    if (debugger == 0) {
        sys_mask_signals(0);
        execlp("gdb", "gdb", "-q", "-iex", "set debuginfod enabled off", "-p", number, "-ex",
               "set pagination off", "-ex", hide_own_frames, "-ex", "thread apply all backtrace",
               NULL);
        _exit(STATUS_NOT_FOUND);
    }
    waitpid(debugger, NULL, 0);
}

// The file's options come first, so that those on the command line override them.
static bool read_options(Playback *playback, char **arguments) {
    Options *options = &playback->options;
    const Replay *replay = &playback->replay;
    char buffer[512];
    Text error = TEXT_IN(buffer);
    options_reset(options, FOR_RUN);
    if (!options_parse(options, replay->options, &error)) {
        complain("%s is damaged: %s", playback->path, buffer);
        return false;
    }
    options->purpose = FOR_REPLAY;
    options->seed = replay->seed;
    options->timeout = replay->timeout;
    options->explore.demands = replay->demands;
    arguments_read_more(options, &arguments);
    arguments++;
    arguments_read_more(options, &arguments);
    return arguments_check_reports(options);
}

static void anchor(Region *region, const char **path) {
    char directory[PATH_MAX];
    if (**path && **path != '/' && getcwd(directory, sizeof directory))
        *path = keep_format(region, "%s/%s", directory, *path);
}

static bool return_to_the_scene(Playback *playback) {
    const Replay *replay = &playback->replay;
    for (const Binary *binary = replay->binaries; binary < replay->binaries + replay->binary_count;
         binary++) {
        uint64_t hash = replay_hash_binary(replay, binary->path);
        if (hash != binary->hash && replay->is_portable) {
            complain(hash ? "%s is not the code that %s was saved from; build the same source with "
                            "the same compiler and command"
                          : "there is no %s here; build it, and replay %s from that directory",
                     binary->path, playback->path);
            return false;
        }
        if (hash != binary->hash) {
            complain(hash ? "%s has changed since %s was saved; explore it again"
                          : "%s is missing, so %s cannot be replayed",
                     binary->path, playback->path);
            return false;
        }
    }
    char gdb[PATH_MAX];
    Text gdb_path = TEXT_IN(gdb);
    if (playback->options.explore.gdb && binary_find("gdb", getenv("PATH"), &gdb_path) != 0) {
        complain("--gdb needs gdb, which is not on PATH");
        return false;
    }
    for (size_t i = 0; i < REPORT_COUNT; i++)
        anchor(&playback->options.region, &playback->options.reports[i]);
    anchor(&playback->options.region, &playback->options.log);
    for (size_t i = 0; i < playback->options.suppressions.count; i++)
        anchor(&playback->options.region, &playback->options.suppressions.items[i]);
    if (replay->is_portable)
        return true;
    if (chdir(replay->directory) == 0)
        return setenv("PWD", replay->directory, 1) == 0;
    if (replay->program[0] != '/')
        complain("cannot return to %s: %s", replay->directory, strerror(errno));
    return replay->program[0] == '/';
}

static void take_record(void *context, const Record *record, bool is_failure) {
    Playback *playback = context;
    const Replay *replay = &playback->replay;
    Finding *finding = judge_finding(&playback->judge, playback->trial, record, is_failure);
    bool is_the_one = replay->kind && is_failure &&
                      strcmp(kind_names[finding->kind], replay->kind) == 0 &&
                      finding->cause == replay->cause;
    if (kind_is_prediction(finding->kind)) {
        finding_free(finding);
        return;
    }
    if (is_the_one && !playback->has_recurred) {
        timeline_attach(finding, playback->trial, replay->key_turn);
        finding->replay = playback->path;
    }
    playback->has_recurred |= is_the_one;
    finding->pid = playback->collector.run.top_pid;
    results_add(&playback->collector.results, &finding);
}

static const char *divergence(const Playback *playback) {
    const Replay *replay = &playback->replay;
    if (playback->has_recurred)
        return NULL;
    if (playback->trial->ending == END_DIVERGED ||
        trial_digest(playback->trial, replay->step_count) != replay->digest)
        return "the program took other steps than the saved ones";
    return replay->kind ? "the program took the saved steps, but did not fail in the same way"
                        : NULL;
}

static int play(Playback *playback) {
    const Replay *replay = &playback->replay;
    Collector *collector = &playback->collector;
    Trial *trial =
        archive_exact_trial(script_copy(&replay->script), replay->step_count, &replay->plan);
    PointList *points = &playback->pool.setup.points;
    point_list_add(points, replay->points, replay->plan.point_count);
    if (playback->options.explore.gdb) {
        trial->plan.stops_for_debugger = trial->plan.stops_at_findings = true;
        trial->plan.fails_at_exit =
            !replay->kind || strcmp(replay->kind, kind_names[KIND_BAD_RESULT]) == 0;
        playback->pool.on_stop = attach_debugger;
        playback->pool.on_stop_context = &playback->replay;
    }
    playback->trial = trial = pool_run_alone(&playback->pool, trial);
    if (!trial)
        return playback->pool.failure;
    collector_begin_run(collector, replay->seed, trial->pid);
    archive_show_output(trial, false);
    harvest_asides(collector, trial);
    judge_each_record(&playback->judge, trial, take_record, playback);
    const char *problem = divergence(playback);
    trial_free(trial);
    Console *console = collector_console(collector, collector->run.top_pid);
    for (size_t i = 0; i < collector->results.count; i++)
        collector_print(collector, collector->results.findings[i], NULL);
    if (problem) {
        complain("the replay diverged: %s; its input files, its environment or something else "
                 "outside Jostle's control may differ",
                 problem);
        return STATUS_OWN_FAILURE;
    }
    console_print(console, STYLE_PLAIN, "jostle: ");
    text_print_counts(console, &collector->results);
    console_line(console, " in the replay");
    collector_finish(collector, false);
    return collector->outputs.has_failed || playback->judge.is_check_broken ? STATUS_OWN_FAILURE
           : collector_fails(collector)                                     ? STATUS_FINDINGS
                                                                            : 0;
}

// Returns the file's name, or NULL after saying what is wrong.
static const char *find_file(Options *options, char **arguments) {
    ArgumentsResult result = arguments_read(options, FOR_REPLAY, &arguments);
    const char *path = *arguments;
    if (result == ARGUMENTS_OK && path) {
        arguments++;
        result = arguments_read_more(options, &arguments);
    }
    if (result == ARGUMENTS_WANT_HELP)
        exit(fputs(help, stdout) < 0 ? STATUS_OWN_FAILURE : 0);
    if (result == ARGUMENTS_OK && (!path || *arguments))
        complain("replay takes one file; try: jostle replay FILE");
    return result == ARGUMENTS_OK && !*arguments ? path : NULL;
}

int command_replay(char **arguments) {
    static Playback playback;
    Replay *replay = &playback.replay;
    SavedInput input;
    playback.path = find_file(&playback.options, arguments);
    if (!playback.path || !replay_read(replay, playback.path) ||
        !read_options(&playback, arguments) || !return_to_the_scene(&playback) ||
        !saved_input_from(&input, replay->input))
        return STATUS_OWN_FAILURE;
    int status = program_find(&playback.program, replay->program, replay->arguments);
    if (status)
        return status;
    images_stay_offline();
    playback.judge =
        (Judge){&playback.options, replay->program, .environment = playback.program.inherited};
    if (!collector_open(&playback.collector, &playback.options,
                        keep_command_line(&replay->region, replay->arguments)))
        return STATUS_OWN_FAILURE;
    status = pool_open(&playback.pool, &playback.program, &playback.options, input.fd, 1)
                 ? play(&playback)
                 : STATUS_OWN_FAILURE;
    pool_close(&playback.pool);
    collector_close(&playback.collector);
    replay_free(replay);
    if (status == 0 && !playback.trial)
        relay_die_by(playback.pool.relay.interruption);
    return status;
}
