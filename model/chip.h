// One LED driver, of any part, as seen from its pins.
//
//               +-------------+
//   SCL, SDA -->|             |--> the matrix: rows and columns, as model/matrix.h names them
//        SDB -->|   chip_t    |--> INTB
//     IICRST -->|             |<-- IN (3731)
//               +-------------+
//
// A chip is a plain value, with no pointers, so a copy is a snapshot. It knows ticks of its PWM
// clock, not seconds: the caller owns the clock, and so also the SYNC line.
//
// chip_tick is the specification. chip_advance leaves the very same bytes, in a time that hardly
// depends on the number of ticks.
//
// Known gaps: the trim registers of test mode are stored and change nothing, there is no thermal
// shutdown, and the 3731's AGC has no attack or release time. The SNLED27351, which is modelled
// from drivers, has more: see its engine.h. Each choice made where the datasheets are silent is
// marked like [this], and argued in docs/assumptions.md.
#ifndef MODEL_CHIP_H
#define MODEL_CHIP_H

#include "model/family.h"
#include "model/is31fl3731/state.h"
#include "model/is31fl3733/state.h"
#include "model/is31fl3741a/state.h"

// The registers that are the same on every page are kept in this one.
enum { COMMON_PAGE = 0 };

struct chip {
    part_id_t part;
    uint8_t address;
    bool sdb, iicrst;
    int16_t audio_mv; // the IN pin, about its bias
    bool selected;    // it acknowledged the address of the message under way
    target_t target;
    union {
        is31fl3733_t is31fl3733;
        is31fl3731_t is31fl3731;
        is31fl3741a_t is31fl3741a;
    };
    uint8_t open_leds[MAX_LEDS / 8], shorted_leds[MAX_LEDS / 8]; // the board's faults
    uint8_t registers[MAX_PAGES][PAGE_BYTES];
    scan_t scan;
};

static inline const part_t *chip_part(const chip_t *chip) {
    return part_get(chip->part);
}

static inline const family_t *chip_family(const chip_t *chip) {
    return chip_part(chip)->family;
}

// Just powered on, with SDB high. `seed` fills the 3731's frame RAM with noise; 0 clears it.
void chip_init(chip_t *chip, part_id_t part, uint8_t address, uint32_t seed);

// Loses all state but what lies outside it: pins, faults, and the meters of its light.
void chip_power_cycle(chip_t *chip, uint32_t seed);

// The bus. chip_start takes the byte after a START, and says whether it is acknowledged. A chip
// acknowledges every byte of its messages; ACCESS_NONE means that the message is not its own.
bool chip_start(chip_t *chip, uint8_t address_byte);
access_t chip_write(chip_t *chip, uint8_t value);
access_t chip_read(chip_t *chip);

// As chip_write, for the path of every bus byte: to return a struct that was just written a field
// at a time stalls the processor.
void chip_write_into(chip_t *chip, uint8_t value, access_t *access);
void chip_stop(chip_t *chip);

void chip_set_sdb(chip_t *chip, bool level);
void chip_set_iicrst(chip_t *chip, bool level);        // if it has that pin
void chip_set_audio(chip_t *chip, int16_t millivolts); // likewise
void chip_set_fault(chip_t *chip, unsigned led, bool open, bool shorted);

pins_t chip_tick(chip_t *chip);
void chip_advance(chip_t *chip, uint64_t ticks);

// The same for a long time whose light nobody will ask for: the meters need not count it. A 3731
// that fades and blinks may take months to repeat its light, but its timers each repeat within a
// minute.
void chip_skip(chip_t *chip, uint64_t ticks);

// INTB cannot change by itself before this many ticks have run. NEVER if nothing is due.
uint64_t chip_ticks_to_event(const chip_t *chip);

static inline bool chip_has_intb(const chip_t *chip) {
    return chip_family(chip)->intb != NULL;
}

bool chip_intb(const chip_t *chip);  // high, where there is no such pin
bool chip_ssd(const chip_t *chip);   // the SSD bit: false in software shutdown
bool chip_awake(const chip_t *chip); // in neither shutdown; else ticks do nothing [shutdown-stops]
const rate_t *chip_rate(const chip_t *chip);
sync_role_t chip_sync_role(const chip_t *chip);
scan_setup_t chip_scan_setup(const chip_t *chip);
bool chip_is_animated(const chip_t *chip); // its light would go on changing by itself, if awake
bool chip_listens(const chip_t *chip);     // its IN pin has a say in the light

// Every picture that the chip, if awake, may show with no more input. Returns their count.
unsigned chip_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);

// Each LED's share of the current that the gain sets, in 256ths. False, with nothing filled in,
// where every LED gets all of it.
bool chip_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]);

unsigned chip_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]);

// Any register, write-only ones too, with no side effect. False, and 0, where there is none.
// The page makes no difference from F0h up.
bool chip_peek(const chip_t *chip, uint8_t page, uint8_t reg, uint8_t *value);

// Where the bit or byte of an LED that is now in use lies; with a mask of 0 if there is none.
register_bits_t chip_led_bits(const chip_t *chip, unsigned led, register_role_t role);

// Those bits, where they stand in their register.
static inline uint8_t chip_bits(const chip_t *chip, register_bits_t bits) {
    return chip->registers[bits.page][bits.reg] & bits.mask;
}

// Null where this part has no register.
static inline const register_spec_t *chip_register(const chip_t *chip, uint8_t page, uint8_t reg) {
    const register_spec_t *row = register_find(chip_family(chip)->map, page, reg);
    return row != NULL && row->role == ROLE_TEST && !chip_part(chip)->test_mode ? NULL : row;
}

static inline uint8_t chip_function_page(const chip_t *chip) {
    return chip_family(chip)->function_page;
}

// For the engines: keeps a byte that was written, and gives every register its initial value.
static inline void chip_store(chip_t *chip, access_t *access) {
    uint8_t *cell =
        &chip->registers[access->reg >= FIRST_COMMON ? COMMON_PAGE : access->page][access->reg];
    access->outcome = ACCESS_STORED;
    access->previous = *cell;
    *cell = access->value;
}

// A page's block of registers with a role, or null.
static inline const register_spec_t *block_of(const chip_t *chip, unsigned page,
                                              register_role_t role) {
    const register_spec_t *row =
        page < MAX_PAGES ? chip_family(chip)->map->pages[page].registers : NULL;
    for (; row != NULL && row->name != NULL; row++) {
        if (row->role == role) {
            return row;
        }
    }
    return NULL;
}

// A short cut for nearly every byte on the bus. If it is an LED's duty, this does what chip_write
// would. Otherwise it does nothing, and returns false.
static inline bool chip_write_duty(chip_t *chip, uint8_t value, access_t *access) {
    const part_t *part = chip_part(chip);
    const target_t target = chip->target;
    if (!chip->selected || target.awaiting_pointer || target.overrun || part_has_gaps(part)) {
        return false;
    }
    const register_spec_t *row = register_find(part->family->map, target.page, target.pointer);
    if (row == NULL || row->role != ROLE_PWM) {
        return false;
    }
    uint8_t *cell = &chip->registers[target.page][target.pointer];
    *access = (access_t){ACCESS_STORED, ROLE_PWM, target.page, target.pointer, value, *cell};
    *cell = value;
    chip->target.pointer++;
    return true;
}

void chip_reset_registers(chip_t *chip);

// Whether the next byte written can have no effect before the next row is loaded.
static inline bool chip_write_waits_for_row(const chip_t *chip) {
    const target_t *target = &chip->target;
    return target->awaiting_pointer ||
           (target->pointer < FIRST_COMMON ? target->page != chip_function_page(chip)
                                           : target->pointer >= REG_COMMAND);
}

#endif
