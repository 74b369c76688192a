// All of an STM32 but its core: time, memory, interrupts, pins and the peripherals' registers.
//
// A peripheral is an array of registers and a behaviour. It does nothing between accesses unless it
// has asked to be woken, so time can jump from one such moment to the next.
#ifndef FRONTENDS_FIRMWARE_STM32_MCU_H
#define FRONTENDS_FIRMWARE_STM32_MCU_H

#include "frontends/firmware/stm32/clocks.h"
#include "frontends/firmware/stm32/memory.h"
#include "frontends/firmware/stm32/nvic.h"
#include "frontends/firmware/stm32/wiring.h"

typedef struct mcu mcu_t;
typedef struct peripheral peripheral_t;

// What a peripheral is for, where something outside it needs to know.
typedef enum {
    PURPOSE_OTHER,
    PURPOSE_BACKGROUND, // firmware goes on using it while it is stuck: timers, interrupts and USB
    PURPOSE_RCC,
    PURPOSE_GPIO,
    PURPOSE_I2C,
    PURPOSE_DMA,
    PURPOSE_FLASH,
    PURPOSE_EXTI,
    PURPOSE_SYSCFG,
    PURPOSE_COUNT
} purpose_t;

// Any function may be null. A register is named by its index, which is its offset over 4.
struct behaviour {
    purpose_t purpose;
    size_t state_size;
    const void *variant; // what tells this behaviour from others with the same functions
    bool survives_reset;
    bool obeys_reset_bit;              // of the RCC
    bool counts_per_clock;             // and so is woken when a clock changes its rate
    void (*reset)(peripheral_t *self); // after its registers and state have been zeroed
    uint32_t (*read)(peripheral_t *self, unsigned reg);
    void (*write)(peripheral_t *self, unsigned reg, uint32_t value);
    void (*wake)(peripheral_t *self);
    void (*end_run)(peripheral_t *self);

    // Until when reads of a register give what a read gives now, and change nothing, provided that
    // nothing is written and no peripheral wakes. Without this function, only a peripheral that has
    // no `read` is taken to be steady.
    uint64_t (*steady_until)(peripheral_t *self, unsigned reg);
};

typedef enum { DMA_TRANSMIT, DMA_RECEIVE, DMA_DIRECTIONS } dma_direction_t;

struct peripheral {
    mcu_t *mcu;
    const block_t *block;
    const behaviour_t *behaviour; // never null
    uint32_t *regs;
    void *state;
    uint64_t wake_ns;
    uint8_t lines_high; // a bit for each of its block's interrupt lines
    bool wants_dma[DMA_DIRECTIONS];
    uint32_t dma_items_left[DMA_DIRECTIONS]; // of the channel that last served it
};

typedef struct {
    pin_levels_t driven;
    pin_set_t pulled_down; // or analogue, and so read as low unless something drives it
    pin_set_t pulled_up;
    pin_set_t high, rose, fell; // the edges are those of the last update
} pads_t;

// The one bus that all I2C blocks are joined to. A step is a START, a byte or a STOP.
typedef struct {
    peripheral_t *owner; // the block that is in a transfer
    uint64_t steps, last_step_ns;
    uint64_t longest_pause_ns; // between two steps of one transfer
    uint8_t address;           // of the last message
    bool was_refused;          // that address
} i2c_bus_t;

// What the firmware's settings show of the clocks that it expects. Each is 0 until it is set.
typedef struct {
    uint64_t systick_cycles; // of the core, in one period of SysTick
    unsigned apb1_mhz;       // as the older I2C block is told it
    bool uses_usb, uses_i2c;
} clock_clues_t;

enum { MAX_PERIPHERALS = 80, LOOKUP_SLOTS = 256 };

// A time in fixed point is in nanoseconds, with this many bits after the point.
enum { FRACTION_BITS = 16 };

struct mcu {
    uint64_t now_ns;
    uint64_t ns_fraction;  // the bits of the time after the point
    uint64_t cycle_time;   // of the core's clock, in fixed point
    uint64_t attention_ns; // from then on a peripheral or an interrupt may need the core's care
    const model_t *model;
    uint32_t crystal_hz;  // 0: unknown
    uint32_t image_start; // where the vectors are at a reset
    wiring_t *wiring;     // null in a trial, where no board is joined to it
    bool reset_wanted;
    bool crystal_wanted;   // the core has begun to run from a crystal that is unknown
    bool code_has_changed; // in memory, after it has run
    bool fpu_is_on;
    uint64_t resets; // that the firmware has asked for
    memory_t memory;
    nvic_t nvic;
    clocks_t clocks;
    pads_t pads;
    i2c_bus_t bus;
    clock_clues_t clues;

    size_t peripheral_count, waking_count;
    peripheral_t peripherals[MAX_PERIPHERALS];
    peripheral_t *waking[MAX_PERIPHERALS]; // all that have ever asked to be woken
    peripheral_t *first_of[PURPOSE_COUNT]; // those of one purpose stand next to each other
    peripheral_t *last_found[LOOKUP_SLOTS];
};

// The image must fit the model's flash. Null if the host has no memory left.
mcu_t *mcu_open(const model_t *model, const image_t *image, uint32_t crystal_hz, wiring_t *wiring);
void mcu_close(mcu_t *mcu);

// Memory and time go on.
void mcu_reset(mcu_t *mcu);

// Whether an I2C block is in a transfer that cannot go on without the firmware.
static inline bool mcu_holds_bus(const mcu_t *mcu) {
    return mcu->bus.owner != NULL && mcu->bus.owner->wake_ns == NEVER;
}

// Lets the I2C blocks do what they can without the core, as they do after it has halted.
void mcu_finish_transfer(mcu_t *mcu, uint64_t until_ns);

// Has the peripherals print what they still hold.
void mcu_end_run(mcu_t *mcu);

// Null where there is no peripheral.
peripheral_t *mcu_find(mcu_t *mcu, uint32_t address);

// `size` is 1, 2 or 4.
uint32_t peripheral_read(peripheral_t *peripheral, uint32_t address, unsigned size);
void peripheral_write(peripheral_t *peripheral, uint32_t address, unsigned size, uint32_t value);

// Wakes the peripherals whose time has come, and gives the time of the next.
uint64_t mcu_wake_peripherals(mcu_t *mcu);

// Works out the pins' levels again, after a port or the board has changed.
void mcu_update_pads(mcu_t *mcu);

// ---- For peripherals.

static inline bool has_any(uint32_t value, uint32_t bits) {
    return (value & bits) != 0;
}

static inline uint32_t field_of(uint32_t value, unsigned first_bit, unsigned width) {
    return value >> first_bit & ((UINT32_C(1) << width) - 1);
}

static inline void put_bits(uint32_t *value, uint32_t bits, bool set) {
    *value = set ? *value | bits : *value & ~bits;
}

// Which APB it is on: 0 or 1.
static inline unsigned apb_of(const peripheral_t *self) {
    return self->block->base >= 0x40010000;
}

// Puts it into its state after a reset.
void peripheral_reset(peripheral_t *self);

// The `steady_until` of a peripheral whose reads do not depend on the time, and change nothing.
uint64_t always_steady(peripheral_t *self, unsigned reg);

// This replaces any earlier wish, and NEVER withdraws it.
void peripheral_wake_at(peripheral_t *self, uint64_t time_ns);

void peripheral_set_line(peripheral_t *self, unsigned line, bool high);
void peripheral_want_dma(peripheral_t *self, dma_direction_t direction, bool wanted);

// Has the core look at the NVIC before it runs more code.
static inline void mcu_call_attention(mcu_t *mcu) {
    mcu->attention_ns = 0;
}

// The span is in fixed point.
static inline void mcu_pass_time(mcu_t *mcu, uint64_t span) {
    const uint64_t sum = mcu->ns_fraction + span;
    mcu->now_ns += sum >> FRACTION_BITS;
    mcu->ns_fraction = sum & ((1U << FRACTION_BITS) - 1);
}

// Call it for each change of memory, so that code which is changed runs as it now is.
static inline void mcu_note_change(mcu_t *mcu, uint32_t address, uint32_t size) {
    if (memory_note_change(&mcu->memory, address, size)) {
        mcu->code_has_changed = true;
        mcu_call_attention(mcu);
    }
}

// False, with nothing stored, unless all the bytes lie in RAM.
static inline bool mcu_store(mcu_t *mcu, uint32_t address, unsigned size, uint64_t value) {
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
