// The I2C master of firmware in the loop. Unlike a script, it hears the answers: a byte that is not
// acknowledged ends the transfer.
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "sim/sim.h"

// It starts zeroed, but for `clock.hz`.
typedef struct {
    bit_clock_t clock;
    uint32_t transfers; // stands in for the events' line
    bool in_transfer;
    uint32_t until_fault, faults; // so many bytes pass, and then so many are refused
} bus_t;

typedef struct {
    uint8_t address;
    bool read;
    size_t length;
    const uint8_t *out; // for a write
    uint8_t *in;        // for a read
} bus_message_t;

typedef enum { BUS_DONE, BUS_ADDRESS_REFUSED, BUS_DATA_REFUSED } bus_result_t;

// Sends one message, from now on. Unless `stop`, or it is refused, the next follows a repeated
// START.
bus_result_t bus_send(bus_t *bus, sim_t *sim, const bus_message_t *message, bool stop);

#endif
