// As in Free Pascal, main goes back to its caller without restoring the stack pointer.
// expect: nothing
#include "support.h"

static void idle(void) {
}

int main(void) {
    run_alone(idle);
    __asm__ volatile("sub $256, %%rsp\n"
                     "and $-16, %%rsp\n"
                     "mov %1, %%rbp\n"
                     "jmp *%0"
                     :
                     : "c"(__builtin_return_address(0)), "d"(*(void **)__builtin_frame_address(0)),
                       "a"(0));
    __builtin_unreachable();
}
