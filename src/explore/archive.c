#include "explore/archive.h"

#include "base/sys.h"
#include "explore/story.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/whole_file.h"
#include "wire/report_path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OUTPUT_END_SHOWN = 16 * 1024,
    LONGEST_PROGRAM_NAME = 64,
    TURNS_OF_AN_ENDLESS_RUN = 5000
};

int archive_check_directory(const char *directory) {
    Region region = {0};
    char *path = keep_format(&region, "%s/", directory);
    int error;
    // The directory is made only when there is something to save, so its nearest parent is tried.
    while ((error = report_path_check(keep_format(&region, "%s.jostle-probe", path))) == ENOENT &&
           strlen(path) > 1) {
        path[strlen(path) - 1] = '\0';
        path[path_base_name(path) - path] = '\0';
    }
    region_free(&region);
    return error;
}

static const char *absolute(Region *region, const char *path) {
    char buffer[PATH_MAX];
    return path[0] == '/' || !getcwd(buffer, sizeof buffer)
               ? path
               : keep_format(region, "%s/%s", buffer,
                             path + (text_starts_with(path, "./") ? 2 : 0));
}

static const char *below(const char *directory, const char *path) {
    return text_skip(&path, directory) && text_skip(&path, "/") ? path : NULL;
}

static void add_binary(Archive *archive, Replay *replay, const char *path) {
    // Another machine has its own shell and libraries.
    if (replay->is_portable && !(path = below(replay->directory, path)))
        return;
    for (size_t i = 0; i < replay->binary_count; i++)
        if (strcmp(replay->binaries[i].path, path) == 0)
            return;
    uint64_t *hash = table_get(&archive->hashes, hash_text(0, path));
    if (!hash) {
        *(hash = KEEP(&archive->region, uint64_t, 1)) = replay_hash_binary(replay, path);
        must_succeed(table_put(&archive->hashes, hash_text(0, path), hash));
    }
    // One that the run itself builds and removes cannot be checked beforehand.
    if (*hash)
        *APPEND(&replay->region, replay->binaries, replay->binary_count) = (Binary){path, *hash};
}

const char *archive_save(Archive *archive, const Trial *trial, const Finding *failure,
                         size_t key_turn, const char *label) {
    const Options *options = archive->options;
    char directory[PATH_MAX], runtime_options[RUNTIME_OPTIONS_SIZE];
    Text options_text = TEXT_IN(runtime_options);
    options_write_for_runtime(options, &options_text);
    Replay replay = {.directory = getcwd(directory, sizeof directory) ? directory : "/",
                     .arguments = (char **)archive->program->arguments,
                     .input = saved_input_bytes(archive->input),
                     .seed = options->seed,
                     .options = runtime_options,
                     .timeout = options->timeout,
                     .demands = options->explore.demands,
                     .is_portable = options->explore.portable,
                     .plan = trial->plan,
                     .points = (CodePoint *)archive->points->items,
                     .script = trial_script(trial),
                     .key_turn = key_turn,
                     .step_count = trial_digest_length(trial),
                     .digest = trial_digest(trial, SIZE_MAX),
                     .kind = failure ? kind_names[failure->kind] : NULL,
                     .cause = failure ? failure->cause : 0,
                     .summary = failure ? failure->message : label};
    replay.program = archive->program->path;
    add_binary(archive, &replay, absolute(&replay.region, replay.program));
    for (size_t i = 0; i < trial->lane_count; i++)
        add_binary(archive, &replay, trial->lanes[i].program);
    for (size_t i = 0; i < archive->coverage->count; i++)
        add_binary(archive, &replay, archive->coverage->modules[i].module);
    if (replay.is_portable)
        replay.directory = ".";
    // The way into an endless loop matters, and not its laps.
    if (failure && failure->kind == KIND_TIMEOUT && trial->plan.must_finish)
        replay.script.turn_count = min_u64(replay.script.turn_count, TURNS_OF_AN_ENDLESS_RUN);
    whole_file_make_directories(options->explore.out);
    const char *path = keep_format(&archive->region, "%s/%.*s-%s.replay", options->explore.out,
                                   LONGEST_PROGRAM_NAME, path_base_name(replay.program), label);
    int error = replay_write(&replay, path);
    if (error && !archive->has_failed)
        complain("cannot write %s: %s", path, strerror(error));
    archive->has_failed |= error != 0;
    free(replay.input.data);
    replay_free(&replay);
    return error ? NULL : path;
}

Trial *archive_exact_trial(Script script, size_t step_count, const Plan *like) {
    Plan plan = trial_plan_to_follow(like);
    plan.fault_limit = UINT32_MAX;
    plan.is_strict = true;
    plan.describe_from = story_first_described(step_count);
    return trial_new(plan, script);
}

static void show(int fd, Bytes bytes, bool only_the_end) {
    if (only_the_end && bytes.size > OUTPUT_END_SHOWN) {
        complain("the first %zu bytes of this output are left out; a replay prints them",
                 bytes.size - OUTPUT_END_SHOWN);
        bytes = (Bytes){bytes.data + bytes.size - OUTPUT_END_SHOWN, OUTPUT_END_SHOWN};
    }
    sys_write_all(fd, bytes.data, bytes.size);
    if (bytes.size && bytes.data[bytes.size - 1] != '\n' && (fd == STDERR_FILENO || isatty(fd)))
        sys_write_all(STDERR_FILENO, "\n", 1);
}

void archive_show_output(const Trial *trial, bool only_the_end) {
    fflush(NULL);
    show(STDOUT_FILENO, trial->output, only_the_end);
    show(STDERR_FILENO, trial->errors, only_the_end);
}
