#include "explore/search.h"

#include "explore/harvest.h"
#include "host/memory.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    FIRST_STEP_LIMIT = 1000000,
    MUST_FINISH_STEP_LIMIT = 20000000,
    LEAST_STEP_LIMIT = 50000,
    ENDLESS_STEP_LIMIT = 4000, // once the program is known to loop for ever
    EXHAUSTIVE_STEP_LIMIT = 5000,
    RUNS_WITHOUT_CHOICES = 16, // for a program that starts no thread
    TRIALS_AHEAD_FOR_EACH_JOB = 8,
    MOST_PAUSES = 250, // about a second of watched computing
};
#define PROGRESS_INTERVAL (100 * MILLISECOND)

// A planned run of the current generation.
typedef struct {
    Plan plan;
    Trial *trial; // running or finished; NULL if it has yet to begin
    bool has_finished;
} Slot;

static Results *results_of(const Exploration *exploration) {
    return &exploration->collector->results;
}

static bool goes_on_after_failure(const Exploration *exploration) {
    return exploration->options->explore.keep_going || exploration->options->explore.outcomes;
}

static Plan base_plan(const Exploration *exploration) {
    const ExploreOptions *options = &exploration->options->explore;
    uint32_t limit = !options->demands.must_finish ? exploration->step_limit
                     : options->max_steps ? (uint32_t)min_u64(options->max_steps, INT32_MAX)
                                          : MUST_FINISH_STEP_LIMIT;
    bool may_be_endless =
        limit == MUST_FINISH_STEP_LIMIT || limit == FIRST_STEP_LIMIT || limit == ENDLESS_STEP_LIMIT;
    return (Plan){.step_limit = limit,
                  .must_finish = options->demands.must_finish,
                  .weighs_steps = may_be_endless && !exploration->options->explore.max_steps,
                  .point_count = exploration->pool.setup.points.count,
                  .ignores_memory = exploration->ignores_memory,
                  .ordered_sleeps = exploration->options->explore.ordered_sleeps,
                  .is_patient = exploration->must_be_careful,
                  // A known race must not hide what comes after it.
                  .stops_at_findings = !goes_on_after_failure(exploration) &&
                                       !excuses_exist(&results_of(exploration)->excuses),
                  .describe_from = UINT32_MAX};
}

static void show_progress(Exploration *exploration) {
    static Nanos shown;
    Console *console = &exploration->collector->outputs.console;
    const Results *results = results_of(exploration);
    Nanos now = clock_now();
    if (!console->is_terminal || now - max_u64(shown, exploration->began) < PROGRESS_INTERVAL)
        return;
    shown = now;
    console_status(console, "jostle: %" PRIu64 " run%s in %.1f s, %zu finding%s", results->runs,
                   plural(results->runs), (double)(now - exploration->began) / (double)SECOND,
                   results_count_standing(results), plural(results_count_standing(results)));
}

static bool has_taken_enough_steps(const Exploration *exploration) {
    uint64_t most = exploration->options->explore.total_steps;
    return most && exploration->steps >= most;
}

static bool has_made_enough_runs(const Exploration *exploration, uint64_t number) {
    const Options *options = exploration->options;
    if (has_taken_enough_steps(exploration) || exploration->judge.is_check_broken)
        return true;
    if (options->has_runs)
        return number >= options->runs;
    return (number >= options->runs && !exploration->is_exhaustive) ||
           (results_of(exploration)->runs >= RUNS_WITHOUT_CHOICES && !exploration->most_threads);
}

// Whether another run may begin. If not, sets `stop`.
static bool may_begin(Exploration *exploration, uint64_t number) {
    const Options *options = exploration->options;
    if (pool_must_stop(&exploration->pool))
        exploration->stop = STOP_INTERRUPTED;
    else if (has_made_enough_runs(exploration, number))
        exploration->stop = STOP_DONE;
    else if (number > 0 && clock_now() - exploration->began >= options->explore.budget)
        exploration->stop = STOP_BUDGET;
    else
        return true;
    return false;
}

static void count_threads(Exploration *exploration, const Trial *trial) {
    for (size_t i = 0; i < trial->step_count; i++)
        exploration->most_threads =
            (uint32_t)max_u64(exploration->most_threads, trial->steps[i].thread + 1);
}

// Returns how the trial went. After a failure that ends the search, sets `stop`.
static Harvest take(Exploration *exploration, const Trial *trial) {
    results_of(exploration)->runs++;
    exploration->steps += trial->step_count;
    count_threads(exploration, trial);
    Harvest result = harvest(exploration, trial);
    if (result == HARVEST_FAILED && !goes_on_after_failure(exploration))
        exploration->stop = STOP_FAILURE;
    show_progress(exploration);
    return result;
}

static void take_lead(void *context, const Record *record, bool is_failure) {
    static Table followed;
    Exploration *exploration = context;
    if (!is_failure && kind_is_prediction(reason_wordings[record->finding.reason].kind) &&
        exploration->portfolio.lead_count < MOST_LEADS &&
        table_mark(&followed, judge_record_key(record)))
        portfolio_add_lead(&exploration->portfolio, &record->finding);
}

static bool computes_at_length(const Trial *trial) {
    size_t pauses = 0;
    for (size_t i = 0; i < trial->step_count; i++)
        pauses += trial->steps[i].op == OP_PAUSE;
    return pauses > MOST_PAUSES;
}

static bool learn_points(Exploration *exploration, const Trial *trial) {
    return point_list_add(&exploration->pool.setup.points, trial->found_points,
                          trial->found_point_count);
}

static void learn(Exploration *exploration, const Trial *trial) {
    learn_points(exploration, trial);
    portfolio_learn(&exploration->portfolio, trial);
    judge_each_record(&exploration->judge, trial, take_lead, exploration);
    if (exploration->is_measured || exploration->options->explore.max_steps)
        return;
    if (exploration->options->races == RACES_DEFAULT && computes_at_length(trial)) {
        exploration->ignores_memory = true;
        return;
    }
    exploration->is_measured = true;
    bool is_endless = trial->ending == END_STEP_LIMIT;
    exploration->step_limit =
        is_endless
            ? ENDLESS_STEP_LIMIT
            : (uint32_t)min_u64(max_u64(LEAST_STEP_LIMIT, 4 * trial->step_count), SHEET_STEPS / 2);
    if (is_endless)
        exploration->portfolio.expected_steps =
            (uint32_t)min_u64(trial->step_count, ENDLESS_STEP_LIMIT / 4);
}

typedef struct {
    Slot *slots;
    size_t count;
    size_t taken;
    uint64_t first_number;
} Generation;

// Forgets the runs in progress, which begin again later. With `all`, finished ones go too.
static void set_back(Exploration *exploration, Generation *generation, bool all) {
    pool_abandon(&exploration->pool);
    for (Slot *slot = generation->slots + generation->taken;
         slot < generation->slots + generation->count; slot++) {
        if (slot->has_finished && all)
            trial_free(slot->trial);
        if (!slot->has_finished || all)
            *slot = (Slot){.plan = slot->plan};
    }
}

static void begin_more(Exploration *exploration, Generation *generation) {
    Pool *pool = &exploration->pool;
    unsigned jobs = exploration->must_be_careful ? 1 : pool->capacity;
    size_t end =
        min_u64(generation->count, generation->taken + (size_t)jobs * TRIALS_AHEAD_FOR_EACH_JOB);
    for (size_t i = generation->taken; i < end && pool->busy < jobs; i++) {
        Slot *slot = &generation->slots[i];
        if (slot->trial)
            continue;
        if (!may_begin(exploration, generation->first_number + i))
            return;
        slot->plan.is_patient = exploration->must_be_careful;
        Trial *trial = trial_new(slot->plan, (Script){0});
        slot->trial = pool_begin(pool, trial) ? trial : NULL;
    }
}

// False if the search is over.
static bool take_next(Exploration *exploration, Generation *generation) {
    Slot *slot = &generation->slots[generation->taken];
    Trial *trial = must(slot->trial);
    if (harvest_needs_pool(exploration, trial))
        set_back(exploration, generation, false);
    bool was_careful = trial->plan.is_patient;
    if (take(exploration, trial) == HARVEST_DOUBTFUL && !was_careful) {
        exploration->must_be_careful = true;
        results_of(exploration)->runs--;
        set_back(exploration, generation, true);
        return true;
    }
    learn(exploration, trial);
    trial_free(trial);
    generation->taken++;
    return exploration->stop != STOP_FAILURE && !has_taken_enough_steps(exploration);
}

static bool run_generation(Exploration *exploration, Generation *generation) {
    while (generation->taken < generation->count) {
        if (generation->slots[generation->taken].has_finished) {
            begin_more(exploration, generation);
            if (!take_next(exploration, generation))
                return false;
            continue;
        }
        begin_more(exploration, generation);
        if (!generation->slots[generation->taken].trial || pool_must_stop(&exploration->pool)) {
            may_begin(exploration, generation->first_number + generation->taken);
            return false;
        }
        const Trial *finished = pool_await(&exploration->pool, PROGRESS_INTERVAL);
        for (size_t i = generation->taken; finished && i < generation->count; i++)
            generation->slots[i].has_finished |= generation->slots[i].trial == finished;
        show_progress(exploration);
    }
    return true;
}

static void sample(Exploration *exploration) {
    uint64_t most_steps = exploration->options->explore.max_steps;
    exploration->step_limit =
        (uint32_t)min_u64(most_steps ? most_steps : FIRST_STEP_LIMIT, SHEET_STEPS / 2);
    for (uint64_t number = 0, end; may_begin(exploration, number); number = end) {
        end = min_u64(portfolio_generation_end(number), exploration->options->runs);
        Generation generation = {must(calloc(end - number + 1, sizeof(Slot))), end - number,
                                 .first_number = number};
        for (size_t i = 0; i < generation.count; i++) {
            generation.slots[i].plan = base_plan(exploration);
            portfolio_plan(&exploration->portfolio, number + i, &generation.slots[i].plan);
        }
        bool goes_on = run_generation(exploration, &generation);
        set_back(exploration, &generation, true);
        free(generation.slots);
        if (!goes_on)
            return;
    }
}

static void cover(Exploration *exploration) {
    Exhaustive *exhaustive = &exploration->exhaustive;
    uint64_t most_steps = exploration->options->explore.max_steps;
    exploration->step_limit =
        (uint32_t)min_u64(most_steps ? most_steps : EXHAUSTIVE_STEP_LIMIT, SHEET_STEPS / 2);
    while (exploration->stop != STOP_FAILURE && !exhaustive->obstacle) {
        Plan plan = base_plan(exploration);
        Script script;
        if (!exhaustive_plan(exhaustive, &plan, &script)) {
            exploration->stop = STOP_COVERED;
            exhaustive->partition += point_list_hash(&exploration->pool.setup.points);
            return;
        }
        Trial *trial = trial_new(plan, script);
        if (!may_begin(exploration, results_of(exploration)->runs)) {
            trial_free(trial);
            return;
        }
        if (!(trial = pool_run_alone(&exploration->pool, trial))) {
            exploration->stop = STOP_INTERRUPTED;
            return;
        }
        // What was covered so far took the new points to be independent of everything.
        if (learn_points(exploration, trial))
            exhaustive_start_again(exhaustive);
        else
            exhaustive_learn(exhaustive, trial);
        if (!exhaustive->is_foreign && take(exploration, trial) == HARVEST_DOUBTFUL)
            exhaustive->gap = "a failure did not come again";
        if (exploration->pool.setup.points.has_overflowed)
            exhaustive->gap = "threads share memory at too many places";
        trial_free(trial);
    }
}

// A terminal or an open pipe is waited for only if the program turns out to read it.
static void settle_input(Exploration *exploration) {
    SavedInput *input = &exploration->input;
    Pool *pool = &exploration->pool;
    if (input->is_whole)
        return;
    exploration->step_limit = LEAST_STEP_LIMIT;
    saved_input_set_bait(input, true);
    Trial *trial = pool_run_alone(pool, trial_new(base_plan(exploration), (Script){0}));
    saved_input_set_bait(input, false);
    if (trial && worker_read_past(&pool->workers[0], input->size))
        saved_input_complete(input, pool->relay.fd);
    relay_forward(&pool->relay, 0);
    trial_free(trial);
}

void search(Exploration *exploration) {
    settle_input(exploration);
    exploration->began = clock_now();
    exploration->is_exhaustive = exploration->options->explore.exhaustive;
    if (exploration->is_exhaustive)
        cover(exploration);
    if (exploration->exhaustive.obstacle)
        exploration->is_exhaustive = false;
    if (!exploration->is_exhaustive && exploration->stop != STOP_FAILURE)
        sample(exploration);
    results_of(exploration)->is_complete =
        exploration->stop == STOP_COVERED && !exploration->exhaustive.gap;
}
