// Decides how long firmware runs on a simulated processor, and reports how the run ended. Both the
// AVR and the STM32 use it.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_RUN_H
#define FRONTENDS_FIRMWARE_PROCESSOR_RUN_H

#include "frontends/firmware/harness.h"

// Returns the time at which the run ends. That is the time of --at if there is one. Otherwise a run
// with a window has no practical limit, and any other run lasts 10 s.
uint64_t run_limit_ns(const harness_options_t *options);

typedef struct {
    uint64_t time_ns;  // the processor's time when it stopped
    bool halted;       // the firmware stopped before the time limit
    const char *crash; // null, or the cause of a crash, such as "it read outside its RAM"
    uint32_t address;  // the address of the instruction that crashed
    const char *bus;   // the datasheet's name for the I2C controller, such as "TWI"
    const char *hint;  // null, or a clause that suggests why the firmware sent nothing
} run_end_t;

// Advances the board to the end of the run, and returns the exit status. It reports a crash, the
// default time limit, or firmware that never used the bus.
int run_finish(harness_t *harness, const harness_options_t *options, const run_end_t *end);

#endif
