// How long a processor's firmware runs, and what is said when it ends.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_RUN_H
#define FRONTENDS_FIRMWARE_PROCESSOR_RUN_H

#include "frontends/firmware/harness.h"

// --at, or for ever with a window, or else a default.
uint64_t run_limit_ns(const options_t *options);

typedef struct {
    uint64_t time_ns;  // the processor's
    bool halted;       // it stopped by itself, and not by crashing
    const char *crash; // null, or the cause: "it met an invalid instruction"
    uint32_t address;  // of the code that crashed
    const char *bus;   // as the datasheet calls it: "TWI"
    const char *hint;  // null, or why the firmware may have sent nothing, as a clause
} run_end_t;

// Brings the board up to the run's end, says what there is to say, and returns the exit status.
int run_finish(harness_t *harness, const options_t *options, const run_end_t *end);

#endif
