// The I2C bus as firmware in the loop drives it. Unlike a script, firmware hears the answers.
//
// An emulated controller calls bus_start, bus_write, bus_read and bus_stop as its bits go out, and
// gives the times. Code that has a whole message calls bus_send, which works them out.
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "sim/sim.h"

typedef enum {
    BUS_IDLE,
    BUS_STARTED, // the next byte written is an address
    BUS_WRITING,
    BUS_READING,
    BUS_READ_ENDED // the master refused a byte, so the target has let go of SDA
} bus_phase_t;

// It starts zeroed. Only bus_send needs a speed.
typedef struct {
    bit_clock_t clock;
    uint32_t period_ns; // of SCL, as the controller is set, for the timing rule; 0 if unknown
    bus_phase_t phase;
    uint64_t start_ns;            // of the last START
    bool addressed;               // an address has gone out since the last STOP
    uint32_t transfers;           // stands in for the events' line
    uint32_t until_fault, faults; // so many bytes pass, and then so many are refused
} bus_t;

static inline void bus_set_speed(bus_t *bus, uint64_t hz) {
    bus->clock = (bit_clock_t){.hz = hz};
    bus->period_ns = (uint32_t)(NS_PER_S / hz);
}

// ---- A byte at a time. The time of a byte is that of its ninth clock, when it takes effect. A
// time that has passed counts as now. A call that does not fit the phase, such as a write with no
// START or in a read message, reaches no chip.

// A START, or a repeated one. The chips hear of it with the address that follows.
void bus_start(bus_t *bus, const sim_t *sim, uint64_t time_ns);

// The first byte after a START is the address, with its read bit. Returns the acknowledge. After a
// refusal the transfer stays open, as on a wire, until the caller ends it.
bool bus_write(bus_t *bus, sim_t *sim, uint64_t time_ns, uint8_t value);

// `ack` is the master's answer, false for the last byte. Gives FFh if no chip sends.
uint8_t bus_read(bus_t *bus, sim_t *sim, uint64_t time_ns, bool ack);

// It does nothing on an idle bus, so a controller may call it whenever it is reset.
void bus_stop(bus_t *bus, sim_t *sim, uint64_t time_ns);

// ---- A message at a time.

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
