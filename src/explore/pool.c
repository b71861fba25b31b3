#include "explore/pool.h"

#include "host/memory.h"
#include "host/printable.h"
#include "launch/family.h"
#include "wire/status.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define DEFAULT_TIME_LIMIT (10 * SECOND)
#define HOUSEKEEPING (50 * MILLISECOND)

bool pool_open(Pool *pool, Program *program, const Options *options, int input, unsigned jobs) {
    *pool = (Pool){.workers = must(calloc(jobs, sizeof(Worker))),
                   .capacity = jobs,
                   .time_limit = options->timeout ? options->timeout : DEFAULT_TIME_LIMIT};
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    bool relayed = relay_open(&pool->relay);
    bool opened = workspace_open(&pool->workspace, program->library, false);
    pool->setup = (Setup){program,      pool->workspace.library, options,
                          &pool->relay, pool->workspace.session, .input = input};
    pool->setup.session.seed = options->seed;
    pool->failure = relayed && opened ? 0 : STATUS_OWN_FAILURE;
    return !pool->failure;
}

bool pool_must_stop(const Pool *pool) {
    return pool->failure || pool->relay.interruption;
}

bool pool_begin(Pool *pool, Trial *trial) {
    unsigned index = 0;
    while (index < pool->opened && pool->workers[index].trial)
        index++;
    if (index == pool->opened && !pool->failure)
        pool->failure = worker_open(&pool->workers[pool->opened++], &pool->setup, index);
    if (pool->failure) {
        trial_free(trial);
        return false;
    }
    for (unsigned i = 0; i < pool->opened; i++)
        if (pool->workers[i].trial)
            pool->workers[i].trial->was_alone = false;
    trial->was_alone = pool->busy++ == 0;
    worker_begin(&pool->workers[index], &pool->setup, trial);
    return true;
}

static Trial *finish(Pool *pool, Worker *worker) {
    Trial *trial = worker_finish(worker);
    if (trial) {
        pool->busy--;
    } else if (!pool->failure) {
        complain("the loaded copy of %s has ended; it may have been killed, or been unable to fork",
                 pool->setup.program->arguments[0]);
        pool->failure = STATUS_OWN_FAILURE;
    }
    return trial;
}

static void look_after(Pool *pool, Worker *worker) {
    pid_t stopped = LOAD_RELAXED(worker->sheet->tracks.stopped_pid);
    bool is_late = family_has_had(worker->server, worker->began, pool->time_limit);
    worker_trim_output(worker);
    if (pool->on_stop && worker->trial->plan.stops_for_debugger && (stopped > 0 || is_late)) {
        worker->trial->plan.stops_for_debugger = false;
        pool->on_stop(pool->on_stop_context, stopped > 0 ? stopped : worker->sheet->top_pid);
        if (stopped > 0) {
            kill(stopped, SIGCONT);
            worker->began = clock_now();
            return;
        }
    }
    if (is_late)
        worker_time_out(worker, &pool->setup, pool->time_limit);
}

Trial *pool_await(Pool *pool, Nanos patience) {
    struct pollfd *interests = must(calloc(pool->opened + 1, sizeof *interests));
    Trial *trial = NULL;
    for (Nanos began = clock_now();
         !trial && !pool_must_stop(pool) && clock_now() - began < patience;) {
        for (unsigned i = 0; i < pool->opened; i++)
            interests[i] = (struct pollfd){
                .fd = pool->workers[i].trial ? pool->workers[i].control : -1, .events = POLLIN};
        interests[pool->opened] = (struct pollfd){.fd = pool->relay.fd, .events = POLLIN};
        poll(interests, pool->opened + 1, (int)(HOUSEKEEPING / MILLISECOND));
        if (interests[pool->opened].revents)
            relay_forward(&pool->relay, 0);
        for (unsigned i = 0; i < pool->opened && !trial; i++) {
            Worker *worker = &pool->workers[i];
            if (interests[i].revents)
                trial = finish(pool, worker);
            else if (worker->trial &&
                     clock_now() > worker->began + min_u64(HOUSEKEEPING, pool->time_limit))
                look_after(pool, worker);
        }
    }
    free(interests);
    return trial;
}

Trial *pool_run_alone(Pool *pool, Trial *trial) {
    pool_abandon(pool);
    if (pool_must_stop(pool)) {
        trial_free(trial);
        return NULL;
    }
    return pool_begin(pool, trial) ? pool_await(pool, NEVER) : NULL;
}

void pool_abandon(Pool *pool) {
    for (Worker *worker = pool->workers; worker < pool->workers + pool->opened; worker++) {
        struct pollfd interest = {.fd = worker->control, .events = POLLIN};
        // Most runs end sooner than the processes can be listed, and one may not have begun yet.
        while (worker->trial && poll(&interest, 1, 10) == 0)
            family_kill(worker->server, NULL);
        if (worker->trial && !pool->failure)
            trial_free(finish(pool, worker));
    }
}

void pool_close(Pool *pool) {
    for (unsigned i = 0; i < pool->opened; i++)
        worker_close(&pool->workers[i]);
    family_kill(getpid(), NULL);
    while (waitpid(-1, NULL, __WALL) > 0)
        continue;
    workspace_close(&pool->workspace);
    free(pool->workers);
}
