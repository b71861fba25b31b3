#include "grade/examiner.h"

#include "grade/folder.h"
#include "grade/marking.h"
#include "host/memory.h"
#include "host/words.h"
#include "wire/binary.h"
#include "wire/status.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHELL_SYNTAX "|&;<>()$`\\*?[#~\n"
#define SPARE_TIME (60 * SECOND)
#define LONGEST_STEP (UINT16_MAX * SECOND) // keeps the sums from overflowing

enum {
    ROOM_FOR_A_BUILD = 256 << 20,
    RUNS_AFTER_THE_BUDGET = 30,
    SLOWEST_MACHINE = 10
};

typedef struct {
    Region *region;
    const Spec *spec;
    Explorer *explore;
    const char *work;    // the copy of the submission
    const char *results; // of the search
    Bytes built;
    bool is_abandoned;
} Examiner;

static Mark not_graded(Region *region, const char *what, int error) {
    return (Mark){MARK_NOT_GRADED, .reason = keep_format(region, "%s: %s", what, strerror(error))};
}

// Each step begins in a fresh copy, with the teacher's files on top. Returns 0 or an errno.
static int lay_out(const Examiner *examiner, Bytes folder, const char *prefix) {
    const char *const paths[] = {examiner->results, examiner->work};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (mkdir(paths[i], 0700) == 0)
            continue;
        warden_remove(paths[i]);
        if (mkdir(paths[i], 0700) != 0)
            return errno;
    }
    int error = chdir(examiner->work) == 0 ? folder_unpack(folder, prefix) : errno;
    return error ? error : folder_unpack(examiner->spec->files, "");
}

static void set_environment(const Examiner *examiner) {
    const char *path = keep_text(examiner->region, getenv("PATH"));
    clearenv();
    setenv("PATH", path ? path : "/usr/bin:/bin", 1);
    setenv("HOME", examiner->work, 1);
    setenv("PWD", examiner->work, 1);
    setenv("TMPDIR", examiner->results, 1);
    setenv("LC_ALL", "C.UTF-8", 1);
}

// A program that the grading machine lacks is not the student's fault.
static const char *missing_tool(Region *region, const char *command) {
    char buffer[PATH_MAX];
    Text path = TEXT_IN(buffer);
    const char *name = keep_format(region, "%.*s", (int)strcspn(command, " \t\n"), command);
    bool is_tool = name[0] == '/' || (!strpbrk(name, "/=" SHELL_SYNTAX) && strcmp(name, "cd") != 0);
    return is_tool && binary_find(name, getenv("PATH"), &path) != 0 ? name : NULL;
}

static int run_shell(char **arguments) {
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){ROOM_FOR_A_BUILD, ROOM_FOR_A_BUILD});
    execl("/bin/sh", "sh", "-c", arguments[0], NULL);
    return STATUS_NOT_FOUND;
}

// Returns a mark for every test, unless it is a pass.
static Mark build(Examiner *examiner, const char **output) {
    Region *region = examiner->region;
    const Spec *spec = examiner->spec;
    if (!spec->build)
        return (Mark){.verdict = MARK_PASSED};
    StepEnd end = warden_run(region, run_shell, (char *[]){(char *)spec->build}, (Bytes){0},
                             spec->build_limits);
    if (!end.excess && !end.status)
        return (Mark){.verdict = MARK_PASSED};
    *output = end.output;
    if (end.excess)
        return mark_excess(region, "the build", end.excess, spec->build_limits);
    const char *tool = end.status == STATUS_NOT_FOUND ? missing_tool(region, spec->build) : NULL;
    if (tool)
        return not_graded(region, tool, ENOENT);
    return (Mark){MARK_FAILED, "the build failed", .bug = "does not build"};
}

static Words search_options(Region *region, const Test *test) {
    Words words = {0};
    WORDS_ADD(region, &words, "--jobs=1", "--runs=200", "--total-steps=4000000",
              keep_format(region, "--timeout=%d", DEFAULT_TIMEOUT_SECONDS),
              keep_format(region, "--budget=%d", DEFAULT_BUDGET_SECONDS), "--shrink=200",
              "--max-file-size=8", "--fail-on=error", "--portable",
              test->runs_forever ? "--max-steps=5000" : "--must-finish");
    for (size_t i = 0; i < test->options.count; i++)
        WORDS_ADD(region, &words, test->options.items[i]);
    return words;
}

// The search keeps its own time limits. This one is for a search that has itself got stuck.
static Nanos search_backstop(const Test *test) {
    Nanos last_runs = RUNS_AFTER_THE_BUDGET * min_u64(test->timeout, LONGEST_STEP);
    return min_u64(test->budget + last_runs, LONGEST_STEP) + SPARE_TIME;
}

Nanos examine_backstop(const Spec *spec) {
    Nanos total = min_u64(spec->build_limits.time, LONGEST_STEP) + SPARE_TIME;
    for (size_t i = 0; i < spec->test_count; i++)
        total += search_backstop(&spec->tests[i]);
    return SLOWEST_MACHINE * total;
}

// A shell in between would make every run slower.
static Words command_words(Region *region, const char *command) {
    Words words = {0};
    if (!strpbrk(command, SHELL_SYNTAX) && words_split(region, command, "", &words) &&
        !strchr(words.items[0], '='))
        return words;
    words = (Words){0};
    WORDS_ADD(region, &words, "/bin/sh", "-c", command);
    return words;
}

static Mark run_test(Examiner *examiner, size_t index) {
    Region *region = examiner->region;
    const Test *test = &examiner->spec->tests[index];
    int error = lay_out(examiner, examiner->built, "");
    if (error)
        return not_graded(region, "cannot copy the build", error);
    const char *report = keep_format(region, "%s/report.json", examiner->results);
    Words words = search_options(region, test), command = command_words(region, test->command);
    const char *program = command.items[0];
    if (program[0] != '/' && strchr(program, '/') && access(program, X_OK) != 0)
        return (Mark){MARK_FAILED, keep_format(region, "there is no program %s to run", program),
                      .bug = "does not build"};
    WORDS_ADD(region, &words, "--json", report, "--out", examiner->results, "--log=/dev/null",
              "--");
    words_add(region, &words, words_terminate(region, &command));
    Limits limits = test->limits;
    limits.time = search_backstop(test);
    StepEnd end = warden_run(region, examiner->explore, (char **)words_terminate(region, &words),
                             test->input, limits);
    examiner->is_abandoned = end.excess == ABANDONED;
    if (end.excess == OVER_TIME)
        return not_graded(region, "the search", ETIMEDOUT);
    return end.excess ? mark_excess(region, "the program", end.excess, limits)
                      : mark_search(region, &end, report,
                                    result_replay_name(region, examiner->spec, index));
}

static Mark keep_build(Examiner *examiner) {
    Builder builder;
    const char *fault =
        folder_pack(&(Packer){examiner->region, builder_open(&builder), .room = ROOM_FOR_A_BUILD},
                    examiner->work, "");
    examiner->built.data = builder_keep(&builder, examiner->region);
    examiner->built.size = builder.size;
    return (Mark){fault ? MARK_NOT_GRADED : MARK_PASSED, .reason = fault};
}

Result examine(Region *region, const Spec *spec, Bytes submission, bool is_sandboxed,
               Explorer *explore) {
    const char *scratch = warden_open(region, is_sandboxed), *build_output = NULL;
    if (!scratch)
        return result_for_all(region, spec,
                              not_graded(region, "cannot make a scratch folder", errno));
    Examiner examiner = {region, spec, explore, keep_format(region, "%s/work", scratch),
                         .results = keep_format(region, "%s/tmp", scratch)};
    set_environment(&examiner);
    const char *folder =
        folder_find_work(region, submission, spec->build ? spec->build : spec->tests->command);
    int error = lay_out(&examiner, submission, folder);
    Mark common = error ? not_graded(region, "cannot copy the submission", error)
                        : build(&examiner, &build_output);
    if (common.verdict == MARK_PASSED)
        common = keep_build(&examiner);
    Result result = result_for_all(region, spec, common);
    result.folder = folder;
    result.build_output = build_output;
    for (size_t i = 0;
         common.verdict == MARK_PASSED && !examiner.is_abandoned && i < spec->test_count; i++)
        result.marks[i] = run_test(&examiner, i);
    warden_close();
    return result;
}
