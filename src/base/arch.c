#include "base/arch.h"

#include "base/hash.h"

#include <elf.h>
#include <string.h>

__asm__(".text\n"
        ".globl arch_call_on_stack\n"
        ".hidden arch_call_on_stack\n"
        ".type arch_call_on_stack, @function\n"
        "arch_call_on_stack:\n"
        ".cfi_startproc\n"
        "push %rbp\n"
        ".cfi_def_cfa_offset 16\n"
        ".cfi_offset %rbp, -16\n"
        "mov %rsp, %rbp\n"
        ".cfi_def_cfa_register %rbp\n"
        "mov %rdx, %rsp\n"
        "mov %rdi, %rax\n"
        "mov %rsi, %rdi\n"
        "call *%rax\n"
        "leave\n"
        ".cfi_def_cfa %rsp, 8\n"
        "ret\n"
        ".cfi_endproc\n"
        ".size arch_call_on_stack, .-arch_call_on_stack\n");

uint64_t arch_hash_context(const ucontext_t *context) {
    const mcontext_t *machine = &context->uc_mcontext;
    uint64_t hash = hash_bytes(0, machine->gregs, (REG_RIP + 1) * sizeof(greg_t));
    return machine->fpregs ? hash_bytes(hash, machine->fpregs->_xmm, sizeof machine->fpregs->_xmm)
                           : hash;
}

bool arch_is_empty_loop(uintptr_t pc) {
    const unsigned char *code = (const unsigned char *)pc;
    const unsigned char nop = 0x90;
    code += code[0] == nop;
    return memcmp(code, "\xeb\xfe", 2) == 0 ||
           (code[-1] == nop && memcmp(code, "\xeb\xfd", 2) == 0) ||
           (code[-1] == nop && memcmp(code, "\xe9\xfa\xff\xff\xff", 5) == 0) ||
           (code[0] == 0xe9 && memcmp(code + 1, "\xfb\xff\xff\xff", 4) == 0);
}

bool arch_follows_system_call(uintptr_t pc) {
    return pc % ARCH_PAGE_SIZE >= 2 && memcmp((const void *)(pc - 2), "\x0f\x05", 2) == 0;
}

bool arch_may_follow_call(uintptr_t pc) {
    const unsigned char *end = (const unsigned char *)pc;
    // An indirect call is 0xff, then a byte whose middle bits are 2, then up to five more.
    for (int length = 2; length <= 7; length++)
        if (end[-length] == 0xff && (end[1 - length] & 0x38) == 0x10)
            return true;
    return end[-5] == 0xe8;
}

bool arch_is_import(uint64_t type) {
    return type == R_X86_64_JUMP_SLOT || type == R_X86_64_GLOB_DAT;
}

void arch_write_jump(uintptr_t address, uintptr_t target, bool is_short) {
    size_t field = is_short ? sizeof(int8_t) : sizeof(int32_t);
    uintptr_t distance = target - (address + 1 + field);
    *(unsigned char *)address = is_short ? 0xeb : 0xe9;
    memcpy((void *)(address + 1), &distance, field);
}

unsigned __int128 arch_compare_and_swap_wide(unsigned __int128 *address, unsigned __int128 expected,
                                             unsigned __int128 value) {
    uint64_t low = (uint64_t)expected, high = (uint64_t)(expected >> 64);
    __asm__ volatile("lock cmpxchg16b %0"
                     : "+m"(*address), "+a"(low), "+d"(high)
                     : "b"((uint64_t)value), "c"((uint64_t)(value >> 64))
                     : "memory", "cc");
    return (unsigned __int128)high << 64 | low;
}
