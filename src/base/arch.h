// Everything that depends on the processor. A port supplies this file and arch.c. Patching
// also needs its own src/rewrite/ and probe routines.
#pragma once

#include "base/compiler.h"

#include <elf.h>
#include <linux/audit.h>
#include <ucontext.h>

#ifndef __x86_64__
#error "Jostle supports x86-64 only; a port starts in src/base/arch.h"
#endif

#define ARCH_NAME "x86-64"
#define ARCH_ELF_MACHINE EM_X86_64
#define ARCH_LIBUNWIND "libunwind-x86_64.so.8"
#define ARCH_PAGE_SIZE ((uintptr_t)4096)
#define ARCH_RED_ZONE ((uintptr_t)128)

// Far below the heap and the libraries, and above a sanitizer's shadow memory.
#define ARCH_APART_START ((uintptr_t)0x300000000000)
#define ARCH_APART_END ((uintptr_t)0x400000000000)

enum {
    ARCH_DWARF_FRAME_POINTER = 6,
    ARCH_DWARF_STACK_POINTER = 7,
    ARCH_DWARF_PROGRAM_COUNTER = 16,
    ARCH_SPIN_LOCK_FREE = 1, // glibc's value for an unlocked pthread_spinlock_t
};

// The registers that a stack walk needs.
typedef struct {
    uintptr_t pc;
    uintptr_t sp;
    uintptr_t fp;
} Registers;

// A wrapper's frame record. It is valid only while that wrapper runs, which is why the runtime is
// compiled without sibling calls.
typedef struct {
    uintptr_t saved_fp;
    uintptr_t return_address;
} FrameRecord;

#define THIS_FRAME() ((const FrameRecord *)__builtin_frame_address(0))

ALWAYS_INLINE Registers arch_caller_registers(const FrameRecord *frame) {
    return (Registers){frame->return_address, (uintptr_t)(frame + 1), frame->saved_fp};
}

static inline Registers arch_interrupted_registers(const ucontext_t *context) {
    const greg_t *saved = context->uc_mcontext.gregs;
    return (Registers){(uintptr_t)saved[REG_RIP], (uintptr_t)saved[REG_RSP],
                       (uintptr_t)saved[REG_RBP]};
}

static inline void arch_set_interrupted_registers(ucontext_t *context, Registers at) {
    context->uc_mcontext.gregs[REG_RIP] = (greg_t)at.pc;
    context->uc_mcontext.gregs[REG_RSP] = (greg_t)at.sp;
}

// Where a call leaves its return address, given the caller's stack pointer.
ALWAYS_INLINE uintptr_t arch_return_slot(uintptr_t caller_sp) {
    return caller_sp - sizeof(uintptr_t);
}

ALWAYS_INLINE void arch_relax(void) {
    __builtin_ia32_pause();
}

#define ARCH_AUDIT_NUMBER AUDIT_ARCH_X86_64

// Returns the kernel's result, a negative errno on failure.
ALWAYS_INLINE long arch_syscall(long number, long a, long b, long c, long d, long e, long f) {
    register long r10 __asm__("r10") = d;
    register long r8 __asm__("r8") = e;
    register long r9 __asm__("r9") = f;
    long result;
    __asm__ volatile("syscall"
                     : "=a"(result)
                     : "a"(number), "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                     : "rcx", "r11", "memory");
    return result;
}

void arch_call_on_stack(void (*function)(void *), void *argument, void *stack_top);

// Defines the exported function `name`, which passes up to three arguments to `choose` and jumps to
// the function that it returns. That function sees the original return address.
#define ARCH_DEFINE_FORWARDER(name, choose)                                                        \
    __asm__(".text\n.globl " #name "\n.type " #name ", @function\n" #name ":\n"                    \
            ".cfi_startproc\nendbr64\n"                                                            \
            "push %rdi\npush %rsi\npush %rdx\n.cfi_adjust_cfa_offset 24\n"                         \
            "call " #choose "\n"                                                                   \
            "pop %rdx\npop %rsi\npop %rdi\n.cfi_adjust_cfa_offset -24\n"                           \
            "jmp *%rax\n.cfi_endproc\n.size " #name ", .-" #name "\n")

// Defines the exported function `name` as a jump through the pointer `slot`.
#define ARCH_DEFINE_JUMP(name, slot)                                                               \
    __asm__(".text\n.globl " #name "\n.type " #name ", @function\n" #name ":\n"                    \
            ".cfi_startproc\nendbr64\njmp *" #slot "(%rip)\n.cfi_endproc\n"                        \
            ".size " #name ", .-" #name "\n")

// Defines `name`, for this module alone, as a jump to the function `target` of another.
#define ARCH_DEFINE_PRIVATE_JUMP(name, target)                                                     \
    __asm__(".text\n.globl " #name "\n.hidden " #name "\n.type " #name                             \
            ", @function\n.p2align 3\n" #name ":\n"                                                \
            ".cfi_startproc\njmp *" #target "@GOTPCREL(%rip)\n.cfi_endproc\n"                      \
            ".size " #name ", .-" #name "\n")

// The registers that a call preserves, by DWARF number, with the stack pointer and program counter.
typedef struct {
    uintptr_t values[ARCH_DWARF_PROGRAM_COUNTER + 1];
} RegisterFile;

#define ARCH_PRESERVED_REGISTERS                                                                   \
    { 3, 6, 12, 13, 14, 15 }

ALWAYS_INLINE void arch_capture_registers(RegisterFile *file) {
    __asm__ volatile("mov %%rbx, 24(%0)\nmov %%rbp, 48(%0)\nmov %%rsp, 56(%0)\nmov %%r12, 96(%0)\n"
                     "mov %%r13, 104(%0)\nmov %%r14, 112(%0)\nmov %%r15, 120(%0)\n"
                     "lea 0(%%rip), %%rax\nmov %%rax, 128(%0)"
                     :
                     : "D"(file->values)
                     : "rax", "memory");
}

// All that an interrupted thread computes with, except its memory.
uint64_t arch_hash_context(const ucontext_t *context);

// Whether the code at `pc` jumps to itself, reading nothing: `for (;;);`.
bool arch_is_empty_loop(uintptr_t pc);

bool arch_follows_system_call(uintptr_t pc);
// False only if no call instruction ends at `pc`. It reads the eight bytes before.
bool arch_may_follow_call(uintptr_t pc);

// Whether a relocation of this type fills a slot with the address of another module's symbol.
bool arch_is_import(uint64_t type);

void arch_write_jump(uintptr_t address, uintptr_t target, bool is_short);

// Returns what was there.
unsigned __int128 arch_compare_and_swap_wide(unsigned __int128 *address, unsigned __int128 expected,
                                             unsigned __int128 value);
