// The less common ways into the kernel order a sender before its receiver too.
// expect: nothing
// tsan: it takes no order from some of these calls
// options: --races on
// flags: -D_FORTIFY_SOURCE=2
#include <sys/sendfile.h>

#include "support.h"

enum {
    PRINTED,
    SCANNED,
    BLOCK,
    UNLOCKED,
    SENT,
    SPLICED,
    CHANNELS
};

static int pipes[CHANNELS][2], replies[2], file;
static volatile size_t one = 1; // unknown to the compiler, so that it calls the checked fread
static int values[CHANNELS], under_file_lock;

static FILE *stream_of(int channel, const char *mode) {
    FILE *stream = fdopen(pipes[channel][*mode == 'w'], mode);
    CHECK(stream);
    return stream;
}

static void send_on(int channel) {
    off_t start = 0;
    values[channel] = 1;
    if (channel == PRINTED) {
        RETURNS(dprintf(pipes[channel][1], "%d\n", channel), 2);
    } else if (channel == UNLOCKED) {
        FILE *stream = stream_of(channel, "w");
        putc_unlocked('1', stream);
        OK(fflush_unlocked(stream));
    } else if (channel == SENT) {
        RETURNS(sendfile(pipes[channel][1], file, &start, 1), 1);
    } else if (channel == SPLICED) {
        RETURNS(splice(file, &start, pipes[channel][1], NULL, 1, 0), 1);
    } else {
        RETURNS(write(pipes[channel][1], "1\n", 2), 2);
    }
}

static void receive_on(int channel) {
    char bytes[8];
    if (channel == SCANNED)
        RETURNS(fscanf(stream_of(channel, "r"), "%c", bytes), 1);
    else if (channel == BLOCK)
        RETURNS(fread(bytes, 1, one, stream_of(channel, "r")), 1);
    else if (channel == UNLOCKED)
        RETURNS(getc_unlocked(stream_of(channel, "r")), '1');
    else
        RETURNS(read(pipes[channel][0], bytes, 1), 1);
    CHECK(values[channel]);
}

// Each message is answered, so that a later one cannot stand in for an earlier one's order.
static void send_all(void) {
    char reply;
    for (int channel = 0; channel < CHANNELS; channel++) {
        send_on(channel);
        RETURNS(read(replies[0], &reply, 1), 1);
    }
}

static void receive_all(void) {
    for (int channel = 0; channel < CHANNELS; channel++) {
        receive_on(channel);
        RETURNS(write(replies[1], "x", 1), 1);
    }
}

static void count_under_file_lock(void) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    int own = open(path, O_RDWR);
    OK(fcntl(own, F_OFD_SETLKW, &(struct flock){.l_type = F_WRLCK}));
    under_file_lock++;
    OK(fcntl(own, F_OFD_SETLK, &(struct flock){.l_type = F_UNLCK}));
}

int main(void) {
    for (int channel = 0; channel < CHANNELS; channel++)
        OK(pipe(pipes[channel]));
    OK(pipe(replies));
    file = memfd_create("file", 0);
    RETURNS(write(file, "1", 1), 1);
    run_together(send_all, receive_all);
    run_together(count_under_file_lock, count_under_file_lock);
    RETURNS(under_file_lock, 2);
}
