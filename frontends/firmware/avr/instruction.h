// Decodes the AVR instruction that is about to run. The opcodes are from the AVR Instruction Set
// Manual.
#ifndef FRONTENDS_FIRMWARE_AVR_INSTRUCTION_H
#define FRONTENDS_FIRMWARE_AVR_INSTRUCTION_H

#include <sim_avr.h>
#include <stdbool.h>

// This opcode bit is set in each kind of store and in PUSH, and clear in the matching load and in
// POP.
enum { OPCODE_STORE_BIT = 0x0200 };

// All these functions examine the instruction at the program counter.

bool instruction_jumps_to_itself(const avr_t *avr);

// Returns whether the instruction is a conditional branch or skip.
bool instruction_is_conditional(const avr_t *avr);

// Returns the data address that a load or a store accesses (LD, LDD, LDS, ST, STD or STS). Returns
// 0 for any other instruction.
uint16_t instruction_address(const avr_t *avr);

// Returns the data address that the instruction reads, including an I/O register's. Returns 0 if it
// reads none. Reads from the stack do not count.
uint16_t instruction_read_address(const avr_t *avr);

// Returns the bits that the instruction really writes as ones, when simavr writes `value` to a
// register. On a real AVR, SBI and CBI touch only one bit. simavr writes the other bits back too,
// which would wrongly toggle pins and clear flags.
uint8_t instruction_written_ones(const avr_t *avr, uint8_t value);

#endif
