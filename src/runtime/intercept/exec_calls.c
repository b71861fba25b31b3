// Wraps the calls that start another program, to say when Jostle cannot follow. The environment that
// the program chose is never changed. These may run in a vfork child.
#include "base/arena.h"
#include "runtime/check/order/order.h"
#include "runtime/emit/channel.h"
#include "runtime/emit/emit.h"
#include "runtime/intercept/call.h"
#include "runtime/platform/environment.h"
#include "runtime/state/roster.h"
#include "runtime/state/run_sheet.h"
#include "runtime/state/settings.h"
#include "wire/binary.h"

#include <alloca.h>
#include <fcntl.h>
#include <stdarg.h>

typedef enum {
    REPLACES_PROCESS,
    STARTS_CHILD
} Start;
typedef enum {
    EXACT_PATH,
    SEARCH_PATH
} Lookup;

static const char *environment_obstacle(char *const *environment) {
    if (!settings.was_preloaded)
        return NULL;
    if (!environment_preloads(environment, module_jostle_path()))
        return "its environment has lost LD_PRELOAD";
    if (sheet && !environment_value(environment, SHEET_VARIABLE))
        return "its environment has lost " SHEET_VARIABLE;
    if (settings.session.supervised && !environment_value(environment, SESSION_VARIABLE))
        return "its environment has lost " SESSION_VARIABLE ", so it reports on its own";
    return NULL;
}

static void check_target(const Event *event, Start start, Text *path, char *const *environment) {
    const char *obstacle = binary_obstacle(path->data);
    if (!obstacle)
        obstacle = environment_obstacle(environment);
    if (!obstacle)
        return;
    text_add(path, ": ");
    text_add(path, obstacle);
    Draft draft;
    draft_begin(&draft, start == REPLACES_PROCESS && settings_is_top_process()
                            ? REASON_UNWATCHED_PROGRAM
                            : REASON_UNWATCHED_CHILD);
    draft_set_detail(&draft, path->data);
    draft_add(&draft, ROLE_CALLS, event_sighting(event), NULL);
    emit(&draft);
}

// A bad pointer must give the program EFAULT, not a crash.
static bool can_read(const char *name) {
    return sys_readable((uintptr_t)name & ~(uintptr_t)7);
}

static void before_start(const FrameRecord *frame, Start start, const char *name, Lookup lookup,
                         char *const *environment) {
    Event event;
    if (!call_enter(&event, frame, false))
        return;
    if (start == REPLACES_PROCESS && process_owns_memory()) {
        order_finish();
        emit_shortages();
        if (roster_threads_seen() > 1)
            channel_notify(RECORD_TALLY);
    }
    char *buffer = can_read(name) ? arena_alloc(PATH_MAX) : NULL;
    if (buffer) {
        Text path = text_in(buffer, PATH_MAX);
        if (binary_find(name, lookup == SEARCH_PATH ? environment_value(environ, "PATH") : "",
                        &path) == 0)
            check_target(&event, start, &path, environment);
    }
    arena_free(buffer, PATH_MAX);
    runtime_leave(event.thread);
}

static int execute(const FrameRecord *frame, const char *name, Lookup lookup,
                   char *const *arguments, char *const *environment) {
    before_start(frame, REPLACES_PROCESS, name, lookup, environment);
    return (lookup == SEARCH_PATH ? real.execvpe : real.execve)(name, arguments, environment);
}

EXPORTED int execve(const char *path, char *const arguments[], char *const environment[]) {
    return execute(THIS_FRAME(), path, EXACT_PATH, arguments, environment);
}

EXPORTED int execv(const char *path, char *const arguments[]) {
    return execute(THIS_FRAME(), path, EXACT_PATH, arguments, environ);
}

EXPORTED int execvpe(const char *name, char *const arguments[], char *const environment[]) {
    return execute(THIS_FRAME(), name, SEARCH_PATH, arguments, environment);
}

EXPORTED int execvp(const char *name, char *const arguments[]) {
    return execute(THIS_FRAME(), name, SEARCH_PATH, arguments, environ);
}

static int execute_list(const FrameRecord *frame, const char *name, Lookup lookup,
                        const char *first, va_list rest, bool ends_with_environment) {
    va_list counting;
    va_copy(counting, rest);
    size_t count = 1;
    while (va_arg(counting, const char *))
        count++;
    va_end(counting);
    char **arguments = alloca((count + 1) * sizeof(char *));
    arguments[0] = (char *)first;
    for (size_t i = 1; i <= count; i++)
        arguments[i] = va_arg(rest, char *);
    return execute(frame, name, lookup, arguments,
                   ends_with_environment ? va_arg(rest, char *const *) : environ);
}

#define DEFINE_LIST_EXEC(function, lookup, ends_with_environment)                                  \
    EXPORTED int function(const char *name, const char *first, ...) {                              \
        va_list rest;                                                                              \
        va_start(rest, first);                                                                     \
        int result = execute_list(THIS_FRAME(), name, lookup, first, rest, ends_with_environment); \
        va_end(rest);                                                                              \
        return result;                                                                             \
    }

DEFINE_LIST_EXEC(execl, EXACT_PATH, false)
DEFINE_LIST_EXEC(execle, EXACT_PATH, true)
DEFINE_LIST_EXEC(execlp, SEARCH_PATH, false)

// `name` is relative to `fd`, or empty for that file itself.
static void before_exec_at(const FrameRecord *frame, int fd, const char *name,
                           char *const *environment) {
    char buffer[PATH_MAX];
    Text path = TEXT_IN(buffer);
    bool is_relative = fd != AT_FDCWD && can_read(name) && *name != '/';
    if (is_relative) {
        text_add(&path, "/proc/self/fd/");
        text_add_decimal(&path, (unsigned)fd);
        text_add(&path, *name ? "/" : "");
        text_add(&path, name);
    }
    before_start(frame, REPLACES_PROCESS, is_relative ? buffer : name, EXACT_PATH, environment);
}

EXPORTED int fexecve(int fd, char *const arguments[], char *const environment[]) {
    before_exec_at(THIS_FRAME(), fd, "", environment);
    return real.fexecve(fd, arguments, environment);
}

EXPORTED int execveat(int fd, const char *name, char *const arguments[], char *const environment[],
                      int flags) {
    before_exec_at(THIS_FRAME(), fd, name, environment);
    return real.execveat(fd, name, arguments, environment, flags);
}

EXPORTED int posix_spawn(pid_t *child, const char *path, const posix_spawn_file_actions_t *actions,
                         const posix_spawnattr_t *attributes, char *const arguments[],
                         char *const environment[]) {
    before_start(THIS_FRAME(), STARTS_CHILD, path, EXACT_PATH, environment);
    return real.posix_spawn(child, path, actions, attributes, arguments, environment);
}

EXPORTED int posix_spawnp(pid_t *child, const char *name, const posix_spawn_file_actions_t *actions,
                          const posix_spawnattr_t *attributes, char *const arguments[],
                          char *const environment[]) {
    before_start(THIS_FRAME(), STARTS_CHILD, name, SEARCH_PATH, environment);
    return real.posix_spawnp(child, name, actions, attributes, arguments, environment);
}

EXPORTED int system(const char *command) {
    before_start(THIS_FRAME(), STARTS_CHILD, "/bin/sh", EXACT_PATH, environ);
    return real.system(command);
}

EXPORTED FILE *popen(const char *command, const char *mode) {
    before_start(THIS_FRAME(), STARTS_CHILD, "/bin/sh", EXACT_PATH, environ);
    return real.popen(command, mode);
}
