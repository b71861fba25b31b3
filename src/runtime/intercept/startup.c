#include "runtime/intercept/startup.h"

#include "runtime/check/sight.h"
#include "runtime/emit/channel.h"
#include "runtime/emit/helper.h"
#include "runtime/emit/plain.h"
#include "runtime/intercept/crash.h"
#include "runtime/intercept/entry.h"
#include "runtime/intercept/exit_calls.h"
#include "runtime/intercept/fork_server.h"
#include "runtime/intercept/memory/start.h"
#include "runtime/platform/environment.h"
#include "runtime/state/run_sheet.h"
#include "runtime/state/settings.h"
#include "wire/report_path.h"
#include "wire/status.h"

#include <errno.h>
#include <string.h>

static _Noreturn void give_up(const char *problem, const char *subject, int error) {
    char buffer[PATH_MAX + 256];
    Text line = TEXT_IN(buffer);
    text_add(&line, problem);
    text_add(&line, subject);
    text_add(&line, ": ");
    text_add(&line, strerrordesc_np(error));
    plain_complain(buffer);
    sys_exit(STATUS_OWN_FAILURE);
}

static void check_report_path(const char *path) {
    int error = *path ? report_path_check(path) : 0;
    if (error)
        give_up("cannot write ", path, error);
}

// Repeating a run, stopping it from outside, or checking a file before it starts, takes a supervisor. It
// reads the same options.
static _Noreturn void hand_over_to_command(int count, char **arguments) {
    char buffer[PATH_MAX];
    Text command = TEXT_IN(buffer);
    helper_find_command(&command);
    const char *before[] = {"jostle", "run", "--", module_program_path()};
    const char **all = sys_map(sizeof before + (size_t)count * sizeof(char *));
    if (!all)
        give_up("cannot start ", buffer, ENOMEM);
    memcpy((void *)all, (const void *)before, sizeof before);
    for (int i = 1; i < count; i++)
        all[COUNT_OF(before) + (size_t)i - 1] = arguments[i];
    give_up("these options need ", buffer, (int)-SYSCALL(SYS_execve, buffer, all, environ));
}

void startup_before_first_thread(void) {
    static bool done;
    runtime_prepare();
    if (LOAD_RELAXED(done) || current_thread->pass == PASS_INSIDE || EXCHANGE(done, true))
        return;
    int saved_errno = errno;
    runtime_configure();
    // Inside the runtime, so that libunwind's own locks are not taken for the program's.
    Thread *thread = runtime_enter();
    if (!rule_load_libunwind() && settings_is_top_process())
        plain_complain("cannot load " ARCH_LIBUNWIND ", so stacks will show one frame each");
    if (thread)
        runtime_leave(thread);
    for (int number = 1; number < NSIG; number++)
        crash_watch(number);
    memory_prepare();
    fork_server_run();
    errno = saved_errno;
}

// Defined only by the jostle command, which may find itself preloaded but is never watched.
extern const char jostle_is_the_command __attribute__((weak, visibility("default")));

__attribute__((constructor)) static void on_load(int count, char **arguments) {
    if (&jostle_is_the_command)
        return;
    int saved_errno = errno;
    runtime_prepare();
    runtime_configure();
    if (settings.began_session) {
        const Options *options = &settings.options;
        for (size_t i = 0; i < REPORT_COUNT; i++)
            check_report_path(options->reports[i]);
        check_report_path(options->log);
        if (options->runs > 1 || options->timeout || options->suppressions.count ||
            options->baselines.count || options->orders.count)
            hand_over_to_command(count, arguments);
        settings_export_session();
        environment_anchor_preload(module_jostle_path());
    }
    settings.was_preloaded = environment_preloads(environ, module_jostle_path());
    // Under explore, all that comes before the fork server is done once for every run.
    exit_calls_register();
    sight_learn_program();
    startup_before_first_thread();
    sight_check_at_start();
    if (settings_is_top_process() && !sheet)
        channel_notify(RECORD_HELLO);
    errno = saved_errno;
}

// AddressSanitizer otherwise refuses to start behind any other preloaded library.
EXPORTED const char *__asan_default_options(void);

const char *__asan_default_options(void) {
    return "verify_asan_link_order=0";
}
