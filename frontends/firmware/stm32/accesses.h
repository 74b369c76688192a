// Routes the core's reads and writes to the peripherals, and keeps a summary of them. stall.c uses
// the summary to work out what stuck firmware is waiting for, and identify.c uses it to recognise
// the STM32 series.
#ifndef FRONTENDS_FIRMWARE_STM32_ACCESSES_H
#define FRONTENDS_FIRMWARE_STM32_ACCESSES_H

#include "frontends/firmware/stm32/mcu.h"

// A run of consecutive accesses to one register, or to any registers of one peripheral that is not
// simulated.
typedef struct {
    uint32_t address;      // The address accessed, or 0 if there has been no access yet.
    uint32_t code_address; // The start of the basic block that made the latest access.
    uint64_t first_ns, last_ns, reads;
} access_run_t;

// Tracks how the firmware polls the I2C peripherals: the reads that it has made in quick succession
// since the last bus step (a START, a byte or a STOP).
typedef struct {
    access_run_t run;
    uint64_t bus_steps; // The bus's step count when this run of reads began.
    // How often other peripherals were accessed during this run of reads. Background activity, such
    // as timers and USB, is not counted.
    uint64_t other_accesses;
    // The longest earlier run of reads that ended because the bus made progress.
    uint64_t longest_wait_ns;
} bus_polling_t;

// Two reads that are further apart than this are not counted as part of the same wait.
#define LONGEST_POLLING_GAP_NS (20 * NS_PER_MS)

// The summary of the firmware's accesses so far. Initialise it to zero.
typedef struct {
    // The latest run of accesses. It ignores background activity, such as timers and USB, which
    // continues even while the firmware is stuck.
    access_run_t foreground;
    bus_polling_t bus_polling;
    // The first address accessed at which this STM32 has no peripheral, or 0 if there was none.
    uint32_t first_reserved;
    // Whether the firmware has accessed a GPIO port, and whether that port's clock was enabled at
    // the first access.
    bool used_gpio, gpio_had_clock;
} accesses_t;

// Read or write an address on behalf of the code at `code_address`. Both functions also handle
// bit-band alias addresses. An address with nothing behind it reads as zero.
uint32_t access_read(accesses_t *accesses, stm32_mcu_t *mcu, uint32_t code_address,
                     uint32_t address, unsigned size);
void access_write(accesses_t *accesses, stm32_mcu_t *mcu, uint32_t code_address, uint32_t address,
                  unsigned size, uint32_t value);

// Returns the time until which reading `address` keeps returning the same value and has no side
// effects. This holds only if nothing is written and no peripheral wakes in the meantime.
uint64_t access_steady_until(stm32_mcu_t *mcu, uint32_t address);

// Returns whether accesses_repeat can update the summary for skipped iterations of a loop. `before`
// is a copy of the summary from the start of the last iteration. It cannot if the firmware moved on
// to another register or began a new wait for the bus in that iteration, because later iterations
// would extend that run of accesses instead of starting another.
bool accesses_can_repeat(const accesses_t *accesses, const accesses_t *before);

// Updates the summary for skipped iterations of a loop, as if each of them had made the same reads
// as the last iteration that ran. `before` is a copy of the summary from the start of that one.
void accesses_repeat(accesses_t *accesses, const accesses_t *before, uint64_t iterations,
                     uint64_t skipped_ns);

#endif
