// The types in which each family describes its registers. A family has one register table, which
// the chip model, the `decode` command, the register views and the diagnosis all use.
#ifndef MODEL_REGISTERS_H
#define MODEL_REGISTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { REG_COMMAND = 0xFD };  // The command register. Writing a number to it selects that page.
enum { FIRST_COMMON = 0xF0 }; // The registers from this address up are shared by all pages.
// On a part with a lock, writing C5h to FEh unlocks FDh for one write.
enum { REG_LOCK = 0xFE, UNLOCK_KEY = 0xC5 };
enum { MAX_PAGES = 12, PAGE_BYTES = 256, MAX_FIELDS = 5 };

// Tells whether writing this value to this register is a step of selecting a page on some part:
// either the unlock, or the selection itself.
static inline bool is_paging_write(unsigned reg, unsigned value) {
    return reg == REG_LOCK ? value == UNLOCK_KEY : reg == REG_COMMAND && value < MAX_PAGES;
}

typedef enum { WRITE_ONLY, READ_ONLY, READ_WRITE } register_access_t;

// The purpose of a register, in as much detail as code outside its family needs.
typedef enum {
    ROLE_NONE, // There is no register at this address.
    ROLE_SETTING,
    ROLE_CLOCK,    // A setting that can start, stop or change the chip's clock.
    ROLE_PAGE,     // The command register, which selects the page.
    ROLE_LOCK,     // The lock that protects the command register.
    ROLE_RESET,    // A register that resets the chip when it is accessed.
    ROLE_ID,       // A register that identifies the chip.
    ROLE_STATUS,   // A register in which the chip reports its state.
    ROLE_RESERVED, // A register whose value has no meaning.
    ROLE_TEST,     // A register that exists only on a part with a test mode.

    // The following roles are blocks of registers with one bit per LED.
    ROLE_ON_OFF,
    ROLE_BLINK,
    ROLE_OPEN,
    ROLE_SHORT,
    // The results of the latest detection, whether it looked for opens or for shorts.
    ROLE_OPEN_OR_SHORT,

    // The following roles are blocks of registers with one byte per LED.
    ROLE_PWM,
    ROLE_SCALING, // Scales an LED's current. On some parts, all the LEDs of a row share one byte.
    ROLE_EFFECT,
    ROLE_COUNT
} register_role_t;

static inline bool role_is_for_leds(register_role_t role) {
    return role >= ROLE_ON_OFF;
}

// Tells whether an LED is always dark while its bit or byte with this role is 0.
static inline bool role_sets_brightness(register_role_t role) {
    return role == ROLE_ON_OFF || role == ROLE_PWM || role == ROLE_SCALING;
}

static inline bool role_has_byte_per_led(register_role_t role) {
    return role >= ROLE_PWM;
}

static inline unsigned role_leds_per_register(register_role_t role) {
    return role_has_byte_per_led(role) ? 1 : 8;
}

// How a field that holds a time encodes it, as a multiple of the field's unit.
typedef enum {
    CODING_PLAIN,           // The field is not a time.
    CODING_DOUBLING,        // Codes 0, 1, 2, 3 mean 1, 2, 4, 8 units, and so on.
    CODING_DOUBLING_FROM_0, // Codes 0, 1, 2, 3 mean 0, 1, 2, 4 units, and so on.
    CODING_MULTIPLE,        // The code is the number of units.
    // The code is the number of units, except that 0 means one more than the highest code: for
    // example, 64 units in a field of 6 bits.
    CODING_MULTIPLE_OR_MOST
} coding_t;

// The location of some bits within one register. A mask of 0 means that the chip has no such bits.
typedef struct {
    uint8_t page, reg, mask;
} register_bits_t;

// The figure that a field's code stands for. It replaces the # in the field's meanings.
typedef enum {
    QUANTITY_CODE,      // The code itself.
    QUANTITY_TIME,      // The time that the field's coding and unit give.
    QUANTITY_CURRENT,   // The highest output current at this global current.
    QUANTITY_PULL_UP,   // The resistor in the part's table of pull-ups.
    QUANTITY_PULL_DOWN, // The resistor in the part's table of pull-downs.
    // A number of loops, of which this field holds the bits above the lowest eight, or the lowest
    // eight. The whole number chooses the meaning, and not this field's code.
    QUANTITY_LOOPS_HIGH,
    QUANTITY_LOOPS_LOW
} field_quantity_t;

struct chip;

typedef struct {
    const char *name;
    uint8_t high_bit, low_bit;
    coding_t coding;
    // The unit of a time. 0 means the shortest auto breath time at the current PWM rate.
    uint32_t unit_us;

    // What each code means, from code 0 up. The last entry also stands for every higher code. A
    // null entry is a code that the datasheet does not allow.
    const char *const *meanings;
    uint8_t meaning_count;
    field_quantity_t quantity;
    register_bits_t other_half; // Where the rest of a number of loops is.
    bool selects_rate;          // True if a part with only one PWM rate lacks this field.
    // Tells whether the datasheet allows a code. It is null if `meanings` alone says so.
    bool (*allows)(const struct chip *chip, unsigned code);
} field_t;

// A span is a range of per-LED registers, in a block whose registers are not simply in the order of
// the LEDs' numbers. It covers the same columns of each row in turn, and each row begins in a new
// register. For example, one span of the 3741A holds CS31-CS39 of SW1, then CS31-CS39 of SW2, and
// so on.
typedef struct {
    uint8_t first, last; // The addresses of the span's first and last registers.
    uint16_t first_led;
    uint8_t columns; // The number of columns that the span covers in each row.
    // The difference between the numbers of two LEDs in the same column of adjacent rows.
    uint8_t stride;
    bool shared; // True if all those columns of a row share a single register.
} led_span_t;

// An entry of a register table. It describes one register, or a block of per-LED registers.
typedef struct {
    uint8_t first, last;
    register_access_t access;
    uint8_t initial; // The value at power-on and after a reset.
    register_role_t role;
    const char *name;
    field_t fields[MAX_FIELDS];
    // Says which LEDs the block's registers belong to, as a list of register ranges in address
    // order. It is null if the registers are simply in the order of the LEDs' numbers.
    const led_span_t *spans;
} register_spec_t;

typedef struct {
    const char *name; // The page's purpose, or null if the page is reserved.
    // The page's registers. An entry with a null name ends the list.
    const register_spec_t *registers;
    bool random; // True if the page is RAM whose contents are random at power-on.
} page_spec_t;

typedef struct {
    page_spec_t pages[MAX_PAGES];
    const register_spec_t *common; // The registers from FIRST_COMMON up, which all pages share.
} register_map_t;

// Returns the table entry for an address, or null if there is no register there. This is inline
// because it runs for every byte on the bus.
static inline const register_spec_t *register_find(const register_map_t *map, uint8_t page,
                                                   uint8_t reg) {
    const register_spec_t *row = NULL; // A reserved page has no registers [reserved-page].
    if (reg >= FIRST_COMMON) {
        row = map->common;
    } else if (page < MAX_PAGES) {
        row = map->pages[page].registers;
    }
    for (; row != NULL && row->name != NULL; row++) {
        if (reg >= row->first && reg <= row->last) {
            return row;
        }
    }
    return NULL;
}

// Return the first and the last LED that one register of a block covers. Both are in the same row.
unsigned register_first_led(const register_spec_t *block, uint8_t reg);
unsigned register_last_led(const register_spec_t *block, uint8_t reg);

// Tells whether several LEDs share each byte of this block.
static inline bool register_is_shared(const register_spec_t *block) {
    return block->spans != NULL && block->spans->shared;
}

// Returns how many registers, starting at `reg`, belong to consecutive LEDs of one row. The block
// must have one byte per LED. `columns` is the number of columns in a row.
unsigned register_run(const register_spec_t *block, uint8_t reg, unsigned columns);

static inline unsigned field_code(const field_t *field, uint8_t value) {
    return (value & ((2U << field->high_bit) - 1)) >> field->low_bit;
}

static inline uint8_t field_mask(const field_t *field) {
    return (uint8_t)(field_code(field, UINT8_MAX) << field->low_bit);
}

#endif
