// Jostle says that it cannot follow a raw execve into an empty environment.
// expect: unwatched
// says: its environment has lost LD_PRELOAD
#include <sys/syscall.h>

#include "support.h"

int main(int argc, char **argv) {
    if (argc > 1)
        return 0;
    char *arguments[] = {argv[0], "--stop", NULL}, *environment[] = {NULL};
    FAILS_WITH(syscall(SYS_execve, "/proc/self/missing", arguments, environment), ENOENT);
    OK(syscall(SYS_execve, "/proc/self/exe", arguments, environment)); // reported
}
