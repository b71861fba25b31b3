#include "explore/exhaustive.h"

#include "base/hash.h"
#include "explore/races.h"
#include "host/memory.h"

#include <stdlib.h>

enum {
    FAULTS_IN_A_RUN = 1,
    EXTRA_COMMON_FORKS = 5
};

static bool is_bounded(const Exhaustive *search) {
    return search->options->preemptions != NO_BOUND;
}

static bool uses_sleep(const Exhaustive *search) {
    return !search->options->unreduced && !is_bounded(search);
}

static bool preempts(const Exhaustive *search, size_t index, uint32_t thread) {
    return index > 0 && (search->nodes[index].step.flags & STEP_LAST_WAS_BUSY) &&
           search->nodes[index - 1].step.thread != thread;
}

static bool advance_among(Exhaustive *search, size_t index, ThreadSet wanted) {
    Node *node = &search->nodes[index];
    for (ThreadSet left; (left = wanted & ~node->tried & ~node->step.asleep);) {
        uint32_t thread = (uint32_t)__builtin_ctzll(left);
        node->tried |= thread_set_of(thread);
        if (node->preemptions + preempts(search, index, thread) > search->options->preemptions) {
            search->hit_bound = true;
            continue;
        }
        // Its next step counts as one, even if it turns out to be a spin.
        node->step.thread = thread;
        node->step.op = OP_CONTINUE;
        return true;
    }
    return false;
}

// Moves the node on to its next alternative, if it has one. Those that only this shard knows of come
// last, so that they put no thread to sleep in a branch that all shards share.
static bool advance(Exhaustive *search, size_t index) {
    Node *node = &search->nodes[index];
    search->is_common = index < search->common_nodes;
    if (node->step.op == OP_CHOICE)
        return node->step.options > 1 && ++node->step.value < node->step.options;
    if (advance_among(search, index, node->to_try))
        return true;
    search->is_common = false;
    search->common_nodes = min_u64(search->common_nodes, index);
    return advance_among(search, index, node->to_try_here);
}

static Script script_to_branch(const Exhaustive *search) {
    Step *steps = must(calloc(search->count + 1, sizeof(Step)));
    for (size_t i = 0; i < search->count; i++)
        steps[i] = search->nodes[i].step;
    Script script = script_from_steps(steps, search->count, &search->lane);
    free(steps);
    return script;
}

bool exhaustive_plan(Exhaustive *search, Plan *plan, Script *script) {
    while (search->count && !advance(search, search->count - 1))
        search->count--;
    if (search->has_begun && !search->count)
        return false;
    search->is_common |= !search->has_begun && search->shard.count > 1;
    search->has_begun = true;
    search->branch = search->count ? search->count - 1 : 0;
    plan->strategy = STRATEGY_PLAIN;
    plan->is_exhaustive = plan->has_every_point = plan->is_strict = plan->is_patient = true;
    plan->sleeps_are_global = search->sleeps_are_global;
    plan->fault_limit = FAULTS_IN_A_RUN;
    plan->asleep_from = (uint32_t)search->branch;
    if (search->count && uses_sleep(search))
        plan->asleep =
            search->nodes[search->branch].step.asleep | search->nodes[search->branch].covered;
    *script = script_to_branch(search);
    return true;
}

static void want(Exhaustive *search, size_t index, ThreadSet threads) {
    Node *node = &search->nodes[index];
    *(search->is_common || index >= search->common_nodes ? &node->to_try : &node->to_try_here) |=
        threads;
}

static void reverse(void *context, size_t index, ThreadSet any_of) {
    Exhaustive *search = context;
    const Node *nodes = search->nodes;
    ThreadSet possible = any_of & nodes[index].step.ready;
    ThreadSet planned = nodes[index].to_try | (search->is_common ? 0 : nodes[index].to_try_here);
    if (!possible || is_bounded(search))
        want(search, index, nodes[index].step.ready);
    else if (!(possible & (planned | nodes[index].step.asleep)))
        want(search, index, possible & -possible);
    if (!is_bounded(search))
        return;
    while (index > 0 && nodes[index - 1].step.thread == nodes[index].step.thread)
        index--;
    want(search, index, nodes[index].step.ready);
}

static const char *find_obstacle(const Trial *trial) {
    for (const Step *step = trial->steps; step < trial->steps + trial->step_count; step++) {
        if (step->lane != 0)
            return "more than one process has threads";
        if (step->thread >= THREAD_SET_SIZE)
            return "the program has more than 64 threads";
    }
    return NULL;
}

static bool followed_plan(const Exhaustive *search, const Trial *trial) {
    for (size_t i = 0; i < search->count; i++)
        if (i >= trial->step_count || trial->steps[i].thread != search->nodes[i].step.thread ||
            (i < search->branch && trial->steps[i].op != search->nodes[i].step.op))
            return false;
    return true;
}

// The threads that could run before a step and not after: a timed wait that begins holds sleepers back.
static ThreadSet shut_out_by(const Trial *trial, size_t index) {
    size_t next = index + 1;
    while (next < trial->step_count && trial->steps[next].op == OP_CHOICE)
        next++;
    return next < trial->step_count ? trial->steps[index].ready & ~trial->steps[next].ready : 0;
}

static bool has_spin(const Trial *trial) {
    for (size_t i = 0; i < trial->step_count; i++)
        if (trial->steps[i].op == OP_SPIN)
            return true;
    return false;
}

static void add_nodes(Exhaustive *search, const Trial *trial) {
    size_t known = search->count;
    search->nodes = must(realloc(search->nodes, (trial->step_count + 1) * sizeof(Node)));
    search->count = trial->step_count;
    for (size_t i = search->branch; i < search->count; i++) {
        Node *node = &search->nodes[i];
        const Step *step = &trial->steps[i];
        ThreadSet own = thread_set_of(step->thread),
                  asleep = i < known ? node->step.asleep : step->asleep;
        if (i >= known)
            *node = (Node){.preemptions = i ? node[-1].preemptions +
                                                  (node[-1].step.op != OP_CHOICE &&
                                                   preempts(search, i - 1, node[-1].step.thread))
                                            : 0};
        node->step = *step;
        node->step.asleep = asleep;
        node->tried |= own;
        node->to_try |= search->options->unreduced || (step->flags & STEP_IDLE) ? step->ready : own;
        node->covered |= step->op == OP_CHOICE ? 0 : own;
        if (search->sleeps_are_global)
            node->to_try |= shut_out_by(trial, i);
    }
}

// A crash, or a call that never returns, cuts every other thread short, as an exit does.
static void treat_last_step_as_exit(Exhaustive *search, Step *steps) {
    size_t last = search->count;
    while (last > 0 && steps[last - 1].op == OP_CHOICE)
        last--;
    if (last == 0 || (steps[last - 1].flags & STEP_GLOBAL))
        return;
    steps[last - 1].flags |= STEP_GLOBAL;
    search->nodes[last - 1].covered &= ~thread_set_of(steps[last - 1].thread);
}

void exhaustive_start_again(Exhaustive *search) {
    search->has_begun = search->hit_bound = search->is_foreign = false;
    search->count = search->common_nodes = search->subtrees = search->partition = 0;
}

static bool is_fork(const Node *node) {
    return node->step.op == OP_CHOICE ? node->step.options > 1
                                      : __builtin_popcountll(node->to_try & ~node->step.asleep) > 1;
}

// Every shard makes the runs that branch among the first few forks. What lies below them is dealt out.
static void deal_subtree(Exhaustive *search) {
    size_t common = 0;
    for (int forks = 64 - __builtin_clzll(search->shard.count) + EXTRA_COMMON_FORKS;
         common < search->count && (forks > 0 || common <= search->branch); common++) {
        forks -= is_fork(&search->nodes[common]);
        search->partition = hash_pair(search->partition, search->nodes[common].step.thread);
    }
    search->common_nodes = common;
    search->is_foreign = search->subtrees++ % search->shard.count != search->shard.index;
    search->count = search->is_foreign ? common : search->count;
}

void exhaustive_learn(Exhaustive *search, const Trial *trial) {
    search->is_foreign = false;
    search->obstacle = find_obstacle(trial);
    if (search->obstacle)
        return;
    if (trial->has_timed_waits && !search->sleeps_are_global) {
        // What was covered so far took time to be independent of everything.
        search->sleeps_are_global = true;
        exhaustive_start_again(search);
        return;
    }
    if (has_spin(trial))
        search->gap = "a thread spins on memory that Jostle does not see";
    if (trial->outside)
        search->gap = "something outside Jostle's control takes part";
    if (trial->ending == END_STEP_LIMIT || trial->timed_out)
        search->gap = "some runs did not come to an end";
    if (trial->ending == END_DIVERGED || !followed_plan(search, trial)) {
        search->gap = "the program does not repeat itself under the same schedule";
        return;
    }
    if (trial->lane_count)
        search->lane = trial->lanes[0];
    add_nodes(search, trial);
    // Spinners were not cut short, and giving each one more lap would never end.
    if (!search->options->unreduced && trial->ending != END_COVERED &&
        trial->ending != END_STEP_LIMIT && !trial->is_stagnant)
        treat_last_step_as_exit(search, trial->steps);
    if (!search->options->unreduced)
        races_find(&(RaceSearch){trial->steps, trial->step_count, trial->pending,
                                 trial->pending_count, search->branch, is_bounded(search)},
                   reverse, search);
    if (search->is_common)
        deal_subtree(search);
}

void exhaustive_free(Exhaustive *search) {
    free(search->nodes);
}
