// Two threads each map something of their own, one after the other, and get the same address.
// expect: nothing
// tsan: it keeps the history of a detached segment or an unloaded library
// options: --races on
// explore: unsuited

#include "support.h"
#include <dlfcn.h>
#include <sys/shm.h>

// Used through raw calls, which order nothing for Jostle.
static int baton[2];

static void use_a_segment(void) {
    int id = shmget(IPC_PRIVATE, 4096, 0600);
    CHECK(id >= 0);
    volatile int *memory = shmat(id, NULL, 0);
    OK(shmctl(id, IPC_RMID, NULL));
    CHECK(memory != (void *)-1);
    *memory = 1;
    OK(shmdt((const void *)memory));
}

static void use_a_raw_mapping(void) {
    volatile int *memory = (void *)syscall(SYS_mmap, NULL, 2 * 4096, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *memory = 1;
    OK(syscall(SYS_munmap, memory, 2 * 4096));
}

static void use_a_library(void) {
    void *library = dlopen("libm.so.6", RTLD_NOW);
    CHECK(library);
    *(volatile int *)dlsym(library, "signgam") = 1;
    OK(dlclose(library));
}

static void pass_baton(void) {
    RETURNS(syscall(SYS_write, baton[1], "", 1), 1);
}

static void take_turns(void) {
    for (int round = 0; round < 3; round++) {
        char byte;
        RETURNS(syscall(SYS_read, baton[0], &byte, 1), 1);
        use_a_segment();
        use_a_raw_mapping();
        use_a_library();
        pass_baton();
        sleep_ms(1);
    }
}

int main(void) {
    OK(pipe(baton));
    pass_baton();
    run_together(take_turns, take_turns);
}
