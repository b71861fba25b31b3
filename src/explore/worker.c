#include "explore/worker.h"

#include "base/sys.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/processors.h"
#include "launch/snapshot.h"
#include "wire/status.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <poll.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PADDING_VARIABLE "JOSTLE_PADDING"
#define QUERY_PERSONALITY 0xffffffff

enum {
    OUTPUT_KEPT = 16 << 20,
    ENVIRONMENT_UNIT = 32 * 1024,
    LOAD_PATIENCE_MILLISECONDS = 120000
};

bool workers_can_fix_layout(void) {
    unsigned long before = (unsigned long)personality(QUERY_PERSONALITY);
    bool can = personality(before | ADDR_NO_RANDOMIZE) >= 0;
    personality(before);
    return can;
}

// The environment lies on top of the stack, so its size must not depend on the directory or a pid.
static void pad_environment(void) {
    size_t size = sizeof PADDING_VARIABLE "=" + sizeof(char *);
    unsetenv(PADDING_VARIABLE);
    for (char **entry = environ; *entry; entry++)
        size += strlen(*entry) + 1 + sizeof(char *);
    size_t length = ENVIRONMENT_UNIT - size % ENVIRONMENT_UNIT;
    char *padding = must(calloc(1, length + 1));
    setenv(PADDING_VARIABLE, memset(padding, ' ', length), 1);
}

static _Noreturn void become_server(Worker *worker, const Setup *setup, const char *sheet_path,
                                    int control, int error_pipe) {
    // A session of its own keeps the terminal's Ctrl-C for the command.
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    personality((unsigned long)personality(QUERY_PERSONALITY) | ADDR_NO_RANDOMIZE);
    relay_restore(setup->relay);
    dup2(worker->input, STDIN_FILENO);
    dup2(worker->output, STDOUT_FILENO);
    dup2(worker->errors, STDERR_FILENO);
    fcntl(control, F_SETFD, 0);
    worker->session.top_pid = (uint64_t)getpid();
    program_set_environment(setup->program, setup->library, setup->options, &worker->session);
    setenv(SHEET_VARIABLE, sheet_path, 1);
    // LeakSanitizer stops all threads from a process of its own, which no schedule allows for.
    setenv("LSAN_OPTIONS", "detect_leaks=0", 1);
    pad_environment();
    rlim_t most_bytes = (rlim_t)min_u64(setup->options->explore.demands.file_megabytes, UINT32_MAX)
                        << 20;
    if (most_bytes) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){most_bytes, most_bytes});
        signal(SIGXFSZ, SIG_DFL);
    }
    program_exec(setup->program, error_pipe);
}

static void choose_processor(Sheet *sheet, unsigned index) {
    cpu_set_t allowed;
    sheet->processor = processor_in_turn(index);
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        memcpy(sheet->processors, &allowed, sizeof sheet->processors);
}

static int new_output(const char *name) {
    int fd = memfd_create(name, MFD_CLOEXEC);
    return fd >= 0 && fcntl(fd, F_SETFL, O_APPEND) == 0 ? fd : -1;
}

static Bytes take_output(int fd) {
    size_t size = (size_t)min_u64((uint64_t)lseek(fd, 0, SEEK_END), OUTPUT_KEPT);
    Bytes bytes = {must(calloc(1, size + 1)), size};
    if (size && (pread(fd, bytes.data, size, 0) != (ssize_t)size || ftruncate(fd, 0) != 0))
        bytes.size = 0;
    return bytes;
}

static int await_server(const Worker *worker, const Setup *setup) {
    struct pollfd interests[] = {{.fd = worker->control, .events = POLLIN}};
    int status;
    if (poll(interests, 1, LOAD_PATIENCE_MILLISECONDS) == 1 &&
        read(worker->control, &status, sizeof status) == sizeof status)
        return 0;
    Bytes errors = take_output(worker->errors);
    errors.data[strcspn(errors.data, "\n")] = '\0';
    complain("cannot watch %s: the library did not start in it%s%s", setup->program->arguments[0],
             errors.size ? ": " : "", errors.data);
    free(errors.data);
    return STATUS_CANNOT_WATCH;
}

int worker_open(Worker *worker, const Setup *setup, unsigned index) {
    char sheet_path[64], input_path[64];
    int sheet_fd = memfd_create("sheet", MFD_CLOEXEC), controls[2], errors[2];
    snprintf(sheet_path, sizeof sheet_path, "/proc/%d/fd/%d", getpid(), sheet_fd);
    snprintf(input_path, sizeof input_path, "/proc/self/fd/%d", setup->input);
    *worker = (Worker){.session = setup->session,
                       .control = -1,
                       .input = open(input_path, O_RDONLY | O_CLOEXEC),
                       .output = new_output("stdout"),
                       .errors = new_output("stderr")};
    worker->session.name = sys_entropy();
    if (sheet_fd < 0 || worker->input < 0 || worker->output < 0 || worker->errors < 0 ||
        ftruncate(sheet_fd, sizeof(Sheet)) != 0 ||
        !(worker->sheet = sys_map_file(sheet_fd, sizeof(Sheet))) ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, controls) != 0 ||
        pipe2(errors, O_CLOEXEC) != 0) {
        complain("cannot set up a run: %s", strerror(errno));
        return STATUS_OWN_FAILURE;
    }
    worker->sheet->version = SHEET_VERSION;
    worker->sheet->control_fd = controls[1];
    worker->control = controls[0];
    choose_processor(worker->sheet, index);
    fflush(NULL);
    if ((worker->server = fork()) == 0)
        become_server(worker, setup, sheet_path, controls[1], errors[1]);
    close(controls[1]);
    close(errors[1]);
    int status = program_await_exec(setup->program, errors[0]);
    return status ? status : await_server(worker, setup);
}

void worker_begin(Worker *worker, const Setup *setup, Trial *trial) {
    Sheet *sheet = worker->sheet;
    const Script *script = &trial->script;
    sheet->run++;
    sheet->top_pid = 0;
    memset(&sheet->tracks, 0, offsetof(Tracks, pending));
    sheet->plan = trial->plan;
    sheet->plan.turn_count = (uint32_t)min_u64(script->turn_count, COUNT_OF(sheet->turns));
    sheet->plan.choice_count = (uint32_t)min_u64(script->choice_count, COUNT_OF(sheet->choices));
    for (uint32_t i = 0; i < sheet->plan.turn_count; i++)
        sheet->turns[i] = script->turns[i];
    for (uint32_t i = 0; i < sheet->plan.choice_count; i++)
        sheet->choices[i] = script->choices[i];
    memcpy(sheet->points, setup->points.items, trial->plan.point_count * sizeof(CodePoint));
    lseek(worker->input, 0, SEEK_SET);
    worker->trial = trial;
    worker->began = clock_now();
    send(worker->control, "r", 1, MSG_NOSIGNAL);
}

static void remove_private_names(const Worker *worker) {
    char pattern[80];
    snprintf(pattern, sizeof pattern, "/dev/shm/*" PRIVATE_NAME_PREFIX "%" PRIx64 "-*",
             worker->session.name);
    glob_t found;
    if (!worker->sheet->tracks.has_private_names || glob(pattern, GLOB_NOSORT, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++)
        unlink(found.gl_pathv[i]);
    globfree(&found);
}

// The program can write anywhere in the sheet, so nothing in it is trusted as an index.
static void copy_steps(Trial *trial, const Sheet *sheet) {
    const Tracks *tracks = &sheet->tracks;
    trial->lane_count = min_u64(tracks->lane_count, SHEET_LANES);
    trial->lanes = copy_of(sheet->lanes, trial->lane_count * sizeof(Lane));
    for (size_t i = 0; i < trial->lane_count; i++)
        trial->lanes[i].program[sizeof trial->lanes[i].program - 1] = '\0';
    size_t count = min_u64(tracks->step_count, SHEET_STEPS);
    trial->steps = must(malloc((count + 1) * sizeof(Step)));
    for (size_t i = 0; i < count; i++)
        if (sheet->steps[i].lane < trial->lane_count && sheet->steps[i].op < OP_COUNT)
            trial->steps[trial->step_count++] = sheet->steps[i];
    trial->pending =
        must(malloc(((size_t)__builtin_popcountll(tracks->has_pending) + 1) * sizeof(Step)));
    for (uint32_t thread = 0; thread < THREAD_SET_SIZE; thread++)
        if (tracks->has_pending & thread_set_of(thread))
            trial->pending[trial->pending_count++] = tracks->pending[thread];
}

Trial *worker_finish(Worker *worker) {
    Trial *trial = worker->trial;
    const Sheet *sheet = worker->sheet;
    if (read(worker->control, &trial->wait_status, sizeof trial->wait_status) !=
        sizeof trial->wait_status)
        return NULL;
    worker->trial = NULL;
    copy_steps(trial, sheet);
    trial->found_point_count = min_u64(sheet->tracks.found_point_count, MOST_POINTS);
    trial->found_points =
        copy_of(sheet->found_points, trial->found_point_count * sizeof(CodePoint));
    size_t record_bytes = min_u64(sheet->tracks.record_bytes, SHEET_RECORD_BYTES);
    trial->records = (Bytes){copy_of(sheet->records, record_bytes), record_bytes};
    trial->output = take_output(worker->output);
    trial->errors = take_output(worker->errors);
    trial->pid = sheet->top_pid;
    trial->ending = sheet->tracks.ending;
    trial->outside = sheet->tracks.outside;
    trial->has_timed_waits = sheet->tracks.has_timed_waits;
    trial->is_stagnant = sheet->tracks.is_stagnant;
    if (sheet->tracks.crash_signal)
        trial->wait_status = W_EXITCODE(0, sheet->tracks.crash_signal & 0x7f);
    remove_private_names(worker);
    return trial;
}

void worker_time_out(Worker *worker, const Setup *setup, Nanos limit) {
    Sheet *sheet = worker->sheet;
    Record record = {.pid = (uint32_t)sheet->top_pid, .program = setup->program->path};
    // A run that is still taking steps is a long one, not a stuck one.
    bool is_endless =
        !sheet->plan.must_finish && sheet->tracks.last_progress + limit / 2 > clock_now();
    if (!is_endless)
        snapshot_timeout(&record, family_list(&record.region, worker->server, NULL), limit);
    family_kill(worker->server, NULL);
    size_t size;
    const void *bytes = must((void *)record_encode(&record, &size));
    if (is_endless)
        sheet->tracks.ending = END_STEP_LIMIT;
    else if (!(worker->trial->timed_out = sheet_add_record(sheet, bytes, size)))
        sheet->tracks.ending = END_STUCK;
    worker->began = NEVER / 2;
    region_free(&record.region);
}

void worker_trim_output(const Worker *worker) {
    const int outputs[] = {worker->output, worker->errors};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        fallocate(outputs[i], FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, OUTPUT_KEPT,
                  (off_t)1 << 44);
}

bool worker_read_past(const Worker *worker, off_t size) {
    return lseek(worker->input, 0, SEEK_CUR) > size;
}

void worker_close(Worker *worker) {
    if (worker->server > 0) {
        family_kill(worker->server, NULL);
        kill(worker->server, SIGKILL);
        waitpid(worker->server, NULL, 0);
        remove_private_names(worker);
    }
    trial_free(worker->trial);
}
