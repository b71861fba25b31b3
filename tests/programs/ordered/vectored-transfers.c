// The calls that take both a vector and an offset order threads as read and write do.
// expect: nothing
// tsan: it takes no order from some of these calls
// options: --races on

#include "support.h"
#include <sys/uio.h>

static int channel[2], file;
static int first, second;

static void send_both(void) {
    struct iovec part = {"x", 1};
    first = 1;
    RETURNS(pwritev2(channel[1], &part, 1, -1, 0), 1);
    second = 2;
    RETURNS(pwritev(file, &part, 1, 0), 1);
}

static void receive_both(void) {
    char byte;
    struct iovec part = {&byte, 1};
    RETURNS(preadv2(channel[0], &part, 1, -1, 0), 1);
    RETURNS(first, 1);
    while (preadv(file, &part, 1, 0) != 1)
        sleep_ms(1);
    RETURNS(second, 2);
}

int main(void) {
    OK(pipe(channel));
    file = memfd_create("message", 0);
    CHECK(file >= 0);
    run_together(send_both, receive_both);
}
