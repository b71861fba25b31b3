#include "rewrite/instruction.h"

#include <Zydis/Zydis.h>

enum {
    LARGEST_ACCESS = 64,
    // rax, rcx, rdx, rsi, rdi and r8 to r11
    CALL_CLOBBERS = 0x0fc7,
};

typedef struct {
    ZydisDecodedInstruction whole;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} Decoded;

static int8_t number_of(ZydisRegister name) {
    if (name == ZYDIS_REGISTER_RIP)
        return REGISTER_PC;
    ZydisRegister whole = ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, name);
    if (whole < ZYDIS_REGISTER_RAX || whole > ZYDIS_REGISTER_R15)
        return REGISTER_NONE;
    return (int8_t)(whole - ZYDIS_REGISTER_RAX);
}

static Flow flow_of(const Decoded *decoded) {
    const ZydisDecodedInstruction *whole = &decoded->whole;
    bool is_direct = whole->raw.imm[0].is_relative;
    switch (whole->mnemonic) {
    case ZYDIS_MNEMONIC_CALL:
        return FLOW_CALL;
    case ZYDIS_MNEMONIC_JMP:
        return is_direct ? FLOW_JUMP : FLOW_INDIRECT_JUMP;
    case ZYDIS_MNEMONIC_RET:
    case ZYDIS_MNEMONIC_UD2:
    case ZYDIS_MNEMONIC_HLT:
        return FLOW_STOP;
    case ZYDIS_MNEMONIC_JRCXZ:
    case ZYDIS_MNEMONIC_JECXZ:
    case ZYDIS_MNEMONIC_LOOP:
    case ZYDIS_MNEMONIC_LOOPE:
    case ZYDIS_MNEMONIC_LOOPNE:
        return FLOW_SHORT_BRANCH;
    case ZYDIS_MNEMONIC_XBEGIN:
        return FLOW_FIXED;
    default:
        return is_direct ? FLOW_BRANCH : FLOW_NEXT;
    }
}

static Form form_of_move(const ZydisDecodedOperand *to, const ZydisDecodedOperand *from) {
    if (to->type == ZYDIS_OPERAND_TYPE_MEMORY)
        return FORM_STORE;
    if (from->type == ZYDIS_OPERAND_TYPE_REGISTER)
        return to->size == 64 ? FORM_COPY : FORM_OTHER;
    return from->type == ZYDIS_OPERAND_TYPE_MEMORY ? FORM_LOAD : FORM_CONSTANT;
}

static Form form_of(const Decoded *decoded) {
    const ZydisDecodedOperand *to = &decoded->operands[0], *from = &decoded->operands[1];
    bool is_wide = to->type == ZYDIS_OPERAND_TYPE_REGISTER && to->size == 64;
    switch (decoded->whole.mnemonic) {
    case ZYDIS_MNEMONIC_MOV:
        return form_of_move(to, from);
    case ZYDIS_MNEMONIC_LEA:
        return FORM_ADDRESS;
    case ZYDIS_MNEMONIC_ADD:
    case ZYDIS_MNEMONIC_SUB:
        if (is_wide && from->type == ZYDIS_OPERAND_TYPE_IMMEDIATE)
            return FORM_ADD_CONSTANT;
        return is_wide && from->type == ZYDIS_OPERAND_TYPE_REGISTER ? FORM_ADD : FORM_OTHER;
    case ZYDIS_MNEMONIC_PUSH:
        return FORM_PUSH;
    case ZYDIS_MNEMONIC_POP:
    case ZYDIS_MNEMONIC_LEAVE:
        return FORM_POP;
    case ZYDIS_MNEMONIC_NOP:
    case ZYDIS_MNEMONIC_INT3:
        return FORM_PADDING;
    case ZYDIS_MNEMONIC_HLT:
        return FORM_OTHER;
    default:
        break;
    }
    ZydisInstructionCategory category = decoded->whole.meta.category;
    if ((decoded->whole.attributes & ZYDIS_ATTRIB_IS_PRIVILEGED) || category == ZYDIS_CATEGORY_IO ||
        category == ZYDIS_CATEGORY_IOSTRINGOP)
        return FORM_PRIVILEGED;
    return category == ZYDIS_CATEGORY_CMOV ? FORM_SELECT : FORM_OTHER;
}

// These name memory without using its value.
static bool only_names_memory(const ZydisDecodedInstruction *whole) {
    switch (whole->meta.category) {
    case ZYDIS_CATEGORY_NOP:
    case ZYDIS_CATEGORY_WIDENOP:
    case ZYDIS_CATEGORY_PREFETCH:
    case ZYDIS_CATEGORY_PREFETCHWT1:
    case ZYDIS_CATEGORY_CLDEMOTE:
    case ZYDIS_CATEGORY_CLFLUSHOPT:
    case ZYDIS_CATEGORY_CLWB:
        return true;
    default:
        return whole->mnemonic == ZYDIS_MNEMONIC_CLFLUSH;
    }
}

static bool is_masked(const Decoded *decoded) {
    const ZydisDecodedInstruction *whole = &decoded->whole;
    switch (whole->mnemonic) {
    case ZYDIS_MNEMONIC_VMASKMOVPD:
    case ZYDIS_MNEMONIC_VMASKMOVPS:
    case ZYDIS_MNEMONIC_VPMASKMOVD:
    case ZYDIS_MNEMONIC_VPMASKMOVQ:
        return true;
    case ZYDIS_MNEMONIC_BT:
    case ZYDIS_MNEMONIC_BTC:
    case ZYDIS_MNEMONIC_BTR:
    case ZYDIS_MNEMONIC_BTS:
        // A bit number in a register reaches past the operand. A locked one must still be seen.
        return decoded->operands[1].type == ZYDIS_OPERAND_TYPE_REGISTER &&
               !(whole->attributes & ZYDIS_ATTRIB_HAS_LOCK);
    default:
        return whole->avx.mask.mode > ZYDIS_MASK_MODE_DISABLED;
    }
}

static void read_memory_operand(Instruction *instruction, const Decoded *decoded,
                                const ZydisDecodedOperand *operand) {
    const ZydisDecodedInstruction *whole = &decoded->whole;
    const ZydisDecodedOperandMem *memory = &operand->mem;
    instruction->memory =
        (Operand){memory->disp.value, number_of(memory->base), number_of(memory->index),
                  memory->scale, memory->segment == ZYDIS_REGISTER_FS};
    if (instruction->memory.base == REGISTER_PC) {
        instruction->memory.displacement += instruction->address + instruction->length;
        instruction->relative_at = whole->raw.disp.offset;
    }
    if (memory->type == ZYDIS_MEMOP_TYPE_AGEN || only_names_memory(whole))
        return;
    bool reads = operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ;
    bool writes = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
    unsigned size = operand->size / 8;
    instruction->touch = !writes ? TOUCH_READ : reads ? TOUCH_UPDATE : TOUCH_WRITE;
    // Rounded down, for the ten bytes of a long double.
    instruction->size = size && size <= LARGEST_ACCESS ? 1 << (31 - __builtin_clz(size)) : 1;
    instruction->is_locked =
        (whole->attributes & ZYDIS_ATTRIB_HAS_LOCK) || whole->mnemonic == ZYDIS_MNEMONIC_XCHG;
    instruction->is_opaque =
        memory->type != ZYDIS_MEMOP_TYPE_MEM || !size || size > LARGEST_ACCESS ||
        whole->address_width != 64 || memory->segment == ZYDIS_REGISTER_GS ||
        memory->disp.value != (int32_t)memory->disp.value || is_masked(decoded);
}

static void read_string_operation(Instruction *instruction, const ZydisDecodedInstruction *whole) {
    enum {
        OPCODE_MOVE = 0xa4,
        OPCODE_STORE = 0xaa,
        WIDTH_BIT = 1
    };
    bool repeats =
        whole->attributes & (ZYDIS_ATTRIB_HAS_REP | ZYDIS_ATTRIB_HAS_REPE | ZYDIS_ATTRIB_HAS_REPNE);
    bool moves = (whole->opcode & ~WIDTH_BIT) == OPCODE_MOVE;
    bool stores = (whole->opcode & ~WIDTH_BIT) == OPCODE_STORE;
    instruction->memory = (Operand){.base = REGISTER_FIRST_ARGUMENT, .index = REGISTER_NONE};
    instruction->size = whole->opcode & WIDTH_BIT ? whole->operand_width / 8 : 1;
    instruction->touch = moves     ? (repeats ? TOUCH_COPY : TOUCH_COPY_ONE)
                         : repeats ? TOUCH_FILL
                                   : TOUCH_WRITE;
    instruction->is_opaque =
        !(moves || stores) || whole->address_width != 64 ||
        (whole->attributes & (ZYDIS_ATTRIB_HAS_SEGMENT_FS | ZYDIS_ATTRIB_HAS_SEGMENT_GS));
}

static void read_operands(Instruction *instruction, const Decoded *decoded) {
    for (int i = 0; i < decoded->whole.operand_count; i++) {
        const ZydisDecodedOperand *operand = &decoded->operands[i];
        bool is_visible = i < decoded->whole.operand_count_visible;
        if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER) {
            int8_t number = number_of(operand->reg.value);
            bool is_written = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
            if (number < 0 || number >= REGISTER_COUNT)
                continue;
            instruction->written |= (uint16_t)(is_written << number);
            if (is_visible)
                *(is_written && i == 0 ? &instruction->destination : &instruction->source) = number;
        } else if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY && is_visible) {
            read_memory_operand(instruction, decoded, operand);
        } else if (operand->type == ZYDIS_OPERAND_TYPE_IMMEDIATE && operand->imm.is_relative) {
            instruction->target =
                instruction->address + instruction->length + (uint32_t)operand->imm.value.s;
        } else if (operand->type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
            bool is_negated = decoded->whole.mnemonic == ZYDIS_MNEMONIC_SUB;
            instruction->constant = is_negated ? -operand->imm.value.s : operand->imm.value.s;
        }
    }
}

bool instruction_decode(Instruction *instruction, const uint8_t *bytes, size_t size,
                        uint32_t address) {
    ZydisDecoder decoder;
    Decoded decoded;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    if (!ZYAN_SUCCESS(
            ZydisDecoderDecodeFull(&decoder, bytes, size, &decoded.whole, decoded.operands)))
        return false;
    *instruction = (Instruction){.address = address,
                                 .length = decoded.whole.length,
                                 .flow = flow_of(&decoded),
                                 .form = form_of(&decoded),
                                 .condition = decoded.whole.opcode & 0x0f,
                                 .memory = {.base = REGISTER_NONE, .index = REGISTER_NONE},
                                 .destination = REGISTER_NONE,
                                 .source = REGISTER_NONE,
                                 .enters_kernel = decoded.whole.mnemonic == ZYDIS_MNEMONIC_SYSCALL};
    read_operands(instruction, &decoded);
    if (decoded.whole.meta.category == ZYDIS_CATEGORY_STRINGOP)
        read_string_operation(instruction, &decoded.whole);
    if (instruction->flow == FLOW_CALL)
        instruction->written |= CALL_CLOBBERS;
    // Some other operand counts from the program counter, and a copy would get it wrong.
    if ((decoded.whole.attributes & ZYDIS_ATTRIB_IS_RELATIVE) && !instruction->relative_at &&
        !decoded.whole.raw.imm[0].is_relative)
        instruction->flow = FLOW_FIXED;
    return true;
}
