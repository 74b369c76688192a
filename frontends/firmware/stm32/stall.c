#include "frontends/firmware/stm32/stall.h"

#include <inttypes.h>

// Firmware that has read one register so often, and this lately, is polling it.
enum { LEAST_POLLS = 50 };
#define LATELY_NS (100 * NS_PER_MS)

stall_t stall_find(const accesses_t *accesses, mcu_t *mcu) {
    const access_run_t *last = &accesses->foreground;
    const peripheral_t *peripheral = mcu_find(mcu, last->address);
    stall_t stall = {.is_polling =
                         last->reads >= LEAST_POLLS && mcu->now_ns - last->last_ns < LATELY_NS,
                     .on_missing_part = peripheral == NULL || peripheral->block->behaviour == NULL};
    if (last->address == 0 || (!stall.is_polling && !stall.on_missing_part)) {
        return (stall_t){0};
    }
    char what[64];
    if (peripheral == NULL) {
        snprintf(what, sizeof what, "an address at which an %s has nothing", mcu->model->name);
    } else {
        snprintf(what, sizeof what, "%s%s", peripheral->block->name,
                 stall.on_missing_part ? ", which is not simulated" : "");
    }
    const uint64_t since_ns = stall.is_polling ? last->first_ns : last->last_ns;
    stall.length_ns = mcu->now_ns - since_ns;
    snprintf(stall.clause, sizeof stall.clause,
             stall.is_polling
                 ? "it has been waiting since %.6f s on %s: the code at 0x%08" PRIX32
                   " keeps reading 0x%08" PRIX32
                 : "it has used no pin and no bus since %.6f s, so it may be waiting on %s: the "
                   "code at 0x%08" PRIX32 " last used 0x%08" PRIX32,
             (double)since_ns / NS_PER_S, what, last->code_address, last->address);
    return stall;
}
