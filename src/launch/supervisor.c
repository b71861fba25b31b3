#include "launch/supervisor.h"

#include "host/printable.h"
#include "launch/snapshot.h"
#include "wire/status.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

// Long enough for a child that was left behind to have a deadlock found.
#define GRACE_FOR_ORPHANS (1500 * MILLISECOND)

bool supervisor_open(Supervisor *supervisor, Program *program, const Options *options,
                     RecordHandler handle, void *context) {
    *supervisor =
        (Supervisor){.program = program, .options = options, .handle = handle, .context = context};
    input_open(&supervisor->input, options->runs > 1);
    // Orphans come to this process, so that they can be found and waited for.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    bool relayed = relay_open(&supervisor->relay);
    return workspace_open(&supervisor->workspace, program->library, true) && relayed;
}

static _Noreturn void become_program(Supervisor *supervisor, int input, int error_pipe) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    relay_restore(&supervisor->relay);
    if (input >= 0)
        dup2(input, STDIN_FILENO);
    supervisor->workspace.session.top_pid = (uint64_t)getpid();
    program_set_environment(supervisor->program, supervisor->workspace.library, supervisor->options,
                            &supervisor->workspace.session);
    program_exec(supervisor->program, error_pipe);
}

int supervisor_start(Supervisor *supervisor, uint64_t seed) {
    const Options *options = supervisor->options;
    supervisor->workspace.session.seed = seed;
    int input = input_begin_run(&supervisor->input);
    int errors[2];
    fflush(NULL);
    if (pipe2(errors, O_CLOEXEC) != 0 || (supervisor->top = fork()) < 0) {
        complain("cannot start a process: %s", strerror(errno));
        return STATUS_OWN_FAILURE;
    }
    if (supervisor->top == 0)
        become_program(supervisor, input, errors[1]);
    bool is_limited = options->timeout && !(options->ignored & flag(KIND_TIMEOUT));
    supervisor->deadline = is_limited ? clock_now() + options->timeout : NEVER;
    if (input >= 0)
        close(input);
    close(errors[1]);
    return program_await_exec(supervisor->program, errors[0]);
}

static void drain(Supervisor *supervisor) {
    Workspace *workspace = &supervisor->workspace;
    for (size_t i = 0; i < COUNT_OF(workspace->listeners); i++)
        if (workspace->listeners[i] >= 0)
            inbox_drain(workspace->listeners[i], &workspace->session, supervisor->handle,
                        supervisor->context);
}

// Returns whether any child is left.
static bool reap(Supervisor *supervisor) {
    int status;
    pid_t pid;
    while ((pid = waitpid(-1, &status, WNOHANG | __WALL)) > 0) {
        if (pid == supervisor->top && !WIFSTOPPED(status)) {
            supervisor->wait_status = status;
            supervisor->top = 0;
        }
    }
    return pid == 0;
}

// Waits for anything to happen, until `deadline` at most, and deals with it.
static void attend(Supervisor *supervisor, Nanos deadline) {
    struct pollfd interests[] = {input_interest(&supervisor->input),
                                 {.fd = supervisor->relay.fd, .events = POLLIN},
                                 {.fd = supervisor->workspace.listeners[0], .events = POLLIN},
                                 {.fd = supervisor->workspace.listeners[1], .events = POLLIN}};
    struct timespec left = nanos_to_timespec(deadline - min_u64(deadline, clock_now()));
    ppoll(interests, COUNT_OF(interests), deadline == NEVER ? NULL : &left, NULL);
    if (interests[0].revents)
        input_pump(&supervisor->input);
    relay_forward(&supervisor->relay, supervisor->top);
    drain(supervisor);
}

static void report_timeout(Supervisor *supervisor) {
    Record record = {.pid = (uint32_t)supervisor->top, .program = supervisor->program->path};
    snapshot_timeout(&record, family_list(&record.region, getpid(), &supervisor->lingering),
                     supervisor->options->timeout);
    family_kill(getpid(), &supervisor->lingering);
    drain(supervisor);
    supervisor->handle(supervisor->context, &record);
    region_free(&record.region);
}

// Returns how many of this run's processes are still there when the grace is over.
static size_t await_orphans(Supervisor *supervisor) {
    Nanos deadline = clock_now() + GRACE_FOR_ORPHANS;
    size_t count = 0;
    while (reap(supervisor)) {
        Region region = {0};
        count = family_list(&region, getpid(), &supervisor->lingering).count;
        region_free(&region);
        if (count == 0 || clock_now() >= deadline || supervisor->relay.interruption) {
            region_free(&supervisor->region);
            supervisor->lingering = family_list(&supervisor->region, getpid(), NULL);
            return count;
        }
        attend(supervisor, deadline);
    }
    return 0;
}

RunEnd supervisor_await(Supervisor *supervisor) {
    RunEnd end = {0};
    while (reap(supervisor) && supervisor->top) {
        if (clock_now() >= supervisor->deadline) {
            report_timeout(supervisor);
            kill(supervisor->top, SIGKILL);
            supervisor->deadline = NEVER;
            end.timed_out = true;
        }
        attend(supervisor, supervisor->deadline);
    }
    end.wait_status = supervisor->wait_status;
    end.left_running = await_orphans(supervisor);
    relay_forward(&supervisor->relay, 0);
    drain(supervisor);
    input_end_run(&supervisor->input);
    return end;
}

void supervisor_close(Supervisor *supervisor) {
    input_close(&supervisor->input);
    workspace_close(&supervisor->workspace);
    region_free(&supervisor->region);
}
