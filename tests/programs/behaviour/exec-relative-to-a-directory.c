// Jostle says that it cannot follow execveat into an empty environment.
// expect: unwatched
// says: its environment has lost LD_PRELOAD

#include "support.h"

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1)
        return 0;
    int directory = open("/proc/self", O_PATH | O_DIRECTORY);
    char *arguments[] = {"again", "--stop", NULL}, *environment[] = {NULL};
    FAILS_WITH(execveat(directory, "missing", arguments, environment, 0), ENOENT);
    OK(execveat(directory, "exe", arguments, environment, 0)); // reported
}
