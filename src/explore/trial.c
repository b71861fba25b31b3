#include "explore/trial.h"

#include "base/hash.h"
#include "host/memory.h"
#include "wire/status.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

Plan trial_plan_to_follow(const Plan *like) {
    return (Plan){.strategy = STRATEGY_PLAIN,
                  .step_limit = like->step_limit,
                  .must_finish = like->must_finish,
                  .weighs_steps = like->must_finish && like->weighs_steps,
                  .point_count = like->point_count,
                  .has_every_point = like->has_every_point,
                  .ignores_memory = like->ignores_memory,
                  .is_patient = true,
                  .stops_at_findings = like->stops_at_findings,
                  .describe_from = UINT32_MAX};
}

Trial *trial_new(Plan plan, Script script) {
    Trial *trial = must(calloc(1, sizeof *trial));
    trial->plan = plan;
    trial->script = script;
    return trial;
}

void trial_free(Trial *trial) {
    if (!trial)
        return;
    script_free(&trial->script);
    free(trial->steps);
    free(trial->lanes);
    free(trial->pending);
    free(trial->found_points);
    free(trial->records.data);
    free(trial->output.data);
    free(trial->errors.data);
    free(trial);
}

Script trial_script(const Trial *trial) {
    return script_from_steps(trial->steps, trial->step_count, trial->lanes);
}

bool trial_next_record(const Trial *trial, size_t *offset, Record *record) {
    uint32_t length;
    // A process may have been killed while it wrote one.
    while (trial->records.size - *offset >= sizeof length) {
        memcpy(&length, trial->records.data + *offset, sizeof length);
        const char *bytes = trial->records.data + (*offset += sizeof length);
        if (length > trial->records.size - *offset)
            break;
        *offset += length;
        if (record_decode(record, bytes, length))
            return true;
        region_free(&record->region);
    }
    return false;
}

static bool is_digested(const Step *step) {
    return step->op != OP_SPIN && step->op != OP_CHOICE;
}

uint64_t trial_digest(const Trial *trial, size_t count) {
    // Processes run side by side, so each lane is summed apart.
    uint64_t hashes[SHEET_LANES] = {0}, sum = 0;
    for (const Step *step = trial->steps; step < trial->steps + trial->step_count && count;
         step++) {
        if (is_digested(step)) {
            hashes[step->lane] =
                hash_pair(hashes[step->lane], (uint64_t)step->thread << 8 | step->op);
            count--;
        }
    }
    for (size_t i = 0; i < SHEET_LANES; i++)
        sum += hashes[i];
    return sum;
}

size_t trial_digest_length(const Trial *trial) {
    size_t count = 0;
    for (size_t i = 0; i < trial->step_count; i++)
        count += is_digested(&trial->steps[i]);
    return count;
}

size_t trial_count_preemptions(const Trial *trial) {
    size_t count = 0;
    for (size_t i = 1; i < trial->step_count; i++)
        count += (trial->steps[i].flags & STEP_LAST_WAS_BUSY) &&
                 trial->steps[i].thread != trial->steps[i - 1].thread;
    return count;
}

int trial_status(const Trial *trial) {
    if (WIFSIGNALED(trial->wait_status))
        return WTERMSIG(trial->wait_status) == SIGKILL &&
                       (trial->ending != END_NATURAL || trial->timed_out)
                   ? STATUS_FINDINGS
                   : 128 + WTERMSIG(trial->wait_status);
    return WEXITSTATUS(trial->wait_status);
}
