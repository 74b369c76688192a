// The state of a chip's I2C interface, which is its selected page and its register pointer, and the
// record of what one byte did to the chip.
#ifndef MODEL_TARGET_H
#define MODEL_TARGET_H

#include "model/registers.h"

typedef struct {
    uint8_t page;
    // The register that the next byte accesses. A STOP does not reset it [pointer-kept].
    uint8_t pointer;
    bool awaiting_pointer; // True if the next byte written is a register address.
    // True once a burst has reached an address with no register. The rest of the burst is then
    // dropped [past-the-end].
    bool overrun;
} target_t;

// What a chip did with one data byte. A chip acknowledges a written byte even if it then ignores
// it.
typedef enum {
    ACCESS_NONE,    // No chip received the byte.
    ACCESS_POINTER, // The byte set the register pointer.
    ACCESS_STORED,  // The byte was written to a register.
    ACCESS_READ,    // The byte was read from a register.
    ACCESS_RESET,   // The access reset the chip.
    ACCESS_NO_LED,  // The write went to a PWM or mode register of a column that this part lacks.
    // The write was ignored, because it went to FDh while that was locked, or to E1h-E3h while
    // TEST_PT was clear.
    ACCESS_LOCKED,
    ACCESS_READ_ONLY,  // The write was ignored, because the register is read-only or reserved.
    ACCESS_WRITE_ONLY, // The read returned 00h, because the register is write-only.
    ACCESS_UNMAPPED,   // There is no register at that address, or the page is reserved.
    // The read returned 00h, because a 3731's frames can be read only in software shutdown.
    ACCESS_RUNNING
} outcome_kind_t;

// Tells whether a chip took the byte as data for a register, and not as a register address. That
// includes data which the chip then ignored.
static inline bool is_register_access(outcome_kind_t outcome) {
    return outcome > ACCESS_POINTER;
}

typedef struct {
    outcome_kind_t outcome;
    register_role_t role;
    uint8_t page; // The page that was selected when the byte arrived.
    uint8_t reg;
    uint8_t value;    // The byte that was written, or that the chip returned.
    uint8_t previous; // For ACCESS_STORED, the register's value before the write.
} access_t;

#endif
