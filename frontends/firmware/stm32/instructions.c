// The instruction encodings are from the ARMv7-M Architecture Reference Manual, A5 and A6.
#include "frontends/firmware/stm32/instructions.h"
#include "base/arrays.h"

static uint32_t halfword_at(const memory_t *memory, uint32_t address) {
    const uint8_t *bytes = memory_to_read(memory, without_flash_alias(address), 2);
    return bytes != NULL ? load_little_endian(bytes, 2) : 0;
}

static uint32_t size_at(const memory_t *memory, uint32_t address) {
    enum { FIRST_WIDE_HALFWORD = 0xE800 };
    return halfword_at(memory, address) >= FIRST_WIDE_HALFWORD ? 4 : 2;
}

instruction_t instruction_at(const memory_t *memory, uint32_t address) {
    // Each mask and pattern has the instruction's first halfword in its upper 16 bits.
    static const struct {
        uint32_t mask, pattern;
        instruction_t instruction;
    } ENCODINGS[] = {{0xFFFF0000, 0xE7FE0000, INSTRUCTION_BRANCH_TO_SELF},
                     {0xFFFF0000, 0xBF400000, INSTRUCTION_SEV},
                     {0xFFFFFFFF, 0xF3AF8004, INSTRUCTION_SEV},
                     {0xFFFF0000, 0xBF200000, INSTRUCTION_WFE},
                     {0xFFFFFFFF, 0xF3AF8002, INSTRUCTION_WFE},
                     {0xFFFF0000, 0xBF100000, INSTRUCTION_YIELD},
                     {0xFFFFFFFF, 0xF3AF8001, INSTRUCTION_YIELD},
                     {0xFF000000, 0xDE000000, INSTRUCTION_UDF},
                     {0xFFFF0000, 0xFFFF0000, INSTRUCTION_ERASED},
                     {0xFC000E00, 0xEC000A00, INSTRUCTION_FLOAT}};
    const uint32_t bits = halfword_at(memory, address) << 16 | halfword_at(memory, address + 2);
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        if ((bits & ENCODINGS[i].mask) == ENCODINGS[i].pattern) {
            return ENCODINGS[i].instruction;
        }
    }
    return INSTRUCTION_OTHER;
}

block_contents_t instructions_in_block(const memory_t *memory, uint32_t address, uint32_t size) {
    block_contents_t contents = {0};
    for (uint32_t at = address; at < address + size; at += size_at(memory, at)) {
        contents.last = instruction_at(memory, at);
        contents.has_sev = contents.has_sev || contents.last == INSTRUCTION_SEV;
        if (contents.last == INSTRUCTION_FLOAT && !contents.has_float) {
            contents.has_float = true;
            contents.float_address = at;
        }
    }
    return contents;
}
