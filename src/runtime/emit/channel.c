#include "runtime/emit/channel.h"

#include "base/sys.h"
#include "runtime/emit/helper.h"
#include "runtime/emit/plain.h"
#include "runtime/platform/errand.h"
#include "runtime/state/run_sheet.h"
#include "runtime/state/settings.h"
#include "runtime/unwind/module.h"
#include "wire/status.h"

#include <errno.h>
#include <unistd.h>

static void (*fill_tally)(Tally *tally);
static const char *program_path;
static bool sent_places;    // that the command must name while the files are there
static bool failed_unheard; // a finding that no collector took has reached --fail-on

void channel_open(void (*tally)(Tally *)) {
    fill_tally = tally;
    program_path = module_program_path();
    helper_locate(module_jostle_path());
}

static int connect_by(SessionRoute route) {
    struct sockaddr_un address;
    socklen_t length = session_address(&settings.session, route, &address);
    int fd = length ? (int)SYSCALL(SYS_socket, AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    if (fd < 0)
        return fd;
    long result;
    do
        result = SYSCALL(SYS_connect, fd, &address, length);
    while (result == -EINTR);
    if (result == 0)
        return fd;
    sys_close(fd);
    return -1;
}

static int connect_to_collector(void) {
    int fd = connect_by(SESSION_ABSTRACT);
    return fd >= 0 || fd == -EMFILE ? fd : connect_by(SESSION_FILE);
}

static bool session_is_over(void) {
    return SYSCALL(SYS_kill, settings.session.top_pid, 0) == -ESRCH;
}

static int connect_or_start_helper(void) {
    int fd = connect_to_collector();
    if (fd >= 0 || fd == -EMFILE || settings.session.supervised || session_is_over())
        return fd;
    helper_start();
    return connect_to_collector();
}

static bool send_all(int fd, const char *bytes, size_t size) {
    while (size > 0) {
        long sent = SYSCALL(SYS_sendto, fd, bytes, size, MSG_NOSIGNAL);
        if (sent < 0 && sent != -EINTR)
            return false;
        bytes += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
    return SYSCALL(SYS_shutdown, fd, SHUT_WR) == 0;
}

static bool receive(int fd, Reply *reply) {
    long got;
    do
        got = SYSCALL(SYS_recvfrom, fd, reply, sizeof *reply, MSG_WAITALL);
    while (got == -EINTR);
    return got == sizeof *reply;
}

typedef struct {
    int (*connect)(void);
    const void *bytes;
    size_t size;
    Reply *reply;
    int result; // 0 once delivered
} Delivery;

static void try_delivery(Delivery *delivery) {
    int fd = delivery->result = delivery->connect();
    if (fd < 0)
        return;
    bool delivered = send_all(fd, delivery->bytes, delivery->size) &&
                     (!delivery->reply || receive(fd, delivery->reply));
    delivery->result = delivered ? 0 : -EPIPE;
    sys_close(fd);
}

static void try_with_free_descriptors(void *delivery) {
    errand_close_from(STDERR_FILENO + 1);
    try_delivery(delivery);
}

// Waits for the collector only if `reply` is not NULL.
static bool deliver(int (*connect)(void), Record *record, Reply *reply) {
    record->pid = (uint32_t)sys_pid();
    record->secret = settings.session.secret;
    record->program = program_path;
    if (record->type == RECORD_LAST_WORD || record->type == RECORD_TALLY)
        fill_tally(&record->tally);
    Delivery delivery = {connect, .reply = reply};
    delivery.bytes = record_encode(record, &delivery.size);
    if (!delivery.bytes)
        return false;
    if (sheet)
        return run_sheet_add_record(delivery.bytes, delivery.size);
    try_delivery(&delivery);
    if (delivery.result == -EMFILE)
        errand_run(try_with_free_descriptors, &delivery, false);
    return delivery.result == 0;
}

static void deliver_empty(RecordType type, Reply *reply) {
    Record record = {.type = type};
    deliver(connect_to_collector, &record, reply);
    region_free(&record.region);
}

static bool write_in_sheet(Record *record) {
    const ReasonWording *wording = &reason_wordings[record->finding.reason];
    deliver(NULL, record, NULL);
    bool is_failure = record->type == RECORD_FINDING && !kind_is_prediction(wording->kind) &&
                      wording->level == LEVEL_ERROR;
    if (is_failure && sheet->plan.stops_at_findings)
        run_sheet_end(END_FINDING);
    return true;
}

bool channel_send_finding(Record *record) {
    STORE_RELAXED(sent_places, true);
    if (record->type == RECORD_EDGE) {
        deliver(connect_or_start_helper, record, NULL);
        return false;
    }
    if (sheet)
        return write_in_sheet(record);
    Reply reply = {0};
    // A helper that was just started may still fail, so only a supervisor is trusted unheard.
    bool waits = record->type == RECORD_LAST_WORD || !settings.session.supervised;
    bool delivered = deliver(connect_or_start_helper, record, waits ? &reply : NULL);
    if (!delivered && session_is_over()) {
        // A daemon that has outlived its session reports on its own.
        settings_begin_session();
        delivered = deliver(connect_or_start_helper, record, &reply);
    }
    if (!delivered) {
        plain_print(&record->finding);
        if (reason_wordings[record->finding.reason].level >= settings.options.fail_on)
            STORE_RELAXED(failed_unheard, true);
    }
    return reply.fails || LOAD_RELAXED(failed_unheard);
}

void channel_notify(RecordType type) {
    if (settings.session.supervised)
        deliver_empty(type, NULL);
}

void channel_send_coverage(const Coverage *coverage) {
    Record record = {.type = RECORD_COVERAGE, .coverage = *coverage};
    // A bare preload says nothing of a clean run, unless it is to write a report.
    if (settings.session.supervised || options_want_a_report(&settings.options))
        deliver(connect_or_start_helper, &record, NULL);
    region_free(&record.region);
}

Nanos channel_ask_allowance(Nanos wanted) {
    Reply reply = {.delay_allowance = wanted};
    if (settings.session.supervised && !settings_is_top_process())
        deliver_empty(RECORD_BUDGET, &reply);
    return min_u64(wanted, reply.delay_allowance);
}

bool channel_owns_status(void) {
    return !settings.session.supervised && settings_is_top_process();
}

int channel_close(int status) {
    if (sheet)
        return status;
    Reply reply = {0};
    Record record = {.type = RECORD_END, .status = status};
    fill_tally(&record.tally);
    // Waiting for the reply keeps the program's files in place until its findings are named.
    Reply *wait = channel_owns_status() || sent_places ? &reply : NULL;
    bool is_worth_counting =
        settings_is_top_process() || record.tally.threads > 1 || record.tally.objects;
    if (channel_owns_status() && options_want_a_report(&settings.options)) {
        if (!deliver(connect_or_start_helper, &record, wait)) {
            plain_complain("cannot start the jostle command, so no report was written");
            reply.write_failed = !failed_unheard;
        }
    } else if (wait || (settings.session.supervised && is_worth_counting)) {
        deliver(connect_to_collector, &record, wait);
    }
    region_free(&record.region);
    if (reply.write_failed)
        return STATUS_OWN_FAILURE;
    return LOAD_RELAXED(failed_unheard) || (channel_owns_status() && reply.fails) ? STATUS_FINDINGS
                                                                                  : status;
}

void channel_after_fork(void) {
    sent_places = false;
    failed_unheard = false;
}
