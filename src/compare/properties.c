#include "compare/properties.h"

#include "host/json_build.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/words.h"
#include "launch/task.h"
#include "wire/status.h"

#include <string.h>
#include <unistd.h>

#define SEARCH_LIMIT (120 * SECOND)
#define NEVER_COUNTED                                                                              \
    "data-race,potential-deadlock,lock-order,potential-lost-signal,unchecked-wakeup"
#define STUCK_KINDS "deadlock,lost-signal,livelock"

enum {
    MOST_COVERING_RUNS = 1200,
    MOST_SCENE_STEPS = 3000
};

const char *const property_keys[PROPERTY_COUNT] = {"mutual_exclusion", "progress",
                                                   "bounded_waiting", "signalled_runs_next"};

typedef enum {
    COVER,
    SAMPLE,
    OVERTAKE
} Method;

typedef struct {
    const char *scene;
    unsigned threads;
    int argument;
    Method method;
    Property property; // that the scene's own failure disproves
    const char *failure;
} Search;

typedef struct {
    Row *row;
    const char *out;
    // A directory of its own, since failures in different rows can share a name.
    const char *scratch;
} Inquiry;

static const char *number(Row *row, long value) {
    return keep_format(&row->region, "%ld", value);
}

// Conditions and read-write locks have too many schedules to cover without a bound on preemptions.
static bool needs_bound(SubjectKind kind) {
    return kind == SUBJECT_CONDITION || kind == SUBJECT_RWLOCK;
}

// NULL, with the row's problem set, if Jostle itself has failed.
static json_t *explore(const Inquiry *inquiry, const Search *search, bool lists_outcomes) {
    Row *row = inquiry->row;
    Words words = {0};
    bool is_known_to_stick = row->verdicts[PROPERTY_PROGRESS].answer == ANSWER_NO;
    WORDS_ADD(&row->region, &words, "/proc/self/exe", "explore", "--jobs=1", "--budget=10",
              "--timeout=3", "--fail-on=error", "--json", TASK_REPORT_PATH, "--out",
              inquiry->scratch, "--ignore",
              is_known_to_stick ? NEVER_COUNTED "," STUCK_KINDS : NEVER_COUNTED);
    if (search->method == COVER)
        WORDS_ADD(&row->region, &words, needs_bound(row->kind) ? "--preemptions=1" : "--exhaustive",
                  "--faults=none", "--shrink=40", "--max-steps=1000", "--runs",
                  number(row, MOST_COVERING_RUNS));
    else if (search->method == SAMPLE)
        WORDS_ADD(&row->region, &words, "--shrink=40", "--runs", number(row, SAMPLED_RUNS),
                  "--max-steps", number(row, MOST_SCENE_STEPS));
    else
        WORDS_ADD(&row->region, &words, "--ordered-sleeps", "--shrink=0", "--max-steps=8000",
                  "--runs", number(row, OVERTAKING_RUNS));
    if (lists_outcomes)
        WORDS_ADD(&row->region, &words, "--outcomes", "--strategy=random", "--runs=20");
    WORDS_ADD(&row->region, &words, "--", row->checks, row->subject, search->scene,
              number(row, (long)min_u64(search->threads, row->most_threads)),
              number(row, search->argument));
    TaskResult result = task_run(&row->region, words_terminate(&row->region, &words), SEARCH_LIMIT);
    json_t *report = result.status == 0 || result.status == STATUS_FINDINGS
                         ? json_loads(result.report, JSON_ALLOW_NUL, NULL)
                         : NULL;
    if (!report) {
        row->problem = keep_format(&row->region, "it could not be explored: %.*s",
                                   (int)strcspn(result.output, "\n"), result.output);
        row->is_failure = true;
    }
    return report;
}

static const char *text_in_object(const json_t *object, const char *key) {
    const char *text = json_text_at(object, key);
    return text ? text : "";
}

// Returns its new path, or NULL.
static const char *keep_replay(const Inquiry *inquiry, const json_t *owner, const char *label) {
    char *path = keep_format(&inquiry->row->region, "%s/%s-%s.replay", inquiry->out,
                             inquiry->row->name, label);
    for (char *underscore = path + strlen(path) - strlen(label) - strlen(".replay");
         (underscore = strchr(underscore, '_'));)
        *underscore = '-';
    return rename(text_in_object(owner, "replay"), path) == 0 ? path : NULL;
}

static void disprove(const Inquiry *inquiry, Property property, const char *why,
                     const json_t *evidence) {
    Row *row = inquiry->row;
    row->verdicts[property] =
        (Verdict){ANSWER_NO, why, keep_replay(inquiry, evidence, property_keys[property])};
}

static void take_failure(const Inquiry *inquiry, const Search *search, const json_t *finding) {
    Row *row = inquiry->row;
    const char *kind = text_in_object(finding, "kind");
    if (strcmp(kind, "bad-result") == 0) {
        disprove(inquiry, search->property, search->failure, finding);
    } else if (strcmp(kind, "livelock") == 0) {
        disprove(inquiry, PROPERTY_PROGRESS, "it hangs, with threads spinning for ever", finding);
    } else if (strstr(STUCK_KINDS ",timeout", kind) &&
               row->verdicts[PROPERTY_PROGRESS].answer != ANSWER_NO) {
        disprove(inquiry, PROPERTY_PROGRESS, "it hangs, with a thread waiting for ever", finding);
        if (strcmp(kind, "timeout") == 0)
            row->problem = "it blocks in a way that cannot be explored further";
    } else {
        const char *replay = keep_replay(inquiry, finding, kind);
        row->problem = keep_format(&row->region, "%s; see %s", text_in_object(finding, "message"),
                                   keep_replay_command(&row->region, replay ? replay : ""));
    }
}

// A loop that keeps changing something is no proven livelock. But under a random walk, which is fair to
// every thread, so short a scene should end. Only the first run of a search is not random.
static void take_unfinished(const Inquiry *inquiry, const Search *search) {
    json_t *report = explore(inquiry, search, true), *outcome;
    size_t index;
    json_array_foreach (json_object_get(report, "outcomes"), index, outcome) {
        if (strcmp(text_in_object(outcome, "end"), "step-limit") == 0 &&
            json_integer_value(json_object_get(outcome, "count")) > 1)
            disprove(inquiry, PROPERTY_PROGRESS, "it hangs, with threads that keep trying",
                     outcome);
        unlink(text_in_object(outcome, "replay"));
    }
    json_t *finding;
    json_array_foreach (json_object_get(report, "findings"), index, finding)
        unlink(text_in_object(finding, "replay"));
    json_decref(report);
}

static void run_search(const Inquiry *inquiry, const Search *search) {
    Row *row = inquiry->row;
    Verdict *progress = &row->verdicts[PROPERTY_PROGRESS];
    Answer progress_before = progress->answer;
    json_t *report = explore(inquiry, search, false), *finding, *failure = NULL;
    size_t index;
    json_array_foreach (json_object_get(report, "findings"), index, finding)
        if (!failure && strcmp(text_in_object(finding, "level"), "note") != 0)
            failure = finding;
    row->schedules += (uint64_t)json_integer_value(json_object_get(report, "runs"));
    bool is_unfinished = json_integer_value(json_object_get(report, "unfinished")) > 0;
    if (failure)
        take_failure(inquiry, search, failure);
    else if (search->method == COVER)
        row->is_covered &= json_is_true(json_object_get(report, "complete"));
    else if (search->method == SAMPLE && progress->answer != ANSWER_NO && is_unfinished)
        take_unfinished(inquiry, search);
    else if (search->method == OVERTAKE && is_unfinished)
        row->verdicts[search->property].why =
            "bounded waiting is undecided, since its waiters never stand still";
    json_decref(report);
    // The hang has cut short the search for the scene's own failure.
    if (failure && progress->answer != progress_before && !row->problem &&
        search->method != OVERTAKE)
        run_search(inquiry, search);
}

// Whether the search could still change the table.
static bool is_of_use(const Row *row, const Search *search) {
    const Verdict *verdicts = row->verdicts;
    bool builds_on_progress = search->property >= PROPERTY_BOUNDED;
    return !row->problem && verdicts[PROPERTY_EXCLUSION].answer != ANSWER_NO &&
           verdicts[search->property].answer != ANSWER_NO &&
           !(builds_on_progress && verdicts[PROPERTY_PROGRESS].answer == ANSWER_NO);
}

static const Search *searches_for(SubjectKind kind) {
    static const char inside[] = "two threads get inside at once",
                      negative[] = "more waits return than there are permits",
                      gone[] = "another thread gets in between a signal and its waiter",
                      overtaken[] = "a thread that is already waiting is overtaken again and again";
    // clang-format off
#define OVERTAKINGS {"overtake", 3, 0, OVERTAKE, PROPERTY_BOUNDED, overtaken}, {"overtake", 3, 1, OVERTAKE, PROPERTY_BOUNDED, overtaken}
    static const Search for_locks[] = {
        {"enter", 2, 0, COVER, PROPERTY_EXCLUSION, inside}, {"enter", 3, 1, SAMPLE, PROPERTY_EXCLUSION, inside},
        OVERTAKINGS, {0}};
    static const Search for_semaphores[] = {
        {"pass", 2, 0, COVER, PROPERTY_EXCLUSION, negative}, {"enter", 2, 0, COVER, PROPERTY_EXCLUSION, negative},
        {"pass", 4, 1, SAMPLE, PROPERTY_EXCLUSION, negative}, {"enter", 3, 1, SAMPLE, PROPERTY_EXCLUSION, negative},
        OVERTAKINGS, {0}};
    static const Search for_conditions[] = {
        {"pass", 2, 0, COVER, PROPERTY_PROGRESS, gone}, {"pass", 4, 1, SAMPLE, PROPERTY_PROGRESS, gone},
        {"cut-in", 3, 0, OVERTAKE, PROPERTY_HANDOFF, gone}, {0}};
    // clang-format on
    return kind == SUBJECT_SEMAPHORE   ? for_semaphores
           : kind == SUBJECT_CONDITION ? for_conditions
                                       : for_locks;
}

void properties_decide(Row *row, const char *out) {
    Inquiry inquiry = {row, out, keep_format(&row->region, "%s/.%s-%d", out, row->name, getpid())};
    row->is_covered = true;
    const Search *search = searches_for(row->kind);
    bool was_tried[PROPERTY_COUNT] = {[PROPERTY_PROGRESS] = true};
    for (; search->scene; search++) {
        if (is_of_use(row, search)) {
            was_tried[search->property] = true;
            run_search(&inquiry, search);
        }
    }
    rmdir(inquiry.scratch);
    // Nothing else about a lock means much once it lets two threads in.
    bool is_decided = !row->problem && row->verdicts[PROPERTY_EXCLUSION].answer != ANSWER_NO;
    for (Property property = 0; is_decided && property < PROPERTY_COUNT; property++)
        if (was_tried[property] && !row->verdicts[property].why)
            row->verdicts[property].answer = ANSWER_YES;
}
