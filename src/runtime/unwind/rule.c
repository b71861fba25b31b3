#include "runtime/unwind/rule.h"

#include "base/guard.h"
#include "base/hash.h"
#include "base/sys.h"
#include "runtime/platform/real.h"

#include <errno.h>
#include <fcntl.h>
#include <libunwind.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

// A symbolic word is SYMBOLIC | loads | base | first offset | second offset. With no load it means
// base + second; with one, [base + first] + second; with two, [[base + first] + second]. Additions
// land in the second offset. No user address has the top bit set.
#define SYMBOLIC ((unw_word_t)1 << 63)
#define ONE_LOAD ((unw_word_t)1 << 60)
#define FROM_FRAME_POINTER ((unw_word_t)1 << 58)
enum {
    OFFSET_BITS = 28,
    OFFSET_ZERO = 1 << (OFFSET_BITS - 1)
};
#define OFFSET_MASK (((unw_word_t)1 << OFFSET_BITS) - 1)

// The usual layout of .eh_frame_hdr, and the only one with a table that libunwind can search.
typedef struct {
    uint8_t version, frame_encoding, count_encoding, table_encoding;
    int32_t frame_pointer;
    uint32_t count;
    int32_t table[][2];
} UnwindIndex;
enum {
    ENCODING_UDATA4 = 0x03,
    ENCODING_DATAREL_SDATA4 = 0x3b
};

typedef struct {
    const Module *module;
    uintptr_t code;
    Rule *rule;
    bool has_unwind_info;

    // For a walk over real registers, from inside this library out to `caller_sp`.
    const RegisterFile *registers;
    uintptr_t caller_sp;
    uint64_t hash;
} Question;

static struct {
    __typeof__(unw_init_remote) *init_remote;
    __typeof__(unw_step) *step;
    __typeof__(unw_get_reg) *get_reg;
    int (*search_table)(unw_addr_space_t, unw_word_t, unw_dyn_info_t *, unw_proc_info_t *, int,
                        void *);
    unw_addr_space_t space; // set last
} libunwind;

// libunwind needs more stack than a small thread has.
static Guard guard;
static _Alignas(16) char private_stack[128 * 1024];

static unsigned loads_in(unw_word_t word) {
    return (unsigned)(word / ONE_LOAD) & 3;
}

static int32_t offset_in(unw_word_t bits) {
    return (int32_t)(bits & OFFSET_MASK) - OFFSET_ZERO;
}

static bool to_operand(unw_word_t word, Operand *operand) {
    bool load = loads_in(word) == 1;
    *operand =
        (Operand){offset_in(load ? word >> OFFSET_BITS : word), word & FROM_FRAME_POINTER, load};
    return (word & SYMBOLIC) && (load ? offset_in(word) == 0 : loads_in(word) == 0);
}

static unw_word_t load_symbolic(unw_word_t address) {
    if (loads_in(address) > 0)
        return loads_in(address) == 1 ? address + ONE_LOAD : 0;
    return SYMBOLIC | ONE_LOAD | (address & FROM_FRAME_POINTER) |
           (address & OFFSET_MASK) << OFFSET_BITS | OFFSET_ZERO;
}

static int access_memory(unw_addr_space_t space, unw_word_t address, unw_word_t *value, int write,
                         void *context) {
    (void)space;
    const Module *module = ((const Question *)context)->module;
    bool in_module = module && address >= module->start && address + sizeof *value <= module->end;
    if (write || !((address & SYMBOLIC) || in_module || sys_readable(address)))
        return -UNW_EINVAL;
    if (address & SYMBOLIC)
        *value = load_symbolic(address);
    else
        memcpy(value, (const void *)address, sizeof *value);
    return 0;
}

static int access_register(unw_addr_space_t space, unw_regnum_t number, unw_word_t *value,
                           int write, void *context) {
    (void)space, (void)write;
    const Question *question = context;
    if (question->registers && (size_t)number < COUNT_OF(question->registers->values))
        *value = question->registers->values[number];
    else if (number == ARCH_DWARF_PROGRAM_COUNTER)
        *value = question->code;
    else if (number == ARCH_DWARF_STACK_POINTER)
        *value = SYMBOLIC | OFFSET_ZERO;
    else if (number == ARCH_DWARF_FRAME_POINTER)
        *value = SYMBOLIC | FROM_FRAME_POINTER | OFFSET_ZERO;
    else
        return -UNW_EBADREG;
    return 0;
}

static int find_procedure(unw_addr_space_t space, unw_word_t code, unw_proc_info_t *procedure,
                          int need_info, void *context) {
    Question *question = context;
    const UnwindIndex *index = question->module->unwind_index;
    if (!index || index->count_encoding != ENCODING_UDATA4 ||
        index->table_encoding != ENCODING_DATAREL_SDATA4)
        return -UNW_ESTOPUNWIND;
    unw_dyn_info_t table = {
        .start_ip = code,
        .end_ip = code + 1,
        .format = UNW_INFO_FORMAT_REMOTE_TABLE,
        .u.rti = {.segbase = (unw_word_t)index,
                  .table_len = index->count * sizeof index->table[0] / sizeof(unw_word_t),
                  .table_data = (unw_word_t)index->table}};
    if (libunwind.search_table(space, code, &table, procedure, need_info, context) < 0)
        return -UNW_ESTOPUNWIND;
    question->has_unwind_info = true;
    return 0;
}

static void release_procedure(unw_addr_space_t space, unw_proc_info_t *procedure, void *context) {
    (void)space, (void)procedure, (void)context;
}

static int no_generated_code(unw_addr_space_t space, unw_word_t *list, void *context) {
    (void)space, (void)context;
    *list = 0;
    return -UNW_ENOINFO;
}

static void answer(void *context) {
    Question *question = context;
    Rule *rule = question->rule;
    unw_cursor_t cursor;
    unw_word_t pc = 0, sp = 0, fp = 0;
    if (libunwind.init_remote(&cursor, libunwind.space, question) == 0 &&
        libunwind.step(&cursor) > 0) {
        libunwind.get_reg(&cursor, UNW_REG_IP, &pc);
        libunwind.get_reg(&cursor, UNW_REG_SP, &sp);
        libunwind.get_reg(&cursor, ARCH_DWARF_FRAME_POINTER, &fp);
    }
    if (!question->has_unwind_info) {
        // The best guess for code built without unwind tables is a frame record.
        *rule = (Rule){RULE_CALL, .sp = {sizeof(FrameRecord), true, false}, .fp = {0, true, true}};
    } else if (to_operand(sp, &rule->sp) && to_operand(fp, &rule->fp)) {
        if (pc == load_symbolic(arch_return_slot(sp)))
            rule->kind = RULE_CALL;
        else if (to_operand(pc, &rule->pc))
            rule->kind = RULE_SIGNAL;
    }
}

typedef struct {
    void (*function)(void *);
    Question *question;
} Asking;

// libunwind sets the signal mask through glibc, which unblocks glibc's own two signals. Were the
// caller on the signal stack, one of those would now be delivered on top of its frames.
static void ask_without_signal_stack(void *context) {
    const Asking *asking = context;
    stack_t before = {.ss_flags = SS_DISABLE};
    SYSCALL(SYS_sigaltstack, &(stack_t){.ss_flags = SS_DISABLE}, &before);
    asking->function(asking->question);
    if (!(before.ss_flags & SS_DISABLE))
        SYSCALL(SYS_sigaltstack, &before, NULL);
}

static bool ask(void (*function)(void *), Question *question) {
    // libunwind sets the signal mask, which a seccomp filter may forbid; sys_readable fails then too.
    if (!LOAD_ACQUIRE(libunwind.space) || !sys_readable((uintptr_t)question))
        return false;
    int saved_errno = errno;
    SignalSet mask = sys_mask_signals(~(SignalSet)0);
    guard_take(&guard);
    arch_call_on_stack(ask_without_signal_stack, &(Asking){function, question},
                       private_stack + sizeof private_stack);
    guard_drop(&guard);
    sys_mask_signals(mask);
    errno = saved_errno;
    return true;
}

bool rule_derive(const Module *module, uintptr_t code, Rule *rule) {
    *rule = (Rule){.kind = RULE_OUTERMOST};
    return ask(answer, &(Question){module, code, .rule = rule});
}

static void hash_caller_registers(void *context) {
    static const int preserved[] = ARCH_PRESERVED_REGISTERS;
    Question *question = context;
    unw_cursor_t cursor;
    unw_word_t value = 0;
    if (libunwind.init_remote(&cursor, libunwind.space, question) != 0)
        return;
    while (value < question->caller_sp && libunwind.step(&cursor) > 0)
        libunwind.get_reg(&cursor, UNW_REG_SP, &value);
    if (value != question->caller_sp)
        return;
    for (size_t i = 0; i < COUNT_OF(preserved); i++) {
        libunwind.get_reg(&cursor, preserved[i], &value);
        question->hash = hash_pair(question->hash, value);
    }
}

uint64_t rule_hash_caller_registers(const FrameRecord *frame) {
    RegisterFile registers = {0};
    Question question = {module_at((uintptr_t)ask), .registers = &registers,
                         .caller_sp = arch_caller_registers(frame).sp};
    arch_capture_registers(&registers);
    if (question.module)
        ask(hash_caller_registers, &question);
    return question.hash;
}

// Some versions open a pipe when first used, which only their own stack walk reads. It would take
// two of the program's descriptors.
static void use_once_and_close_its_pipe(unw_addr_space_t space) {
    int lowest[2] = {sys_open("/", O_PATH), sys_open("/", O_PATH)};
    sys_close(lowest[0]);
    sys_close(lowest[1]);
    unw_cursor_t cursor;
    libunwind.init_remote(&cursor, space, &(Question){0});
    struct stat ends[2] = {0};
    SYSCALL(SYS_fstat, lowest[0], &ends[0]);
    SYSCALL(SYS_fstat, lowest[1], &ends[1]);
    if (S_ISFIFO(ends[0].st_mode) && ends[0].st_ino == ends[1].st_ino) {
        sys_close(lowest[0]);
        sys_close(lowest[1]);
    }
}

#define QUOTED(name) #name
#define FIND(library, name) dlsym(library, QUOTED(name))

bool rule_load_libunwind(void) {
    // RTLD_LOCAL: its _Unwind_* functions must not replace the ones that C++ code relies on.
    void *library = real.dlopen(ARCH_LIBUNWIND, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        dlerror();
        return false;
    }
    __typeof__(unw_create_addr_space) *create_space = FIND(library, unw_create_addr_space);
    libunwind.init_remote = FIND(library, unw_init_remote);
    libunwind.step = FIND(library, unw_step);
    libunwind.get_reg = FIND(library, unw_get_reg);
    libunwind.search_table = FIND(library, UNW_OBJ(dwarf_search_unwind_table));
    if (dlerror() || !create_space || !libunwind.search_table)
        return false;
    unw_addr_space_t space =
        create_space(&(unw_accessors_t){.find_proc_info = find_procedure,
                                        .put_unwind_info = release_procedure,
                                        .get_dyn_info_list_addr = no_generated_code,
                                        .access_mem = access_memory,
                                        .access_reg = access_register},
                     0);
    if (!space)
        return false;
    use_once_and_close_its_pipe(space);
    STORE_RELEASE(libunwind.space, space);
    return true;
}

void rule_after_fork(void) {
    // A thread that vanished inside libunwind may have left its locks held.
    if (guard_break(&guard))
        libunwind.space = NULL;
}
