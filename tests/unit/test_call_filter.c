#include "base/call_filter.h"
#include "base/random.h"
#include "base/sys.h"
#include "suite.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/prctl.h>

enum {
    FILTERS = 60,
    RANDOM_STEPS = 12,
    CALLS = 20,
    MOST_STEPS = RANDOM_STEPS + 10
};

typedef struct {
    Random random;
    CallFilter *filter;
    unsigned allowed;
    unsigned agreed;
} Comparison;

static struct sock_filter random_step(Random *random, uint32_t steps_left) {
    static const uint16_t sums[] = {BPF_ADD, BPF_SUB, BPF_MUL, BPF_AND, BPF_OR, BPF_XOR};
    static const uint16_t tests[] = {BPF_JEQ, BPF_JGT, BPF_JGE, BPF_JSET};
    static const uint16_t with_a_constant[] = {BPF_ALU | BPF_DIV, BPF_ALU | BPF_LSH,
                                               BPF_ALU | BPF_RSH, BPF_LD | BPF_IMM,
                                               BPF_LDX | BPF_IMM};
    static const uint16_t without[] = {
        BPF_ALU | BPF_NEG, BPF_MISC | BPF_TAX, BPF_MISC | BPF_TXA, BPF_ST,          BPF_STX,
        BPF_LD | BPF_MEM,  BPF_LDX | BPF_MEM,  BPF_LD | BPF_LEN,   BPF_JMP | BPF_JA};
    uint16_t source = random_one_in(random, 2) ? BPF_X : BPF_K;
    uint32_t small = 1 + (uint32_t)random_below(random, 7);
#define ANY_OF(codes) (codes)[random_below(random, COUNT_OF(codes))]
    switch (random_below(random, 5)) {
    case 0:
        return (struct sock_filter)BPF_STMT(BPF_LD | BPF_ABS, offsetof(struct seccomp_data, args) +
                                                                  small * sizeof(uint32_t));
    case 1:
        return (struct sock_filter)BPF_STMT(BPF_ALU | ANY_OF(sums) | source, small);
    case 2:
        return (struct sock_filter)BPF_JUMP(BPF_JMP | ANY_OF(tests) | source, small,
                                            small % steps_left, 0);
    case 3:
        return (struct sock_filter)BPF_STMT(ANY_OF(with_a_constant), small);
    default:
        return (struct sock_filter)BPF_STMT(ANY_OF(without), 0);
    }
}

// It judges only getppid, by the last bit of what it has worked out.
static CallFilter *random_filter(Random *random) {
    CallFilter *filter = calloc(1, sizeof *filter + MOST_STEPS * sizeof *filter->code);
#define ADD(...) (filter->code[filter->length++] = (struct sock_filter)__VA_ARGS__)
    ADD(BPF_STMT(BPF_LD | BPF_ABS, offsetof(struct seccomp_data, nr)));
    ADD(BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_getppid, 1, 0));
    ADD(BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW));
    ADD(BPF_STMT(BPF_ST, 0));
    for (uint32_t left = RANDOM_STEPS; left > 0; left--)
        filter->code[filter->length++] = random_step(random, left);
    ADD(BPF_JUMP(BPF_JMP | BPF_JSET, 1, 1, 0));
    ADD(BPF_STMT(BPF_RET, SECCOMP_RET_ERRNO | EPERM));
    ADD(BPF_STMT(BPF_LD | BPF_IMM, SECCOMP_RET_ALLOW));
    ADD(BPF_STMT(BPF_RET | BPF_A, 0));
    return filter;
}

// In a thread, which takes the filter with it when it ends.
static void *compare_with_kernel(void *context) {
    Comparison *comparison = context;
    CallFilter *filter = comparison->filter;
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER,
              &(struct sock_fprog){(unsigned short)filter->length, filter->code}) != 0)
        return NULL;
    for (int call = 0; call < CALLS; call++) {
        long with[6];
        for (size_t i = 0; i < COUNT_OF(with); i++)
            with[i] = (long)(random_below(&comparison->random, 8) << 32 |
                             random_below(&comparison->random, 8));
        bool is_allowed =
            SYSCALL(SYS_getppid, with[0], with[1], with[2], with[3], with[4], with[5]) != -EPERM;
        comparison->allowed += is_allowed;
        comparison->agreed += is_allowed == call_filter_allows(filter, SYS_getppid, with);
    }
    return NULL;
}

TEST(a_filter_gives_the_kernels_verdict) {
    Comparison comparison = {.random = random_from(1, 1)};
    for (int i = 0; i < FILTERS; i++) {
        comparison.filter = random_filter(&comparison.random);
        pthread_t thread;
        pthread_create(&thread, NULL, compare_with_kernel, &comparison);
        pthread_join(thread, NULL);
        free(comparison.filter);
    }
    CU_ASSERT_EQUAL(comparison.agreed, FILTERS * CALLS);
    CU_ASSERT(comparison.allowed > CALLS && comparison.allowed < (FILTERS - 1) * CALLS);
}
