#include "base/call_filter.h"

#include "base/arch.h"

#include <linux/seccomp.h>

typedef struct {
    uint32_t accumulator;
    uint32_t index;
    uint32_t scratch[BPF_MEMWORDS];
    union {
        struct seccomp_data call;
        uint32_t words[sizeof(struct seccomp_data) / sizeof(uint32_t)];
    };
} Machine;

static const CallFilter *latest;

static uint32_t load(const Machine *machine, struct sock_filter step) {
    switch (BPF_MODE(step.code)) {
    case BPF_ABS:
        return machine->words[step.k / sizeof(uint32_t) % COUNT_OF(machine->words)];
    case BPF_MEM:
        return machine->scratch[step.k % BPF_MEMWORDS];
    case BPF_LEN:
        return sizeof machine->call;
    default:
        return step.k;
    }
}

static uint32_t calculate(unsigned operation, uint32_t left, uint32_t right) {
    switch (operation) {
    case BPF_ADD:
        return left + right;
    case BPF_SUB:
        return left - right;
    case BPF_MUL:
        return left * right;
    case BPF_DIV:
        return right ? left / right : 0;
    case BPF_AND:
        return left & right;
    case BPF_OR:
        return left | right;
    case BPF_XOR:
        return left ^ right;
    case BPF_LSH:
        return left << right % 32;
    case BPF_RSH:
        return left >> right % 32;
    default:
        return -left;
    }
}

static uint32_t steps_skipped(struct sock_filter step, uint32_t left, uint32_t right) {
    switch (BPF_OP(step.code)) {
    case BPF_JEQ:
        return left == right ? step.jt : step.jf;
    case BPF_JGT:
        return left > right ? step.jt : step.jf;
    case BPF_JGE:
        return left >= right ? step.jt : step.jf;
    case BPF_JSET:
        return left & right ? step.jt : step.jf;
    default:
        return step.k;
    }
}

static uint32_t verdict_of(const CallFilter *filter, Machine *machine) {
    for (uint64_t at = 0; at < LOAD_RELAXED(filter->length); at++) {
        struct sock_filter step = filter->code[at];
        uint32_t operand = BPF_SRC(step.code) == BPF_X ? machine->index : step.k;
        switch (BPF_CLASS(step.code)) {
        case BPF_LD:
            machine->accumulator = load(machine, step);
            break;
        case BPF_LDX:
            machine->index = load(machine, step);
            break;
        case BPF_ST:
            machine->scratch[step.k % BPF_MEMWORDS] = machine->accumulator;
            break;
        case BPF_STX:
            machine->scratch[step.k % BPF_MEMWORDS] = machine->index;
            break;
        case BPF_ALU:
            machine->accumulator = calculate(BPF_OP(step.code), machine->accumulator, operand);
            break;
        case BPF_JMP:
            at += steps_skipped(step, machine->accumulator, operand);
            break;
        case BPF_RET:
            return BPF_RVAL(step.code) == BPF_A ? machine->accumulator : step.k;
        default:
            if (BPF_MISCOP(step.code) == BPF_TAX)
                machine->index = machine->accumulator;
            else
                machine->accumulator = machine->index;
        }
    }
    return SECCOMP_RET_ALLOW;
}

bool call_filter_allows(const CallFilter *filter, long number, const long arguments[6]) {
    Machine machine = {.call = {.nr = (int)number,
                                .arch = ARCH_AUDIT_NUMBER,
                                .instruction_pointer = (uintptr_t)call_filter_allows}};
    for (size_t i = 0; i < COUNT_OF(machine.call.args); i++)
        machine.call.args[i] = (uint64_t)arguments[i];
    uint32_t action = verdict_of(filter, &machine) & SECCOMP_RET_ACTION_FULL;
    return action == SECCOMP_RET_ALLOW || action == SECCOMP_RET_LOG;
}

void call_filters_add(CallFilter *filter) {
    filter->earlier = LOAD_ACQUIRE(latest);
    while (!COMPARE_EXCHANGE(latest, filter->earlier, filter))
        continue;
}

bool call_filters_allow(long number, const long arguments[6]) {
    for (const CallFilter *filter = LOAD_ACQUIRE(latest); filter; filter = filter->earlier)
        if (!call_filter_allows(filter, number, arguments))
            return false;
    return true;
}
