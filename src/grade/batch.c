#include "grade/batch.h"

#include "base/hash.h"
#include "grade/examiner.h"
#include "grade/folder.h"
#include "grade/writers.h"
#include "host/json_file.h"
#include "host/memory.h"
#include "host/parallel.h"
#include "host/printable.h"
#include "host/processors.h"
#include "host/whole_file.h"
#include "host/words.h"
#include "launch/task.h"
#include "report/console.h"
#include "wire/status.h"

#include <inttypes.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#define RESULT_FILE "grade.json"
#define GRADESCOPE_FILE "results.json"

enum {
    ROOM_FOR_A_SUBMISSION = 64 << 20,
    FAILURES_THAT_RAISE_DOUBT = 3
};

typedef struct {
    Roster *roster;
    const Options *options;
    const char *out;
    const char *const *command;
    pthread_mutex_t lock; // for the rest, and for standard error
    size_t done;
    size_t own;
    size_t resumed;
    size_t not_graded;
    bool write_failed;
} Batch;

static const char *path_for(const Batch *batch, Submission *submission, const char *name) {
    return keep_format(&submission->region, "%s/" SUBMISSIONS_FOLDER "/%s/%s", batch->out,
                       submission->label, name);
}

static bool check_write(Batch *batch, const char *path, int error) {
    pthread_mutex_lock(&batch->lock);
    if (error && !batch->write_failed)
        complain("cannot write %s: %s", path, strerror(error));
    batch->write_failed |= error != 0;
    pthread_mutex_unlock(&batch->lock);
    return !error;
}

static bool save_built(Batch *batch, const char *path, Builder *builder, Region *region) {
    const char *bytes = builder_keep(builder, region);
    return check_write(batch, path, whole_file_write(path, bytes, builder->size));
}

static bool save_feedback(Batch *batch, const Submission *submission, const char *path,
                          FeedbackWriter *write_it) {
    Region region = {0};
    Builder builder;
    write_it(batch->roster->spec, submission, &region, builder_open(&builder));
    bool is_saved = save_built(batch, path, &builder, &region);
    region_free(&region);
    return is_saved;
}

// The result goes last, so that one which is there has all its files.
static void save(Batch *batch, Submission *submission) {
    const Spec *spec = batch->roster->spec;
    const char *path = path_for(batch, submission, RESULT_FILE);
    whole_file_make_directories(path_for(batch, submission, ""));
    unlink(path);
    bool is_saved = save_feedback(batch, submission, path_for(batch, submission, "feedback.txt"),
                                  write_feedback_text) &&
                    save_feedback(batch, submission, path_for(batch, submission, FEEDBACK_PAGE),
                                  write_feedback_html) &&
                    save_feedback(batch, submission, path_for(batch, submission, GRADESCOPE_FILE),
                                  write_gradescope);
    for (size_t i = 0; is_saved && i < spec->test_count; i++) {
        const char *replay = submission->result.marks[i].replay;
        const char *file =
            path_for(batch, submission, result_replay_name(&submission->region, spec, i));
        unlink(file);
        is_saved =
            !replay || check_write(batch, file, whole_file_write(file, replay, strlen(replay)));
    }
    json_t *value = result_to_json(&submission->result, spec);
    if (is_saved)
        check_write(batch, path, json_file_write(path, value));
    json_decref(value);
}

static bool read_result(const Batch *batch, Submission *submission, const char *text) {
    json_t *value = text ? json_loads(text, 0, NULL) : NULL;
    bool is_good = value && result_from_json(&submission->region, &submission->result,
                                             batch->roster->spec, value);
    json_decref(value);
    return is_good;
}

static bool resume(const Batch *batch, Submission *submission, Region *region,
                   const char *fingerprint) {
    size_t size;
    const Result *result = &submission->result;
    return read_result(batch, submission,
                       whole_file_read(region, path_for(batch, submission, RESULT_FILE), &size)) &&
           result->fingerprint && strcmp(result->fingerprint, fingerprint) == 0 &&
           result_verdict(result, batch->roster->spec) != MARK_NOT_GRADED;
}

// Returns NULL, or why there is no result.
static const char *have_examined(const Batch *batch, Submission *submission, Region *region,
                                 Bytes job) {
    // A search keeps to one processor, so each job must have its own.
    static unsigned jobs_begun;
    static _Thread_local unsigned own_turn;
    own_turn = own_turn ? own_turn : ADD_RELAXED(jobs_begun, 1);
    Words command = {0};
    words_add(region, &command, batch->command);
    WORDS_ADD(region, &command, keep_format(region, "%d", processor_in_turn(own_turn - 1)));
    int input = memory_file_of(job.data, job.size);
    TaskResult end = task_run_with(region, words_terminate(region, &command), input,
                                   examine_backstop(batch->roster->spec));
    close(input);
    if (end.status == 0 && read_result(batch, submission, end.report))
        return NULL;
    return keep_format(&submission->region, "the examiner ended with status %d%s%.*s", end.status,
                       *end.output ? ": " : "", (int)strcspn(end.output, "\n"), end.output);
}

static void tell_progress(Batch *batch, Submission *submission, bool was_resumed) {
    const Spec *spec = batch->roster->spec;
    const Result *result = &submission->result;
    const Mark *worst = result_worst_mark(result, spec);
    Verdict verdict = worst->verdict;
    pthread_mutex_lock(&batch->lock);
    batch->done++;
    batch->resumed += was_resumed;
    batch->not_graded += verdict == MARK_NOT_GRADED;
    if (!was_resumed)
        complain("[%zu/%zu] %s: %s%s%s%s", batch->done, batch->own, submission->name,
                 score_in_words(&submission->region, spec, result),
                 result_may_vary(result, spec) ? " (not repeatable)" : "",
                 verdict == MARK_PASSED ? "" : "; ", verdict == MARK_PASSED ? "" : worst->reason);
    pthread_mutex_unlock(&batch->lock);
}

static void grade_one(void *context, size_t index) {
    Batch *batch = context;
    const Spec *spec = batch->roster->spec;
    Submission *submission = &batch->roster->submissions[index];
    bool is_own = index % batch->options->shard.count == batch->options->shard.index;
    if (!is_own && access(path_for(batch, submission, RESULT_FILE), F_OK) != 0)
        return;
    Region region = {0};
    Builder builder;
    parcel_put(builder_open(&builder), spec->settings.data, spec->settings.size);
    const char *fault = folder_pack(
        &(Packer){&submission->region, builder.stream, ROOM_FOR_A_SUBMISSION, batch->out},
        submission->path, "");
    Bytes job = {.data = builder_keep(&builder, &region)};
    job.size = builder.size;
    const char *fingerprint = keep_format(
        &submission->region, "%016" PRIx64,
        hash_bytes(hash_text(batch->options->has_no_sandbox, JOSTLE_VERSION), job.data, job.size));
    bool was_resumed = !fault && resume(batch, submission, &region, fingerprint);
    if (is_own && !was_resumed) {
        if (fault || (fault = have_examined(batch, submission, &region, job)))
            submission->result =
                result_for_all(&submission->region, spec, (Mark){MARK_NOT_GRADED, .reason = fault});
        submission->result.fingerprint = fingerprint;
    }
    if (is_own && (!was_resumed || access(path_for(batch, submission, FEEDBACK_PAGE), F_OK) != 0))
        save(batch, submission);
    submission->has_result = is_own || was_resumed;
    if (is_own)
        tell_progress(batch, submission, was_resumed);
    region_free(&region);
}

static void save_class(Batch *batch, const char *name, ClassWriter *write_it) {
    Region region = {0};
    Builder builder;
    write_it(batch->roster, &region, builder_open(&builder));
    save_built(batch, keep_format(&region, "%s/%s", batch->out, name), &builder, &region);
    region_free(&region);
}

static void doubt_the_spec(const Roster *roster) {
    for (size_t i = 0; i < roster->spec->test_count; i++) {
        size_t counts[MARK_COUNT] = {0};
        FOR_EACH_GRADED (submission, roster)
            counts[submission->result.marks[i].verdict]++;
        if (!counts[MARK_PASSED] && counts[MARK_FAILED] >= FAILURES_THAT_RAISE_DOUBT)
            complain("nobody passed '%s'; check that your own solution does",
                     roster->spec->tests[i].name);
    }
}

int batch_run(Roster *roster, const Options *options, const char *out, const char *const *command) {
    Batch batch = {roster, options, out, command, .lock = PTHREAD_MUTEX_INITIALIZER};
    batch.own =
        (roster->count + options->shard.count - 1 - options->shard.index) / options->shard.count;
    parallel_for(roster->count, options->explore.jobs, grade_one, &batch);
    save_class(&batch, "grades.csv", write_grades_csv);
    save_class(&batch, "index.html", write_class_html);
    save_class(&batch, "junit.xml", write_class_junit);
    if (roster->count == 1 && roster->submissions->has_result)
        save_feedback(&batch, roster->submissions,
                      keep_format(&roster->region, "%s/" GRADESCOPE_FILE, out), write_gradescope);
    doubt_the_spec(roster);
    size_t graded = batch.done - batch.not_graded;
    complain("graded %zu submission%s%s; see %s/grades.csv and index.html", graded, plural(graded),
             batch.resumed ? keep_format(&roster->region, ", %zu of them earlier", batch.resumed)
                           : "",
             options->explore.out);
    if (batch.not_graded)
        complain("%zu could not be graded; the same command tries again", batch.not_graded);
    return batch.write_failed || batch.not_graded ? STATUS_OWN_FAILURE : 0;
}
