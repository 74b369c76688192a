// The safety checks that run before `play` or `verify` writes to a real bus. The EEPROMs in memory
// modules and monitors use the same addresses as some of the LED drivers, and a stray write could
// ruin them.
#ifndef FRONTENDS_HARDWARE_GUARD_H
#define FRONTENDS_HARDWARE_GUARD_H

#include "frontends/hardware/adapter.h"
#include "frontends/hardware/commands/device_options.h"
#include "sim/board.h"

// Prints the adapter's name and the chips. It then checks that each chip is present, is not in use
// by a kernel driver, and does not answer like a memory. The user is asked before the first write.
// If the checks pass, a chip that has a lock is left with page 0 selected, as at power-on.
bool guard_bus(adapter_t *adapter, const board_t *board, const device_options_t *options,
               problem_t *problem);

#endif
