#include "launch/inbox.h"

#include "host/memory.h"

#include <errno.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    LARGEST_RECORD = 256 * 1024 * 1024,
    SENDER_PATIENCE_SECONDS = 5
};

static bool read_to_end(int connection, FILE *out) {
    char buffer[16 * 1024];
    for (size_t total = 0; total <= LARGEST_RECORD;) {
        ssize_t got = read(connection, buffer, sizeof buffer);
        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0)
            return got == 0;
        total += fwrite(buffer, 1, (size_t)got, out);
    }
    return false;
}

static void serve(int connection, const Session *session, RecordHandler handle, void *context) {
    struct timeval patience = {.tv_sec = SENDER_PATIENCE_SECONDS};
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    Region region = {0};
    Builder builder;
    bool whole = read_to_end(connection, builder_open(&builder));
    const char *bytes = builder_keep(&builder, &region);
    Record record = {0};
    if (whole && record_decode(&record, bytes, builder.size) && record.secret == session->secret) {
        Reply reply = handle(context, &record);
        send(connection, &reply, sizeof reply, MSG_NOSIGNAL | MSG_DONTWAIT);
    }
    region_free(&record.region);
    region_free(&region);
}

void inbox_drain(int listener, const Session *session, RecordHandler handle, void *context) {
    for (int connection; (connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
        serve(connection, session, handle, context);
        close(connection);
    }
}
