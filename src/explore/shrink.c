#include "explore/shrink.h"

// --shrink and MOST_STEPS bound the work the same way on every machine; the time is for slow programs.
enum {
    MOST_STEPS = 2000000,
    STEPS_IN_A_THREAD_START = 100,
    MOST_KEY_TRIES = 24,
    LONGEST_RUN_ON = 200
};
#define LONGEST_SHRINK (10 * SECOND)

typedef struct {
    Pool *pool;
    Judge *judge;
    const Finding *failure;
    Trial *best;
    Script script; // the best trial's
    uint64_t runs;
    uint64_t steps;
    Nanos deadline;
} Shrinker;

static bool is_plainer(const Trial *trial, const Script *script, const Shrinker *shrinker) {
    size_t ours = script->turn_count + 2 * script->choice_count;
    size_t best = shrinker->script.turn_count + 2 * shrinker->script.choice_count;
    if (ours != best)
        return ours < best;
    ours = trial_count_preemptions(trial);
    best = trial_count_preemptions(shrinker->best);
    return ours != best ? ours < best : trial->step_count < shrinker->best->step_count;
}

static bool has_budget(const Shrinker *shrinker) {
    return shrinker->runs < shrinker->judge->options->explore.shrink_runs &&
           shrinker->steps < MOST_STEPS && clock_now() < shrinker->deadline &&
           !pool_must_stop(shrinker->pool);
}

// Takes the script, and follows it as far as the rules allow. Returns the trial if it fails as before.
static Trial *fails_with(Shrinker *shrinker, Script script) {
    Plan plan = trial_plan_to_follow(&shrinker->best->plan);
    plan.fault_limit = shrinker->best->plan.fault_limit;
    plan.ordered_sleeps = shrinker->best->plan.ordered_sleeps;
    Trial *trial = pool_run_alone(shrinker->pool, trial_new(plan, script));
    Finding *failure = trial ? judge_failure(shrinker->judge, trial, shrinker->failure) : NULL;
    shrinker->runs++;
    for (size_t i = 0; trial && i < trial->step_count; i++)
        shrinker->steps += trial->steps[i].op == OP_START ? STEPS_IN_A_THREAD_START : 1;
    if (failure) {
        finding_free(failure);
        return trial;
    }
    trial_free(trial);
    return NULL;
}

static bool improves(Shrinker *shrinker, Script candidate) {
    if (!has_budget(shrinker)) {
        script_free(&candidate);
        return false;
    }
    Trial *trial = fails_with(shrinker, candidate);
    Script script = trial ? trial_script(trial) : (Script){0};
    bool is_better = trial && is_plainer(trial, &script, shrinker);
    trial_free(is_better ? shrinker->best : trial);
    script_free(is_better ? &shrinker->script : &script);
    if (is_better) {
        shrinker->best = trial;
        shrinker->script = script;
    }
    return is_better;
}

static Script first_turns(const Script *script, size_t count) {
    Script start = script_copy(script);
    start.turn_count = count;
    return start;
}

static bool cut_the_end(Shrinker *shrinker) {
    for (size_t kept = 0; kept + 1 < shrinker->script.turn_count; kept = 2 * kept + 1)
        if (improves(shrinker, first_turns(&shrinker->script, kept)))
            return true;
    return false;
}

static void remove_threads(Script *script, size_t first, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < script->turn_count; i++)
        if (script->turns[i].thread - first >= count)
            script->turns[kept++] = script->turns[i];
    script->turn_count = kept;
}

static size_t count_threads(const Script *script) {
    size_t count = 0;
    for (size_t i = 0; i < script->turn_count; i++)
        count = max_u64(count, script->turns[i].thread + 1);
    return count;
}

static size_t count_turns(const Script *script) {
    return script->turn_count;
}

static size_t count_choices(const Script *script) {
    return script->choice_count;
}

// Tries without each half, then without each quarter, and so on. The steps of a turn that is taken
// out fall to the thread's next one.
static bool remove_pieces(Shrinker *shrinker, size_t (*count)(const Script *),
                          void (*remove)(Script *, size_t, size_t)) {
    bool improved = false;
    for (size_t size = (count(&shrinker->script) + 1) / 2; size > 0;
         size = size == 1 ? 0 : (size + 1) / 2) {
        for (size_t end = count(&shrinker->script); end > 0 && has_budget(shrinker);) {
            size_t first = end - min_u64(end, size);
            Script candidate = script_copy(&shrinker->script);
            remove(&candidate, first, end - first);
            bool has_changed = candidate.turn_count + candidate.choice_count <
                               shrinker->script.turn_count + shrinker->script.choice_count;
            if (has_changed)
                improved |= improves(shrinker, candidate);
            else
                script_free(&candidate);
            end = min_u64(first, count(&shrinker->script));
        }
    }
    return improved;
}

// Lets a thread run on for as long as it would have in its next turn, or else until it blocks.
static bool lengthen_turns(Shrinker *shrinker) {
    bool improved = false;
    for (size_t i = 0; i < shrinker->script.turn_count && has_budget(shrinker); i++) {
        const Turn *turns = shrinker->script.turns;
        size_t next = i + 1;
        while (next < shrinker->script.turn_count &&
               (turns[next].thread != turns[i].thread || turns[next].lane != turns[i].lane))
            next++;
        Script candidate = script_copy(&shrinker->script);
        candidate.turns[i].until =
            next < candidate.turn_count ? turns[next].until : turns[i].until + LONGEST_RUN_ON;
        improved |= improves(shrinker, candidate);
    }
    return improved;
}

static size_t find_key_turn(Shrinker *shrinker) {
    // Failing starts are taken to be those above some length, which holds for a shrunk script.
    size_t passing = 0, failing = shrinker->script.turn_count + 1;
    for (int tries = 0;
         failing - passing > 1 && tries < MOST_KEY_TRIES &&
         shrinker->judge->options->explore.shrink_runs && !pool_must_stop(shrinker->pool);
         tries++) {
        size_t middle = (passing + failing) / 2;
        Trial *trial = fails_with(shrinker, first_turns(&shrinker->script, middle));
        *(trial ? &failing : &passing) = middle;
        trial_free(trial);
    }
    return failing - passing == 1 && passing > 0 && passing < shrinker->script.turn_count
               ? passing
               : NO_KEY_TURN;
}

Shrunk shrink(Pool *pool, Judge *judge, Trial *trial, const Finding *failure) {
    Shrinker shrinker = {
        pool, judge, failure, trial, trial_script(trial), .deadline = clock_now() + LONGEST_SHRINK};
    for (bool improved = true; improved && has_budget(&shrinker);) {
        improved = remove_pieces(&shrinker, count_choices, script_remove_choices);
        improved |= cut_the_end(&shrinker);
        improved |= remove_pieces(&shrinker, count_threads, remove_threads);
        improved |= remove_pieces(&shrinker, count_turns, script_remove_turns);
        improved |= lengthen_turns(&shrinker);
    }
    size_t key_turn = find_key_turn(&shrinker);
    script_free(&shrinker.script);
    return (Shrunk){shrinker.best, key_turn, shrinker.runs};
}
