// Recognises the few Thumb instructions that we have to handle ourselves, because Unicorn either
// does not implement them or runs them without notifying us.
#ifndef FRONTENDS_FIRMWARE_STM32_INSTRUCTIONS_H
#define FRONTENDS_FIRMWARE_STM32_INSTRUCTIONS_H

#include "frontends/firmware/stm32/memory.h"

typedef enum {
    INSTRUCTION_OTHER,
    INSTRUCTION_BRANCH_TO_SELF,
    INSTRUCTION_SEV,
    INSTRUCTION_WFE,
    INSTRUCTION_YIELD,
    INSTRUCTION_FLOAT,
    INSTRUCTION_UDF,   // The instruction that is deliberately undefined on every core.
    INSTRUCTION_ERASED // FFFFh, which is what erased flash contains.
} instruction_t;

instruction_t instruction_at(const memory_t *memory, uint32_t address);

// The instructions of interest in one basic block (a straight run of code).
typedef struct {
    bool has_sev, has_float;
    uint32_t float_address; // The address of the first floating-point instruction.
    instruction_t last;
} block_contents_t;

block_contents_t instructions_in_block(const memory_t *memory, uint32_t address, uint32_t size);

#endif
