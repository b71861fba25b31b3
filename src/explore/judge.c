#include "explore/judge.h"

#include "explore/output_check.h"
#include "host/memory.h"
#include "host/printable.h"
#include "report/identity.h"
#include "wire/fault_signal.h"

#include <inttypes.h>
#include <string.h>
#include <sys/wait.h>

enum {
    VERDICTS_KEPT = 1 << 16
};

static bool is_ignored(const Judge *judge, Reason reason) {
    return judge->options->ignored & flag(reason_wordings[reason].kind);
}

static bool fails_run(const Judge *judge, const Trial *trial, const Record *record) {
    const ReasonWording *wording = &reason_wordings[record->finding.reason];
    if (kind_is_prediction(wording->kind) || wording->kind == KIND_UNWATCHED)
        return false;
    if (wording->kind == KIND_CRASH && (pid_t)record->pid != trial->pid)
        return trial->ending == END_NATURAL &&
               trial->wait_status != W_EXITCODE((int)judge->options->explore.demands.status, 0);
    return wording->level >= min_u64(judge->options->fail_on, LEVEL_ERROR);
}

static bool check_accepts(Judge *judge, const Trial *trial) {
    static char accepted, rejected;
    uint64_t key = hash_bytes((uint64_t)trial->wait_status, trial->output.data, trial->output.size);
    if (judge->verdicts.count >= VERDICTS_KEPT)
        table_clear(&judge->verdicts);
    if (!table_get(&judge->verdicts, key)) {
        const char *check = judge->options->explore.demands.check;
        CheckVerdict verdict = output_run_check(check, judge->environment, trial->output);
        if (verdict == CHECK_DID_NOT_RUN && !judge->is_check_broken)
            complain("the check could not be run: %s", check);
        judge->is_check_broken |= verdict == CHECK_DID_NOT_RUN;
        must_succeed(
            table_put(&judge->verdicts, key, verdict == CHECK_REJECTED ? &rejected : &accepted));
    }
    return table_get(&judge->verdicts, key) == &accepted;
}

static const char *status_fault(Region *region, const Demands *demands, int wait_status) {
    int killer = WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0;
    if (killer == SIGXFSZ && demands->file_megabytes)
        return keep_format(region,
                           DETAIL_WROTE_TOO_MUCH "%" PRIu64 " MB to its output or to a file",
                           demands->file_megabytes);
    if (killer)
        return keep_format(region, "the program was ended by signal %d (%s)", killer,
                           strsignal(killer));
    return keep_format(region, demands->status ? DETAIL_EXITED "%d, not %d" : DETAIL_EXITED "%d",
                       WEXITSTATUS(wait_status), (int)demands->status);
}

static const char *output_fault(Judge *judge, Region *region, const Trial *trial) {
    const Demands *demands = &judge->options->explore.demands;
    const char *difference =
        demands->output ? output_difference(region, demands->output, trial->output) : NULL;
    if (difference)
        return difference;
    if (demands->pattern && !output_matches(demands->pattern, trial->output))
        return keep_format(region, "the output does not match: %s", demands->pattern);
    if (demands->check && !check_accepts(judge, trial))
        return keep_format(region, "the output was rejected by: %s", demands->check);
    return NULL;
}

// For a run that ended by itself with nothing reported. False if its result is good.
static bool find_bad_result(Judge *judge, const Trial *trial, Record *record) {
    const Demands *demands = &judge->options->explore.demands;
    RawFinding *finding = &record->finding;
    int killer = WIFSIGNALED(trial->wait_status) ? WTERMSIG(trial->wait_status) : 0;
    finding->reason = signal_is_fault(killer) ? REASON_CRASH_UNSEEN
                      : trial->wait_status != W_EXITCODE((int)demands->status, 0)
                          ? REASON_BAD_STATUS
                          : REASON_BAD_OUTPUT;
    if (is_ignored(judge, finding->reason))
        return false;
    finding->detail = signal_is_fault(killer) ? fault_signal_name(killer)
                      : finding->reason == REASON_BAD_STATUS
                          ? status_fault(&record->region, demands, trial->wait_status)
                          : output_fault(judge, &record->region, trial);
    return finding->detail != NULL;
}

static bool is_excused(Judge *judge, const Trial *trial, const Record *record) {
    static char yes, no;
    if (!judge->excuses || !excuses_exist(judge->excuses))
        return false;
    uint64_t key = judge_record_key(record);
    if (!table_get(&judge->excused, key)) {
        Finding *finding = judge_finding(judge, trial, record, true);
        must_succeed(
            table_put(&judge->excused, key, excuse_for(judge->excuses, finding) ? &yes : &no));
        finding_free(finding);
    }
    return table_get(&judge->excused, key) == &yes;
}

void judge_each_record(Judge *judge, const Trial *trial, RecordVisitor visit, void *context) {
    bool has_error = false;
    Record record;
    for (size_t offset = 0; trial_next_record(trial, &offset, &record);
         region_free(&record.region)) {
        if ((record.type != RECORD_FINDING && record.type != RECORD_LAST_WORD) ||
            is_ignored(judge, record.finding.reason))
            continue;
        const ReasonWording *wording = &reason_wordings[record.finding.reason];
        bool would_fail = fails_run(judge, trial, &record),
             is_failure = would_fail && !is_excused(judge, trial, &record);
        has_error |= (is_failure && wording->level == LEVEL_ERROR) ||
                     (would_fail && wording->kind == KIND_CRASH);
        visit(context, &record, is_failure);
    }
    record =
        (Record){.type = RECORD_FINDING, .pid = (uint32_t)trial->pid, .program = judge->program};
    if (!has_error && trial->ending == END_NATURAL && !trial->timed_out &&
        find_bad_result(judge, trial, &record))
        visit(context, &record, !is_excused(judge, trial, &record));
    region_free(&record.region);
}

Finding *judge_finding(const Judge *judge, const Trial *trial, const Record *record,
                       bool is_failure) {
    Finding *finding = finding_from_record(record);
    finding->was_explored = true;
    finding->seed = judge->options->seed;
    finding->in_child = finding->pid != trial->pid;
    if (kind_is_prediction(finding->kind) || (finding->kind == KIND_CRASH && !is_failure))
        finding->level = LEVEL_NOTE;
    identify(finding);
    return finding;
}

typedef struct {
    const Judge *judge;
    const Trial *trial;
    const Finding *like;
    Finding *found;
} FailureSearch;

static void consider(void *context, const Record *record, bool is_failure) {
    FailureSearch *search = context;
    const Finding *like = search->like;
    if (search->found || !is_failure ||
        (like && like->kind != reason_wordings[record->finding.reason].kind))
        return;
    Finding *finding = judge_finding(search->judge, search->trial, record, true);
    if (!like || like->cause == finding->cause)
        search->found = finding;
    else
        finding_free(finding);
}

Finding *judge_failure(Judge *judge, const Trial *trial, const Finding *like) {
    FailureSearch search = {judge, trial, like, NULL};
    judge_each_record(judge, trial, consider, &search);
    return search.found;
}

uint64_t judge_record_key(const Record *record) {
    const RawFinding *finding = &record->finding;
    Kind kind = reason_wordings[finding->reason].kind;
    // A crash's address and a wrong output vary, though the bug is the same.
    bool detail_matters =
        finding->detail && kind != KIND_CRASH && finding->reason != REASON_BAD_OUTPUT;
    uint64_t key = hash_text(finding->reason, detail_matters ? finding->detail : "");
    Table seen = {0};
    for (const RawStep *step = finding->steps; step < finding->steps + finding->step_count; step++)
        key += table_mark(&seen, hash_pair(step->role, step->site))
                   ? hash_pair(step->role, step->site)
                   : 0;
    table_clear(&seen);
    return key;
}
