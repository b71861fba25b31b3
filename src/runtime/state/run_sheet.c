#include "runtime/state/run_sheet.h"

#include "base/hash.h"
#include "base/proc.h"
#include "base/sys.h"
#include "runtime/platform/environment.h"
#include "runtime/platform/process.h"
#include "runtime/platform/program_output.h"
#include "runtime/state/settings.h"
#include "runtime/unwind/walk.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

Sheet *sheet;

static uint32_t own_run;
static uint32_t lane_plus_one;
static uint32_t entries;
static bool began_within_run;
static uint32_t salt;
static uint64_t fork_path; // which forks led from the last exec to this process

void run_sheet_attach(void) {
    const char *path = environment_value(environ, SHEET_VARIABLE);
    int fd = path && settings.session.supervised ? sys_open(path, O_RDWR) : -1;
    if (fd < 0)
        return;
    sys_map_apart();
    Sheet *mapped = sys_map_file(fd, sizeof(Sheet));
    sys_close(fd);
    if (!mapped || mapped->version != SHEET_VERSION)
        return;
    sheet = mapped;
    own_run = sheet->run;
    began_within_run = sheet->has_server;
    if (began_within_run)
        settings.session.top_pid = (uint64_t)sheet->top_pid;
}

static void add_lesson(uintptr_t pc) {
    uint32_t index = ADD_RELAXED(sheet->tracks.lesson_count, 1) - 1;
    if (index < SHEET_LESSONS)
        sheet->lessons[index] = pc;
}

void run_sheet_begin_run(void) {
    own_run = sheet->run;
    fork_path = 0;
    sheet->top_pid = process.pid;
    settings.session.top_pid = (uint64_t)process.pid;
    walk_report_lessons(add_lesson);
}

uint32_t run_sheet_lane(void) {
    if (lane_plus_one)
        return lane_plus_one - 1;
    uint32_t index = (uint32_t)min_u64(ADD_RELAXED(sheet->tracks.lane_count, 1) - 1, SHEET_LANES);
    lane_plus_one = index + 1;
    if (index == SHEET_LANES) {
        run_sheet_note_outside(OUTSIDE_PROCESS);
        return index;
    }
    Lane *lane = &sheet->lanes[index];
    Text program = TEXT_IN(lane->program);
    text_add(&program, module_program_path());
    lane->lineage = (uint32_t)hash_text(fork_path, path_base_name(lane->program));
    // A script may run the same program several times.
    uint32_t earlier = 0;
    for (uint32_t i = 0; i < index; i++)
        earlier += sheet->lanes[i].lineage == lane->lineage;
    lane->key = (uint32_t)hash_pair(lane->lineage, earlier);
    return index;
}

uint32_t run_sheet_salt(void) {
    if (began_within_run && !salt)
        salt = ADD_RELAXED(sheet->tracks.drawing_programs, 1);
    return salt;
}

uint32_t run_sheet_entries(void) {
    return entries;
}

void run_sheet_add_step(Step step) {
    uint32_t lane = run_sheet_lane();
    entries++;
    if (lane == SHEET_LANES)
        return;
    step.lane = (uint8_t)lane;
    uint32_t index = ADD_RELAXED(sheet->tracks.step_count, 1) - 1;
    if (index < SHEET_STEPS)
        sheet->steps[index] = step;
    else if (!sheet->plan.must_finish)
        run_sheet_end(END_STEP_LIMIT);
}

bool run_sheet_add_record(const void *bytes, size_t size) {
    run_sheet_leave_if_over();
    return sheet_add_record(sheet, bytes, size);
}

void run_sheet_note_outside(Outside cause) {
    __atomic_fetch_or(&sheet->tracks.outside, flag(cause), __ATOMIC_RELAXED);
}

void run_sheet_leave_if_over(void) {
    if (LOAD_RELAXED(sheet->run) != own_run)
        SYSCALL(SYS_kill, sys_pid(), SIGKILL);
}

void run_sheet_stop_for_debugger(void) {
    int32_t nobody = 0;
    if (!sheet->plan.stops_for_debugger || !COMPARE_EXCHANGE(sheet->tracks.stopped_pid, nobody, -1))
        return;
    program_output_flush();
    SYSCALL(SYS_prctl, PR_SET_PTRACER, PR_SET_PTRACER_ANY);
    STORE_RELEASE(sheet->tracks.stopped_pid, sys_pid());
    SYSCALL(SYS_tgkill, sys_pid(), sys_tid(), SIGSTOP);
}

void run_sheet_end(RunEnding ending) {
    uint32_t natural = END_NATURAL;
    sys_mask_signals(~(SignalSet)0);
    run_sheet_leave_if_over();
    program_output_flush();
    COMPARE_EXCHANGE(sheet->tracks.ending, natural, ending);
    if (ending == END_FINDING)
        run_sheet_stop_for_debugger();
    SYSCALL(SYS_kill, sheet->top_pid, SIGKILL);
    SYSCALL(SYS_kill, -sheet->top_pid, SIGKILL);
    sys_exit(0);
}

static bool is_shared_by_the_program(const Mapping *mapping, void *unused) {
    (void)unused;
    return mapping->shared && mapping->writable && mapping->start != (uintptr_t)sheet;
}

void run_sheet_after_fork(void) {
    // The fork that begins the run comes before it has a top process.
    if (LOAD_RELAXED(sheet->top_pid) && proc_each_mapping(0, is_shared_by_the_program, NULL))
        run_sheet_note_outside(OUTSIDE_PROCESS);
    lane_plus_one = 0;
    entries = 0;
    fork_path = hash_pair(fork_path, process.forks);
}

bool run_sheet_private_name(const char *name, char buffer[NAME_MAX]) {
    name += sheet ? strspn(name, "/") : 0;
    if (!sheet || !*name)
        return false;
    Text text = text_in(buffer, NAME_MAX - strlen("sem."));
    text_add(&text, "/" PRIVATE_NAME_PREFIX);
    text_add_hex(&text, settings.session.name);
    text_add(&text, "-");
    text_add(&text, name);
    sheet->tracks.has_private_names = true;
    return !text.truncated;
}
