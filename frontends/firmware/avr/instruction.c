#include "frontends/firmware/avr/instruction.h"

enum { IO_BASE = 0x20, RJMP_TO_ITSELF = 0xCFFF };
enum { CBI = 0x98, SBIC, SBI, SBIS }; // the high bytes of these opcodes

static unsigned word_at(const uint8_t *memory, uint32_t address) {
    return memory[address] | (unsigned)memory[address + 1] << 8;
}

static unsigned opcode_of(const avr_t *avr) {
    return word_at(avr->flash, avr->pc);
}

static bool tests_io_bit(unsigned opcode) {
    return opcode >> 8 == SBIC || opcode >> 8 == SBIS;
}

bool instruction_jumps_to_itself(const avr_t *avr) {
    return opcode_of(avr) == RJMP_TO_ITSELF;
}

bool instruction_is_conditional(const avr_t *avr) {
    const unsigned opcode = opcode_of(avr);
    return (opcode & 0xF800) == 0xF000 || // BRBS and BRBC
           (opcode & 0xFC00) == 0xFC00 || // SBRC and SBRS
           (opcode & 0xFC00) == 0x1000 || // CPSE
           tests_io_bit(opcode);
}

// Returns the address that LDS, STS, LD or ST accesses. `mode` is the opcode's low four bits. It
// selects either an address that follows the opcode, or the pointer X, Y or Z, which some modes
// decrement first.
static unsigned pointed_address(const avr_t *avr, unsigned mode) {
    static const uint8_t POINTERS[16] = {[0x1] = R_ZL, [0x2] = R_ZL, [0x9] = R_YL, [0xA] = R_YL,
                                         [0xC] = R_XL, [0xD] = R_XL, [0xE] = R_XL};
    if (mode == 0) {
        return word_at(avr->flash, avr->pc + 2);
    }
    const bool decrements_first = (mode & 3) == 2;
    return POINTERS[mode] != 0 ? word_at(avr->data, POINTERS[mode]) - decrements_first : 0;
}

uint16_t instruction_address(const avr_t *avr) {
    const unsigned opcode = opcode_of(avr);
    unsigned address = 0;
    if ((opcode & 0xD000) == 0x8000) { // LDD and STD
        address = word_at(avr->data, opcode & 8 ? R_YL : R_ZL) +
                  ((opcode >> 8 & 0x20) | (opcode >> 7 & 0x18) | (opcode & 7));
    } else if ((opcode & 0xFC00) == 0x9000) {
        address = pointed_address(avr, opcode & 0x0F);
    }
    return (uint16_t)address;
}

uint16_t instruction_read_address(const avr_t *avr) {
    const unsigned opcode = opcode_of(avr);
    if ((opcode & 0xF800) == 0xB000) { // IN
        return (uint16_t)(IO_BASE + ((opcode >> 5 & 0x30) | (opcode & 0x0F)));
    }
    if (tests_io_bit(opcode)) {
        return (uint16_t)(IO_BASE + (opcode >> 3 & 0x1F));
    }
    return opcode & OPCODE_STORE_BIT ? 0 : instruction_address(avr);
}

uint8_t instruction_written_ones(const avr_t *avr, uint8_t value) {
    const unsigned opcode = opcode_of(avr);
    return opcode >> 8 == SBI ? (uint8_t)(1U << (opcode & 7)) : opcode >> 8 == CBI ? 0 : value;
}
