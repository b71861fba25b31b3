// What the race detector keeps for a thread with many accesses is freed when it ends.
// expect: nothing
// options: --races on
// explore: unsuited

#include "support.h"

enum {
    WARM_UP = 20,
    THREADS = 400,
    MOST_BYTES_EACH = 2048
};

static volatile long cells[256];

#define FOUR(statement) statement statement statement statement
#define SIXTEEN(statement) FOUR(FOUR(statement))

static void write_from_many_places(void) {
    volatile long *cell = cells;
    SIXTEEN(SIXTEEN(*cell++ = 1;))
}

static long resident_bytes_after(int threads) {
    while (threads--)
        run_alone(write_from_many_places);
    long kilobytes = -1;
    char line[256];
    FILE *file = fopen("/proc/self/smaps_rollup", "r");
    CHECK(file);
    while (fgets(line, sizeof line, file))
        sscanf(line, "Anonymous: %ld", &kilobytes);
    fclose(file);
    CHECK(kilobytes > 0);
    return kilobytes * 1024;
}

int main(void) {
    long before = resident_bytes_after(WARM_UP);
    CHECK(resident_bytes_after(THREADS) - before < THREADS * MOST_BYTES_EACH);
}
