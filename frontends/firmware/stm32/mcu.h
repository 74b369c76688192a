// An STM32 microcontroller apart from its core: time, memory, interrupts, pins and peripherals.
//
// A peripheral consists of an array of registers and a behaviour, which is a table of callbacks. It
// runs only when the firmware accesses it, or at a time for which it has asked to be woken. So time
// can jump from one of those moments to the next.
#ifndef FRONTENDS_FIRMWARE_STM32_MCU_H
#define FRONTENDS_FIRMWARE_STM32_MCU_H

#include "frontends/firmware/stm32/clocks.h"
#include "frontends/firmware/stm32/memory.h"
#include "frontends/firmware/stm32/nvic.h"
#include "frontends/firmware/stm32/wiring.h"

typedef struct mcu stm32_mcu_t;
typedef struct peripheral stm32_peripheral_t;

// The role of a peripheral, for code that has to find it or treat it specially.
typedef enum {
    PURPOSE_OTHER,
    // Timers, the NVIC, USB and the like, which firmware keeps using even while it is stuck.
    PURPOSE_BACKGROUND,
    PURPOSE_RCC,
    PURPOSE_GPIO,
    PURPOSE_I2C,
    PURPOSE_DMA,
    PURPOSE_FLASH,
    PURPOSE_EXTI,
    PURPOSE_SYSCFG,
    PURPOSE_COUNT
} purpose_t;

// The callbacks and properties of one kind of peripheral. Any callback may be null. `reg` is a
// register's index: its byte offset divided by 4.
struct behaviour {
    purpose_t purpose;
    size_t state_size;
    // Constant data that distinguishes behaviours which share the same callbacks.
    const void *variant;
    bool survives_reset;
    bool obeys_reset_bit; // The peripheral is reset by its reset bit in the RCC.
    // The peripheral counts clock ticks, so it is woken whenever a clock changes rate.
    bool counts_clock_ticks;
    // Called on a reset, after the registers and the state have been cleared.
    void (*reset)(stm32_peripheral_t *self);
    uint32_t (*read)(stm32_peripheral_t *self, unsigned reg);
    void (*write)(stm32_peripheral_t *self, unsigned reg, uint32_t value);
    void (*wake)(stm32_peripheral_t *self);
    void (*end_run)(stm32_peripheral_t *self);

    // Returns the time until which reading a register keeps returning the same value and has no
    // side effects, provided that nothing is written and no peripheral wakes. A loop that polls the
    // register can be skipped up to that time. If this callback is null, such a loop is never
    // skipped if the peripheral has a `read` callback, and the register sets no limit if it has
    // none.
    uint64_t (*steady_until)(stm32_peripheral_t *self, unsigned reg);
};

typedef enum { DMA_TRANSMIT, DMA_RECEIVE, DMA_DIRECTIONS } dma_direction_t;

struct peripheral {
    stm32_mcu_t *mcu;
    const peripheral_spec_t *spec;
    const behaviour_t *behaviour; // Never null, even if the peripheral is not simulated.
    uint32_t *regs;
    void *state;
    uint64_t wake_ns;
    // One bit for each of the peripheral's interrupt outputs, set while that output is asserted.
    uint8_t irqs_asserted;
    bool wants_dma[DMA_DIRECTIONS];
    // For each direction, the items left in the DMA channel that last served this peripheral.
    uint32_t dma_items_left[DMA_DIRECTIONS];
};

typedef struct {
    pin_levels_t driven;
    // Pins with a pull-down or in analogue mode, which read low unless something drives them.
    pin_set_t pulled_down;
    pin_set_t pulled_up;
    // The pins that are high, and those that rose or fell in the last update.
    pin_set_t high, rose, fell;
} pads_t;

// The single I2C bus, to which all the I2C peripherals are connected. A bus step is a START, a byte
// or a STOP.
typedef struct {
    stm32_peripheral_t *owner; // The I2C peripheral that has a transfer open, or null.
    uint64_t steps, last_step_ns;
    uint64_t longest_pause_ns; // The longest pause so far between two steps of the same transfer.
    uint8_t address;           // The I2C address of the latest message.
    bool address_was_nacked;   // The address of the latest message was not acknowledged.
} i2c_bus_t;

// Settings that reveal which clock rates the firmware expects, from which crystal.c guesses the
// crystal. Each field is 0 until the firmware makes that setting.
typedef struct {
    uint64_t systick_cycles; // The length of SysTick's period, in core cycles.
    // The APB1 frequency that the firmware has written to the older I2C peripheral's CR2.
    unsigned apb1_mhz;
    bool uses_usb, uses_i2c;
} clock_clues_t;

enum { MAX_PERIPHERALS = 80, LOOKUP_SLOTS = 256 };

// A fixed-point time is a number of nanoseconds with this many fractional bits.
enum { FRACTION_BITS = 16 };

struct mcu {
    uint64_t now_ns;
    uint64_t ns_fraction; // The fractional part of the current time.
    uint64_t cycle_time;  // The period of the core's clock, as a fixed-point time.
    // From this time on, the core must check the peripherals and interrupts before it runs more
    // code.
    uint64_t attention_ns;
    const model_t *model;
    uint32_t crystal_hz;  // The crystal's frequency, or 0 if it is not known.
    uint32_t image_start; // The address of the vector table after a reset.
    // The connections to the board. Null in a trial run, which has no board and only serves to
    // identify the STM32 series or the crystal's frequency.
    stm32_wiring_t *wiring;
    bool reset_requested;
    // The firmware has switched the core to the crystal, whose frequency is not known yet.
    bool needs_crystal_guess;
    bool code_has_changed; // Code that has already run has since been overwritten in memory.
    bool fpu_is_on;
    uint64_t resets; // The number of software resets that the firmware has requested.
    memory_t memory;
    nvic_t nvic;
    clocks_t clocks;
    pads_t pads;
    i2c_bus_t bus;
    clock_clues_t clues;

    size_t peripheral_count, waking_count;
    stm32_peripheral_t peripherals[MAX_PERIPHERALS];
    // Every peripheral that has ever asked to be woken.
    stm32_peripheral_t *waking[MAX_PERIPHERALS];
    // The first peripheral with each purpose. The I2C peripherals are adjacent in `peripherals`,
    // and so are the DMA controllers.
    stm32_peripheral_t *first_of[PURPOSE_COUNT];
    stm32_peripheral_t *last_found[LOOKUP_SLOTS];
};

// Creates a microcontroller with the image in its flash, which must be large enough. Returns null
// if the host is out of memory.
stm32_mcu_t *mcu_open(const model_t *model, const image_t *image, uint32_t crystal_hz,
                      stm32_wiring_t *wiring);
void mcu_close(stm32_mcu_t *mcu);

// Resets the peripherals and the NVIC. The contents of memory and the current time are kept.
void mcu_reset(stm32_mcu_t *mcu);

// Returns whether an I2C peripheral has a transfer open that cannot continue until the firmware
// does something.
static inline bool mcu_holds_bus(const stm32_mcu_t *mcu) {
    return mcu->bus.owner != NULL && mcu->bus.owner->wake_ns == NEVER;
}

// Lets the I2C peripherals finish what they can without the core, as real ones do after the core
// has halted.
void mcu_finish_transfer(stm32_mcu_t *mcu, uint64_t until_ns);

// Tells the peripherals that the run has ended, so that they print any buffered output.
void mcu_end_run(stm32_mcu_t *mcu);

// Returns the peripheral at `address`, or null if there is none.
stm32_peripheral_t *mcu_find(stm32_mcu_t *mcu, uint32_t address);

// Read or write a peripheral's register. `size` is 1, 2 or 4 bytes.
uint32_t peripheral_read(stm32_peripheral_t *peripheral, uint32_t address, unsigned size);
void peripheral_write(stm32_peripheral_t *peripheral, uint32_t address, unsigned size,
                      uint32_t value);

// Wakes every peripheral whose wake-up time has come. Returns the next wake-up time, or NEVER.
uint64_t mcu_wake_peripherals(stm32_mcu_t *mcu);

// Recomputes the levels of all pins. Call this after a GPIO port or the board has changed.
void mcu_update_pads(stm32_mcu_t *mcu);

// ---- Helpers for implementing peripherals

static inline bool has_any(uint32_t value, uint32_t bits) {
    return (value & bits) != 0;
}

static inline uint32_t field_of(uint32_t value, unsigned first_bit, unsigned width) {
    return value >> first_bit & ((UINT32_C(1) << width) - 1);
}

static inline void put_bits(uint32_t *value, uint32_t bits, bool set) {
    *value = set ? *value | bits : *value & ~bits;
}

// Returns which bus the peripheral is on: 0 for APB1, or 1 for APB2.
static inline unsigned apb_of(const stm32_peripheral_t *self) {
    return self->spec->base >= 0x40010000;
}

// Resets one peripheral.
void peripheral_reset(stm32_peripheral_t *self);

// A `steady_until` callback for a peripheral whose reads do not depend on the time and have no side
// effects.
uint64_t always_steady(stm32_peripheral_t *self, unsigned reg);

// Schedules a call to the peripheral's `wake` callback, replacing any earlier request. NEVER
// cancels the request.
void peripheral_wake_at(stm32_peripheral_t *self, uint64_t time_ns);

void peripheral_set_irq(stm32_peripheral_t *self, unsigned output, bool high);
void peripheral_want_dma(stm32_peripheral_t *self, dma_direction_t direction, bool wanted);

// Makes the core check the peripherals and the NVIC before it runs any more code.
static inline void mcu_request_attention(stm32_mcu_t *mcu) {
    mcu->attention_ns = 0;
}

// Advances the current time by `span`, which is a fixed-point time.
static inline void mcu_pass_time(stm32_mcu_t *mcu, uint64_t span) {
    const uint64_t sum = mcu->ns_fraction + span;
    mcu->now_ns += sum >> FRACTION_BITS;
    mcu->ns_fraction = sum & ((1U << FRACTION_BITS) - 1);
}

// Call this whenever memory changes. If the change overwrites code that has run, the core discards
// Unicorn's stale translation of it.
static inline void mcu_note_change(stm32_mcu_t *mcu, uint32_t address, uint32_t size) {
    if (memory_note_change(&mcu->memory, address, size)) {
        mcu->code_has_changed = true;
        mcu_request_attention(mcu);
    }
}

// Stores a value in RAM. Returns false, and stores nothing, if any of the bytes is outside the RAM.
static inline bool mcu_store(stm32_mcu_t *mcu, uint32_t address, unsigned size, uint64_t value) {
    const region_t *regions = mcu->memory.regions;
    uint8_t *bytes = memory_to_write(&mcu->memory, address, size);
    if (bytes == NULL) {
        return false;
    }
    store_little_endian(bytes, size, value);
    if (regions[REGION_RAM].has_code || regions[REGION_SECOND_RAM].has_code) {
        mcu_note_change(mcu, address, size);
    }
    return true;
}

#endif
