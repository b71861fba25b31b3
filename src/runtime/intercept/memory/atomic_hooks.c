// The hooks for atomic operations that a program built with `jostle cc` calls. Each carries the
// operation out too, sequentially consistent whatever order it asks for.
#include "runtime/check/race/edges.h"
#include "runtime/intercept/deferral.h"
#include "runtime/intercept/memory/touch.h"

typedef unsigned __int128 Wide;

typedef enum {
    ATOMIC_LOAD,
    ATOMIC_STORE,
    ATOMIC_EXCHANGE,
    ATOMIC_ADD,
    ATOMIC_SUB,
    ATOMIC_AND,
    ATOMIC_OR,
    ATOMIC_XOR,
    ATOMIC_NAND,
    ATOMIC_COMPARE_EXCHANGE,
} AtomicKind;

typedef struct {
    Access access; // first, so that `perform` can find the rest
    AtomicKind kind;
    int failure_order;
    Wide operand;
    Wide expected;
    Wide before;
} AtomicOperation;

// The bits above these are hints for lock elision.
static int order_in(int model) {
    return model & 7;
}

static bool acquires(int model) {
    return order_in(model) != __ATOMIC_RELAXED && order_in(model) != __ATOMIC_RELEASE;
}

static bool releases(int model) {
    return order_in(model) >= __ATOMIC_RELEASE;
}

// Returns what was there.
static Wide compare_and_swap(const Access *access, Wide expected, Wide value) {
#define SWAP(Type) __sync_val_compare_and_swap((Type *)access->address, (Type)expected, (Type)value)
    switch (access->size) {
    case 1:
        return SWAP(uint8_t);
    case 2:
        return SWAP(uint16_t);
    case 4:
        return SWAP(uint32_t);
    case 8:
        return SWAP(uint64_t);
    default:
        return arch_compare_and_swap_wide((Wide *)access->address, expected, value);
    }
}

static Wide load(const Access *access) {
#define LOAD(Type) __atomic_load_n((const Type *)access->address, __ATOMIC_SEQ_CST)
    switch (access->size) {
    case 1:
        return LOAD(uint8_t);
    case 2:
        return LOAD(uint16_t);
    case 4:
        return LOAD(uint32_t);
    case 8:
        return LOAD(uint64_t);
    default:
        return compare_and_swap(access, 0, 0);
    }
}

static Wide result_of(AtomicKind kind, Wide before, Wide operand) {
    switch (kind) {
    case ATOMIC_ADD:
        return before + operand;
    case ATOMIC_SUB:
        return before - operand;
    case ATOMIC_AND:
        return before & operand;
    case ATOMIC_OR:
        return before | operand;
    case ATOMIC_XOR:
        return before ^ operand;
    case ATOMIC_NAND:
        return ~(before & operand);
    default:
        return operand;
    }
}

static void perform(Access *access) {
    AtomicOperation *operation = (AtomicOperation *)access;
    if (operation->kind == ATOMIC_COMPARE_EXCHANGE) {
        operation->before = compare_and_swap(access, operation->expected, operation->operand);
        access->writes = operation->before == operation->expected;
        if (!access->writes)
            access->acquires = acquires(operation->failure_order);
        return;
    }
    Wide seen = operation->before = load(access);
    while (access->writes &&
           (seen = compare_and_swap(access, seen,
                                    result_of(operation->kind, seen, operation->operand))) !=
               operation->before)
        operation->before = seen;
}

static Wide run(const FrameRecord *frame, const volatile void *address, size_t size, int order,
                AtomicOperation operation) {
    operation.access = (Access){(uintptr_t)address,
                                size,
                                arch_caller_registers(frame),
                                SOURCE_HOOK,
                                .reads = operation.kind != ATOMIC_STORE,
                                .writes = operation.kind != ATOMIC_LOAD,
                                .is_atomic = true,
                                .acquires = acquires(order),
                                .releases = releases(order),
                                .perform = perform};
    load(&operation.access); // a bad address must fault here, while no guard is held
    touch_fully(&operation.access, &(Caller){.frame = frame}, false);
    return operation.before;
}

#define HOOK(Result, name, ...)                                                                    \
    EXPORTED Result jostle_hook_atomic##name(__VA_ARGS__);                                         \
    Result jostle_hook_atomic##name(__VA_ARGS__)
#define RUN(...) run(THIS_FRAME(), address, sizeof *address, order, (AtomicOperation){__VA_ARGS__})

// NOLINTBEGIN(bugprone-macro-parentheses): `Type` is a type
#define UPDATE_HOOK(Type, name, update)                                                            \
    HOOK(Type, name, volatile Type *address, Type operand, int order) {                            \
        return (Type)RUN(.kind = (update), .operand = operand);                                    \
    }

#define ATOMIC_HOOKS(bits, Type)                                                                   \
    HOOK(Type, bits##_load, const volatile Type *address, int order) {                             \
        return (Type)RUN(.kind = ATOMIC_LOAD);                                                     \
    }                                                                                              \
    HOOK(void, bits##_store, volatile Type *address, Type operand, int order) {                    \
        RUN(.kind = ATOMIC_STORE, .operand = operand);                                             \
    }                                                                                              \
    UPDATE_HOOK(Type, bits##_exchange, ATOMIC_EXCHANGE)                                            \
    UPDATE_HOOK(Type, bits##_fetch_add, ATOMIC_ADD)                                                \
    UPDATE_HOOK(Type, bits##_fetch_sub, ATOMIC_SUB)                                                \
    UPDATE_HOOK(Type, bits##_fetch_and, ATOMIC_AND)                                                \
    UPDATE_HOOK(Type, bits##_fetch_or, ATOMIC_OR)                                                  \
    UPDATE_HOOK(Type, bits##_fetch_xor, ATOMIC_XOR)                                                \
    UPDATE_HOOK(Type, bits##_fetch_nand, ATOMIC_NAND)                                              \
    HOOK(Type, bits##_compare_exchange_val, volatile Type *address, Type expected, Type operand,   \
         int order, int failure_order) {                                                           \
        return (Type)RUN(.kind = ATOMIC_COMPARE_EXCHANGE, failure_order, operand, expected);       \
    }                                                                                              \
    HOOK(int, bits##_compare_exchange_strong, volatile Type *address, Type *expected,              \
         Type operand, int order, int failure_order) {                                             \
        Type wanted = *expected;                                                                   \
        Type seen = (Type)RUN(.kind = ATOMIC_COMPARE_EXCHANGE, failure_order, operand, wanted);    \
        if (seen != wanted)                                                                        \
            *expected = seen;                                                                      \
        return seen == wanted;                                                                     \
    }
// NOLINTEND(bugprone-macro-parentheses)

ATOMIC_HOOKS(8, uint8_t)
ATOMIC_HOOKS(16, uint16_t)
ATOMIC_HOOKS(32, uint32_t)
ATOMIC_HOOKS(64, uint64_t)
ATOMIC_HOOKS(128, Wide)

HOOK(void, _thread_fence, int order) {
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    Deferral deferral = deferral_begin();
    Thread *thread = touch_enter();
    if (thread) {
        edges_fence(thread, acquires(order), releases(order));
        runtime_leave(thread);
    }
    deferral_end(deferral);
}
