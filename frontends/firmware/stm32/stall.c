#include "frontends/firmware/stm32/stall.h"

#include <inttypes.h>

// Firmware counts as polling a register if it has read it at least MIN_POLLS times in a row, and
// the last read was within RECENT_NS.
enum { MIN_POLLS = 50 };
#define RECENT_NS (100 * NS_PER_MS)

// The shortest wait that counts as a stuck bus. SMBus uses the same timeout for a clock that is
// held low, and ST's HAL for a busy bus.
#define BUS_TIMEOUT_NS (25 * NS_PER_MS)

// Returns whether a wait for the bus is too long to be normal. It must be over twice as long as any
// wait that ended earlier, because the firmware may just be pausing between two pictures.
static bool is_too_long(uint64_t wait_ns, uint64_t longest_earlier_ns) {
    return wait_ns >= BUS_TIMEOUT_NS && wait_ns > 2 * longest_earlier_ns;
}

// Returns whether the firmware is doing almost nothing but poll the I2C peripheral. A main loop
// that checks the bus among other things does not count. A few other accesses are allowed, because
// another task may blink a pin while this one is stuck.
static bool only_polls_bus(const bus_polling_t *polling, const stm32_mcu_t *mcu) {
    const access_run_t *run = &polling->run;
    return polling->bus_steps == mcu->bus.steps &&
           run->reads >= MIN_POLLS * (polling->other_accesses + 1) &&
           mcu->now_ns - run->last_ns <= LONGEST_POLLING_GAP_NS;
}

static stall_t find_bus_stall(const bus_polling_t *polling, stm32_mcu_t *mcu) {
    const i2c_bus_t *bus = &mcu->bus;
    const access_run_t *run = &polling->run;
    const bool is_polling = only_polls_bus(polling, mcu);
    const bool holds_bus =
        mcu_holds_bus(mcu) && is_too_long(mcu->now_ns - bus->last_step_ns, bus->longest_pause_ns);
    if (!holds_bus &&
        !(is_polling && is_too_long(mcu->now_ns - run->first_ns, polling->longest_wait_ns))) {
        return (stall_t){0};
    }
    const uint64_t since_ns = holds_bus ? bus->last_step_ns : run->first_ns;
    stall_t stall = {.length_ns = mcu->now_ns - since_ns, .is_polling = is_polling, .on_bus = true};
    char nack_text[64] = "";
    char reading[96] = "";
    if (bus->address_was_nacked) {
        snprintf(nack_text, sizeof nack_text, ", after nothing acknowledged address 0x%02X",
                 bus->address);
    }
    if (is_polling) {
        snprintf(reading, sizeof reading,
                 ": the code at 0x%08" PRIX32 " keeps reading %s at 0x%08" PRIX32,
                 run->code_address, mcu_find(mcu, run->address)->spec->name, run->address);
    }
    snprintf(stall.clause, sizeof stall.clause,
             "it has been stuck on the I2C bus since %.6f s%s%s%s", (double)since_ns / NS_PER_S,
             holds_bus ? ", in a transfer that it has not ended" : "", nack_text, reading);
    return stall;
}

static stall_t find_other_stall(const access_run_t *last, stm32_mcu_t *mcu) {
    const stm32_peripheral_t *peripheral = mcu_find(mcu, last->address);
    stall_t stall = {.is_polling =
                         last->reads >= MIN_POLLS && mcu->now_ns - last->last_ns < RECENT_NS,
                     .on_unsimulated = peripheral == NULL || peripheral->spec->behaviour == NULL};
    if (last->address == 0 || (!stall.is_polling && !stall.on_unsimulated)) {
        return (stall_t){0};
    }
    if (peripheral == NULL) {
        snprintf(stall.subject, sizeof stall.subject, "an address at which an %s has no peripheral",
                 mcu->model->name);
    } else {
        snprintf(stall.subject, sizeof stall.subject, "%s%s", peripheral->spec->name,
                 stall.on_unsimulated ? ", which is not simulated" : "");
    }
    const uint64_t since_ns = stall.is_polling ? last->first_ns : last->last_ns;
    stall.length_ns = mcu->now_ns - since_ns;
    snprintf(
        stall.clause, sizeof stall.clause,
        stall.is_polling
            ? "it has been waiting since %.6f s for %s: the code at 0x%08" PRIX32
              " keeps reading 0x%08" PRIX32
            : "it has not used a pin or a bus since %.6f s, so it may be waiting for %s: its last "
              "access, from the code at 0x%08" PRIX32 ", was to 0x%08" PRIX32,
        (double)since_ns / NS_PER_S, stall.subject, last->code_address, last->address);
    return stall;
}

stall_t stall_find(const accesses_t *accesses, stm32_mcu_t *mcu) {
    const stall_t other = find_other_stall(&accesses->foreground, mcu);
    if (other.on_unsimulated && other.is_polling) {
        return other;
    }
    const stall_t on_bus = find_bus_stall(&accesses->bus_polling, mcu);
    return on_bus.on_bus ? on_bus : other;
}
