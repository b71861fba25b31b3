// One x86-64 instruction, reduced to what patching needs.
#pragma once

#include "wire/patch_plan.h"

// General registers go by their numbers in the instruction encoding.
enum {
    REGISTER_NONE = -1,
    REGISTER_SP = 4,
    REGISTER_FP = 5,
    REGISTER_FIRST_ARGUMENT = 7,
    REGISTER_COUNT = 16,
    REGISTER_PC = 16,
};

typedef enum {
    FLOW_NEXT,
    FLOW_BRANCH,       // on a condition code
    FLOW_SHORT_BRANCH, // has no long form
    FLOW_JUMP,
    FLOW_INDIRECT_JUMP,
    FLOW_CALL,
    FLOW_STOP,
    FLOW_FIXED, // works only where it stands
} Flow;

// The instructions that addresses are followed through.
typedef enum {
    FORM_OTHER,
    FORM_LOAD,
    FORM_STORE, // of `source` or `constant`
    FORM_COPY,  // from `source`
    FORM_CONSTANT,
    FORM_ADDRESS,
    FORM_ADD_CONSTANT,
    FORM_ADD,
    FORM_SELECT, // a conditional move
    FORM_PUSH,
    FORM_POP,
    FORM_PADDING,
    FORM_PRIVILEGED, // no program would hold it, so this is probably data
} Form;

typedef struct {
    int64_t displacement; // the whole address, if the base is the program counter
    int8_t base;
    int8_t index;
    uint8_t scale;
    bool is_thread_local;
} Operand;

typedef struct {
    uint32_t address;
    uint32_t target; // of a direct jump or call; otherwise 0
    Operand memory;
    int64_t constant;
    uint16_t written; // a bit for each register
    uint8_t length;
    uint8_t flow;
    uint8_t form;
    uint8_t condition;
    uint8_t relative_at; // where its displacement from the program counter lies, or 0
    int8_t destination;
    int8_t source;
    uint8_t touch;
    uint8_t size; // of the access; 0 if it makes none
    bool is_locked;
    bool enters_kernel;
    bool is_opaque; // which bytes it touches cannot be told from its operand

    // What the passes find out.
    bool is_shared; // its access could touch memory that another thread does
    bool is_target; // of a direct jump
    bool is_entry;  // control may come to it in the original code
    bool is_live;   // it runs in the original code
    bool is_typed;  // as an ordinary, non-atomic object
    bool has_source;
    uint8_t traits;
    uint32_t copy; // its place in the copy, or 0
} Instruction;

// False if the bytes are no instruction.
bool instruction_decode(Instruction *instruction, const uint8_t *bytes, size_t size,
                        uint32_t address);

static inline bool instruction_falls_through(const Instruction *instruction) {
    return instruction->flow != FLOW_JUMP && instruction->flow != FLOW_INDIRECT_JUMP &&
           instruction->flow != FLOW_STOP;
}

static inline bool instruction_writes(const Instruction *instruction, int number) {
    return number >= 0 && (instruction->written >> number & 1);
}

static inline bool instruction_has_probe(const Instruction *instruction) {
    return instruction->is_shared && !instruction->is_opaque;
}
