// Connects the QMK and Arduino shims to a simulated board. The shims are headers that let firmware
// compile for the host. Calls such as i2c_transmit have no board parameter, so the shims, unlike
// libis31sim, keep one board for the whole program.
#ifndef IS31SIM_SHIM_H
#define IS31SIM_SHIM_H

#include <is31sim.h>

#ifdef __cplusplus
extern "C" {
#endif

// Makes `board` the shims' board. Call this before running any firmware code. It replaces the
// board's interrupt callback, and enables interrupts. Attaching a second board also disconnects and
// resets every pin.
void is31sim_shim_attach(is31sim_board *board);
is31sim_board *is31sim_shim_board(void);

// Frees a board, detaching it first if it is the shims' board, so that the program can still use
// Serial afterwards. The macro makes is31sim_free do the same.
void is31sim_shim_free(is31sim_board *board);
#define is31sim_free(board) is31sim_shim_free(board)

typedef enum { IS31SIM_WIRE_SDB, IS31SIM_WIRE_IICRST, IS31SIM_WIRE_INTB } is31sim_wire;
// Connects one of the firmware's pins, by the firmware's number for it, to SDB, IICRST or INTB of
// the chip at `address`, or of IS31SIM_ALL_CHIPS. A connected SDB is low until the firmware drives
// it high. Up to 64 connections can be made.
is31sim_status is31sim_shim_wire(uint32_t pin, is31sim_wire wire, uint8_t address);

// Arranges for `end` to be called when simulated time reaches `ns`. Use this to stop firmware that
// never returns. `end` should exit the program.
void is31sim_shim_stop_at(uint64_t ns, void (*end)(void));

// ---- The building blocks of the shims. You can use them to write a shim for another framework.

// Advance and read simulated time. Reading the time or a pin takes 1 us, so that a busy-wait loop
// eventually ends.
void is31sim_shim_wait(uint64_t ns);
uint64_t is31sim_shim_read_time(void);

// Read, write and configure a pin. A pin that has never been written or configured reads high,
// unless INTB pulls it low, and writing to it makes it an output. Writing to an input turns its
// pull-up on or off. An input with no pull-up keeps its last level.
bool is31sim_shim_read_pin(uint32_t pin);
void is31sim_shim_write_pin(uint32_t pin, bool level);
void is31sim_shim_set_direction(uint32_t pin, bool output);

// Attach an interrupt handler to a pin. An edge that arrives while the handler is null is
// remembered, and runs the next handler that is attached. A low-level handler runs again during
// every call to the shims, for as long as the pin stays low.
void is31sim_shim_on_edge(uint32_t pin, void (*handler)(void), bool falling, bool rising);
void is31sim_shim_on_low(uint32_t pin, void (*handler)(void));
void is31sim_shim_allow_interrupts(bool allowed);

// The shims' version of the AVR's SREG, which firmware may save and restore. Bit 7 enables
// interrupts.
extern volatile uint8_t is31sim_shim_sreg;

#ifdef __cplusplus
}
#endif

#endif
