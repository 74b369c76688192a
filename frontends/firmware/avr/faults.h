// Detects invalid instructions, and accesses outside the RAM. We check these ourselves because
// simavr reports them only in its log, and because its versions differ: some stop, some wrap the
// address around, and some carry on.
#ifndef FRONTENDS_FIRMWARE_AVR_FAULTS_H
#define FRONTENDS_FIRMWARE_AVR_FAULTS_H

#include <sim_avr.h>

// The kind of fault that each opcode can cause. The table is filled in once, because it is
// consulted for every instruction.
typedef struct {
    uint8_t risks[UINT16_MAX + 1];
} fault_table_t;

void fault_table_fill(fault_table_t *table, const avr_t *avr);

// The next two functions return null if there is no fault. Otherwise they return a clause about the
// firmware, such as "it read outside its RAM".

// Checks the instruction that is about to run.
const char *fault_of_instruction(const fault_table_t *table, const avr_t *avr);

// Checks the return address that an interrupt has just pushed onto the stack.
const char *fault_of_interrupt(const avr_t *avr);

#endif
