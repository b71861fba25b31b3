// What the race detector keeps for a thread with many accesses is freed when it ends.
// expect: nothing
// options: --races on
// explore: unsuited

#include "support.h"

enum { WARM_UP = 20, THREADS = 400, MOST_BYTES_EACH = 2048 };

static volatile long cells[256];

#define FOUR(statement) statement statement statement statement
#define WRITE_16(base)                                                                             \
    {                                                                                              \
        volatile long *cell = cells + (base);                                                      \
        FOUR(FOUR(*cell++ = 1;))                                                                   \
    }
#define WRITE_64(base) WRITE_16(base) WRITE_16(base + 16) WRITE_16(base + 32) WRITE_16(base + 48)

static void write_from_many_places(void) {
    WRITE_64(0) WRITE_64(64) WRITE_64(128)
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
