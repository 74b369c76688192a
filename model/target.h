// The I2C target that every part has: an address, a register pointer and a selected page.
#ifndef MODEL_TARGET_H
#define MODEL_TARGET_H

#include "model/registers.h"

typedef struct {
    uint8_t page;
    uint8_t pointer;       // survives a STOP [pointer-kept]
    bool awaiting_pointer; // the next byte written is a register address
    bool overrun;          // a burst has left the map, and stays out of it [past-the-end]
} target_t;

// What became of a byte. The chip acknowledges all of these alike.
typedef enum {
    ACCESS_NONE,       // no chip took it
    ACCESS_POINTER,    // it was a register address
    ACCESS_STORED,     //
    ACCESS_READ,       //
    ACCESS_RESET,      // it reset the chip
    ACCESS_NO_LED,     // a PWM or mode register in a gap of the part's layout
    ACCESS_LOCKED,     // FDh without FEh = C5h, or E1h-E3h without TEST_PT
    ACCESS_READ_ONLY,  // a write to a read-only or reserved register
    ACCESS_WRITE_ONLY, // a read of a write-only register
    ACCESS_UNMAPPED,   // no register there, or a reserved page
    ACCESS_RUNNING     // a 3731 frame read outside software shutdown
} outcome_kind_t;

typedef struct {
    outcome_kind_t outcome;
    register_role_t role;
    uint8_t page; // as selected when the byte came
    uint8_t reg;
    uint8_t value;    // written, or answered
    uint8_t previous; // ACCESS_STORED: what the register held
} access_t;

#endif
