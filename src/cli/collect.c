// jostle collect: reports for a program that was preloaded without `jostle run`. It inherits the
// session's socket, and lives until the session's top process ends.
#include "cli/arguments.h"
#include "cli/commands.h"
#include "collect/collector.h"
#include "host/memory.h"
#include "host/printable.h"
#include "launch/inbox.h"
#include "report/symbols/image.h"
#include "wire/status.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 200
};

static const char *command_line_of(Region *region, pid_t pid) {
    FILE *file = fopen(keep_format(region, "/proc/%d/cmdline", pid), "re");
    char **words = NULL, *word = NULL;
    size_t count = 0, capacity = 0;
    while (file && getdelim(&word, &capacity, '\0', file) > 0)
        *APPEND(region, words, count) = keep_text(region, word);
    *APPEND(region, words, count) = NULL;
    free(word);
    if (file)
        fclose(file);
    return words[0] ? keep_command_line(region, words) : "PROGRAM";
}

static void finish(Collector *collector) {
    collector->results.may_vary = true;
    collector_judge_orders(collector);
    collector_finish(collector, collector->results.count > 0);
}

// The reports are finished before the top process hears that it may go.
static Reply take_record(void *context, const Record *record) {
    Collector *collector = context;
    if (collector->run.has_ended)
        return (Reply){.fails = collector_fails(collector)};
    Reply reply = collector_take(collector, record);
    if (collector->run.has_ended) {
        collector_end_run(collector, record->type == RECORD_LAST_WORD || record->status != 0);
        collector->results.status = record->status;
        finish(collector);
        reply.fails = collector_fails(collector);
        reply.write_failed = collector->outputs.has_failed;
    }
    return reply;
}

static void serve(Collector *collector, const Session *session) {
    pid_t top = (pid_t)session->top_pid;
    struct pollfd interests[] = {{.fd = SESSION_HELPER_SOCKET, .events = POLLIN},
                                 {.fd = (int)syscall(SYS_pidfd_open, top, 0), .events = POLLIN}};
    for (bool is_gone = false; !is_gone && !collector->run.has_ended;) {
        poll(interests, COUNT_OF(interests), interests[1].fd < 0 ? POLL_MILLISECONDS : -1);
        is_gone = interests[1].revents || (kill(top, 0) != 0 && errno == ESRCH);
        inbox_drain(SESSION_HELPER_SOCKET, session, take_record, collector);
    }
    if (!collector->run.has_ended)
        finish(collector);
}

int command_collect(char **arguments) {
    static Options options;
    static Session session;
    const char *value = getenv(SESSION_VARIABLE);
    if (*arguments || !value || !session_parse(&session, value) || session.supervised) {
        complain("collect is started by the preloaded library; try: jostle run -- PROGRAM");
        return STATUS_OWN_FAILURE;
    }
    sigset_t only_pipe;
    sigemptyset(&only_pipe);
    sigaddset(&only_pipe, SIGPIPE);
    sigprocmask(SIG_SETMASK, &only_pipe, NULL);
    if (arguments_read(&options, FOR_RUN, &arguments) != ARGUMENTS_OK)
        return STATUS_OWN_FAILURE;
    // Report paths are relative to where the program began.
    if (chdir(session.directory) != 0 && (options_want_a_report(&options) || options.log[0]))
        complain("cannot return to %s: %s", session.directory, strerror(errno));
    images_stay_offline();
    Region region = {0};
    Collector collector;
    collector_open(&collector, &options, command_line_of(&region, (pid_t)session.top_pid));
    collector_begin_run(&collector, session.seed, (pid_t)session.top_pid);
    serve(&collector, &session);
    collector_close(&collector);
    region_free(&region);
    return 0;
}
