// The board behind the QMK and Arduino shims. A driver's calls name no board, so the shims, unlike
// the library, have one for the whole program.
#ifndef IS31SIM_SHIM_H
#define IS31SIM_SHIM_H

#include <is31sim.h>

#ifdef __cplusplus
extern "C" {
#endif

// Call it before the driver. It takes over the board's interrupt handler, and allows interrupts.
// Attaching a second board also unwires and resets every pin.
void is31sim_shim_attach(is31sim_board *board);
is31sim_board *is31sim_shim_board(void);

// Freeing the shims' board also detaches it, so that a program can still use Serial afterwards.
void is31sim_shim_free(is31sim_board *board);
#define is31sim_free(board) is31sim_shim_free(board)

// Wires one of the firmware's pins, by its own number, to a chip or to IS31SIM_ALL_CHIPS. A wired
// SDB is low until the firmware raises it. There is room for 64 wires.
typedef enum { IS31SIM_WIRE_SDB, IS31SIM_WIRE_IICRST, IS31SIM_WIRE_INTB } is31sim_wire;
is31sim_status is31sim_shim_wire(uint32_t pin, is31sim_wire wire, uint8_t address);

// Has `end` called once time reaches `ns`, for firmware that never returns. It should exit.
void is31sim_shim_stop_at(uint64_t ns, void (*end)(void));

// ---- What the shims are made of, and what another framework's would be.

// Reading a pin or the time takes a microsecond, so that a busy-wait gets somewhere.
void is31sim_shim_wait(uint64_t ns);
uint64_t is31sim_shim_read_time(void);

// A pin that was never written or set up reads high, unless INTB pulls it low. Writing such a pin
// makes it an output. Writing an input sets its pull-up, and one with none keeps its last level.
bool is31sim_shim_read_pin(uint32_t pin);
void is31sim_shim_write_pin(uint32_t pin, bool level);
void is31sim_shim_set_direction(uint32_t pin, bool output);

// An edge that comes while the handler is null is kept for the next one. A handler for the low
// level runs again in each call to the shims, for as long as that lasts.
void is31sim_shim_on_edge(uint32_t pin, void (*handler)(void), bool falling, bool rising);
void is31sim_shim_on_low(uint32_t pin, void (*handler)(void));
void is31sim_shim_allow_interrupts(bool allowed);

// Bit 7 allows interrupts, as in an AVR's SREG, which firmware may save and put back.
extern volatile uint8_t is31sim_shim_sreg;

#ifdef __cplusplus
}
#endif

#endif
