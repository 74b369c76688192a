// The opcodes in this file are from the AVR Instruction Set Manual.
#include "frontends/firmware/avr/faults.h"

#include <stddef.h>

#include "frontends/firmware/avr/instruction.h"

#define WILD_READ "it read outside its RAM"
#define WILD_WRITE "it wrote outside its RAM"

typedef enum {
    RISK_NONE,
    RISK_INVALID,
    RISK_LOAD,
    RISK_STORE,
    RISK_POP,
    RISK_PUSH,
    RISK_RETURN,
    RISK_CALL
} risk_t;

// Returns `risk` for an instruction that needs RAMPZ or EIND, the registers that extend Z. Only a
// processor with a large flash has those registers, and on any other the instruction is invalid.
static risk_t risk_if_extended(avr_io_addr_t extension, risk_t risk) {
    return extension != 0 ? risk : RISK_INVALID;
}

// Classifies the opcodes from 9000h to 93FFh, which are loads, stores, PUSH and POP.
static risk_t risk_of_transfer(unsigned opcode, const avr_t *avr) {
    const bool stores = opcode & OPCODE_STORE_BIT;
    switch (opcode & 0x0F) {
    case 0x3:
    case 0x8:
    case 0xB:
        return RISK_INVALID;
    case 0x4: // LPM. As stores, codes 4 to 7 exist only on the XMEGA.
    case 0x5:
        return stores ? RISK_INVALID : RISK_NONE;
    case 0x6: // ELPM
    case 0x7:
        return stores ? RISK_INVALID : risk_if_extended(avr->rampz, RISK_NONE);
    case 0xF:
        return stores ? RISK_PUSH : RISK_POP;
    default:
        return stores ? RISK_STORE : RISK_LOAD;
    }
}

static risk_t risk_without_operands(unsigned opcode, const avr_t *avr) {
    switch (opcode) {
    case 0x9409: // IJMP
    case 0x9588: // SLEEP
    case 0x9598: // BREAK
    case 0x95A8: // WDR
    case 0x95C8: // LPM
    case 0x95E8: // SPM
        return RISK_NONE;
    case 0x9508: // RET
    case 0x9518: // RETI
        return RISK_RETURN;
    case 0x9509: // ICALL
        return RISK_CALL;
    case 0x9419: // EIJMP
        return risk_if_extended(avr->eind, RISK_NONE);
    case 0x9519: // EICALL
        return risk_if_extended(avr->eind, RISK_CALL);
    case 0x95D8: // ELPM
        return risk_if_extended(avr->rampz, RISK_NONE);
    default: // The only other valid opcodes in this group are BSET and BCLR.
        return (opcode & 0xFF0F) == 0x9408 ? RISK_NONE : RISK_INVALID;
    }
}

static risk_t risk_of(unsigned opcode, const avr_t *avr) {
    if ((opcode & 0xD000) == 0x8000) { // LDD and STD
        return opcode & OPCODE_STORE_BIT ? RISK_STORE : RISK_LOAD;
    }
    if ((opcode & 0xFC00) == 0x9000) {
        return risk_of_transfer(opcode, avr);
    }
    if ((opcode & 0xFE0E) == 0x9408) {
        return risk_without_operands(opcode, avr);
    }
    if ((opcode & 0xFE0E) == 0x940E || (opcode & 0xF000) == 0xD000) { // CALL and RCALL
        return RISK_CALL;
    }
    const bool is_reserved = (opcode >= 0x0001 && opcode <= 0x00FF) ||
                             (opcode & 0xFE0F) == 0x9404 ||
                             (opcode & 0xFE0F) == 0x940B; // DES, which only the XMEGA has
    return is_reserved ? RISK_INVALID : RISK_NONE;
}

void fault_table_fill(fault_table_t *table, const avr_t *avr) {
    for (unsigned opcode = 0; opcode <= UINT16_MAX; opcode++) {
        table->risks[opcode] = (uint8_t)risk_of(opcode, avr);
    }
}

// Returns whether a stack access would go past the end of the RAM. `first` and `last` are the
// offsets of its first and last byte from the stack pointer.
static bool leaves_ram(const avr_t *avr, int first, int last) {
    const int pointer = avr->data[R_SPL] | avr->data[R_SPH] << 8;
    return (uint16_t)(pointer + first) > avr->ramend || (uint16_t)(pointer + last) > avr->ramend;
}

const char *fault_of_instruction(const fault_table_t *table, const avr_t *avr) {
    const risk_t risk = table->risks[avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8];
    if (risk == RISK_NONE || avr->state != cpu_Running) {
        return NULL;
    }
    switch (risk) {
    case RISK_LOAD:
        return instruction_address(avr) > avr->ramend ? WILD_READ : NULL;
    case RISK_STORE:
        return instruction_address(avr) > avr->ramend ? WILD_WRITE : NULL;
    case RISK_POP:
        return leaves_ram(avr, 1, 1) ? WILD_READ : NULL;
    case RISK_PUSH:
        return leaves_ram(avr, 0, 0) ? WILD_WRITE : NULL;
    case RISK_RETURN:
        return leaves_ram(avr, 1, avr->address_size) ? WILD_READ : NULL;
    case RISK_CALL:
        return leaves_ram(avr, 1 - avr->address_size, 0) ? WILD_WRITE : NULL;
    default:
        return "it executed an invalid instruction";
    }
}

const char *fault_of_interrupt(const avr_t *avr) {
    return leaves_ram(avr, 1, avr->address_size) ? WILD_WRITE : NULL;
}
