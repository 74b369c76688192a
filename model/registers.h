// The shape of a family's register table. The engine, `decode`, the register views and the
// diagnosis all read that one table.
#ifndef MODEL_REGISTERS_H
#define MODEL_REGISTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { REG_COMMAND = 0xFD };                 // selects the page
enum { FIRST_COMMON = 0xF0 };                // registers from here up are the same on every page
enum { REG_LOCK = 0xFE, UNLOCK_KEY = 0xC5 }; // where there is a lock, this opens FDh for one write
enum { MAX_PAGES = 12, PAGE_BYTES = 256, MAX_FIELDS = 5 };

// Tells whether writing this value to this register is a step of selecting a page on some part:
// either the unlock, or the selection itself.
static inline bool is_paging_write(unsigned reg, unsigned value) {
    return reg == REG_LOCK ? value == UNLOCK_KEY : reg == REG_COMMAND && value < MAX_PAGES;
}

typedef enum { WRITE_ONLY, READ_ONLY, READ_WRITE } register_access_t;

// What a register is for, as far as code outside its family needs to know.
typedef enum {
    ROLE_NONE, // there is no register
    ROLE_SETTING,
    ROLE_CLOCK,    // a setting that can start, stop or change the chip's clock
    ROLE_PAGE,     //
    ROLE_LOCK,     //
    ROLE_RESET,    //
    ROLE_ID,       // it tells which part this is
    ROLE_STATUS,   // the chip fills it in
    ROLE_RESERVED, // its value means nothing
    ROLE_TEST,     // only a part with a test mode has it

    // Blocks with a bit for each LED.
    ROLE_ON_OFF,
    ROLE_BLINK,
    ROLE_OPEN,
    ROLE_SHORT,
    ROLE_OPEN_OR_SHORT, // the results of whichever test ran last

    // Blocks with a byte for each LED.
    ROLE_PWM,
    ROLE_SCALING, // its share of the full current; a row's LEDs may have one byte between them
    ROLE_EFFECT,
    ROLE_COUNT
} register_role_t;

static inline bool role_is_for_leds(register_role_t role) {
    return role >= ROLE_ON_OFF;
}

// Whether an LED is dark while its bits in such a block are 0.
static inline bool role_sets_brightness(register_role_t role) {
    return role == ROLE_ON_OFF || role == ROLE_PWM || role == ROLE_SCALING;
}

static inline unsigned role_leds_per_register(register_role_t role) {
    return role >= ROLE_PWM ? 1 : 8;
}

// How a field's code becomes a number of time units.
typedef enum {
    CODING_PLAIN,           // it is no time
    CODING_DOUBLING,        // 1, 2, 4, ...
    CODING_DOUBLING_FROM_0, // 0, 1, 2, 4, ...
    CODING_MULTIPLE,        // 0, 1, 2, 3, ...
    CODING_MULTIPLE_OR_MOST // the same, but 0 stands for one more than the highest code
} coding_t;

typedef struct {
    const char *name;
    uint8_t high_bit, low_bit;
    coding_t coding;
    uint32_t unit_us; // 0: the auto breath unit of the present PWM rate
} field_t;

// A stretch of a block that does not run straight through the LEDs. It covers some columns of each
// row in turn, and begins each row in a new register.
typedef struct {
    uint8_t first, last; // registers
    uint16_t first_led;
    uint8_t columns; // of each row
    uint8_t stride;  // from an LED to the same one of the next row
    bool shared;     // those columns have a single register
} led_span_t;

// One register, or a block of them.
typedef struct {
    uint8_t first, last;
    register_access_t access;
    uint8_t initial; // at power-on, and after a reset
    register_role_t role;
    const char *name;
    field_t fields[MAX_FIELDS];
    const led_span_t *spans; // that make up a block, in order; null if it runs straight through
} register_spec_t;

typedef struct {
    const char *name;                 // null: the page is reserved
    const register_spec_t *registers; // a row with no name ends them
    bool random;                      // it is RAM, which holds noise at power-on
} page_spec_t;

typedef struct {
    page_spec_t pages[MAX_PAGES];
    const register_spec_t *common; // from FIRST_COMMON up
} register_map_t;

// Null where the map has nothing. Every byte on the bus comes through here.
static inline const register_spec_t *register_find(const register_map_t *map, uint8_t page,
                                                   uint8_t reg) {
    const register_spec_t *row = reg >= FIRST_COMMON ? map->common
                                 : page < MAX_PAGES  ? map->pages[page].registers
                                                     : NULL; // [reserved-page]
    for (; row != NULL && row->name != NULL; row++) {
        if (reg >= row->first && reg <= row->last) {
            return row;
        }
    }
    return NULL;
}

// The first and the last LED that a register of a block covers. They are of one row.
unsigned register_first_led(const register_spec_t *block, uint8_t reg);
unsigned register_last_led(const register_spec_t *block, uint8_t reg);

// Whether several LEDs have one byte between them.
static inline bool register_is_shared(const register_spec_t *block) {
    return block->spans != NULL && block->spans->shared;
}

// In a block with a byte for each LED: how many registers from this one on belong to successive
// LEDs of one row. A row has so many columns.
unsigned register_run(const register_spec_t *block, uint8_t reg, unsigned columns);

static inline unsigned field_code(const field_t *field, uint8_t value) {
    return (value & ((2U << field->high_bit) - 1)) >> field->low_bit;
}

// Some bits of one register. A mask of 0 means that there is no such thing.
typedef struct {
    uint8_t page, reg, mask;
} register_bits_t;

#endif
