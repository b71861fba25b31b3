// Two threads each map a page of their own at one address, with instructions that Jostle cannot wrap.
// expect: data-race/note
// says: makes system calls without glibc
// tsan: varies: it does not see these mappings, and the threads may not overlap
// options: --races on
#include <sys/syscall.h>

#include "support.h"

static char *page;
static int baton[2];

static long call(long number, long a, long b, long c, long d) {
    register long r10 __asm__("r10") = d, r8 __asm__("r8") = -1, r9 __asm__("r9") = 0;
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                     : "rcx", "r11", "memory");
    return number;
}

static void use_the_page(int self) {
    char token = 0;
    if (self)
        RETURNS(call(SYS_read, baton[0], (long)&token, 1, 0), 1);
    RETURNS(call(SYS_mmap, (long)page, 4096, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED),
            page);
    *(volatile char *)page = 1;
    RETURNS(call(SYS_write, baton[1], (long)&token, 1, 0), 1);
}

int main(void) {
    OK(pipe(baton));
    page = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    run_many_together(2, use_the_page);
}
