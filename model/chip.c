#include "model/chip.h"

#include <string.h>

void chip_init(chip_t *chip, part_id_t part, uint8_t address, uint32_t seed) {
    memset(chip, 0, sizeof *chip);
    chip->part = part;
    chip->address = address;
    chip->sdb = true;
    scan_init(&chip->scan, part_get(part));
    chip_power_cycle(chip, seed);
}

// After a power cycle, page 0 is selected on every part. For the 3731 that is an assumption
// [3731-page].
void chip_power_cycle(chip_t *chip, uint32_t seed) {
    chip->selected = false;
    chip->target = (target_t){0};
    chip_reset_registers(chip);
    chip_family(chip)->power_on(chip, seed);
}

// The chip answers on the bus, on every page, even in software or hardware shutdown [sdb-access].
bool chip_start(chip_t *chip, uint8_t address_byte) {
    chip->selected = address_byte >> 1 == chip->address && !chip->iicrst;
    chip->target.awaiting_pointer = (address_byte & 1) == 0;
    return chip->selected;
}

void chip_stop(chip_t *chip) {
    chip->selected = false;
}

static void begin_access(const target_t *target, uint8_t value, access_t *access) {
    *access = (access_t){.outcome = ACCESS_UNMAPPED};
    access->page = target->page;
    access->reg = target->pointer;
    access->value = value;
}

static void auto_increment(target_t *target, const access_t *access) {
    target->overrun = access->outcome == ACCESS_UNMAPPED;
    target->pointer++;
}

static void select_page(chip_t *chip, access_t *access) {
    uint8_t *lock = &chip->registers[COMMON_PAGE][REG_LOCK];
    if (*lock != UNLOCK_KEY && chip_has_lock(chip)) {
        access->outcome = ACCESS_LOCKED;
        return;
    }
    *lock = 0; // Selecting a page locks FDh again. Writes to other registers do not [lock-kept].
    access->outcome = ACCESS_STORED;
    access->previous = chip->target.page;
    chip->target.page = access->value;
}

// Tells whether a register belongs to a column that this part lacks, as every odd PWM register does
// on a 3736. That can happen only in a block that has one byte per LED, with the bytes in the order
// of the LEDs' numbers.
static bool is_in_gap(const part_t *part, const register_spec_t *block, uint8_t reg) {
    return part_has_gaps(part) && role_has_byte_per_led(block->role) && block->spans == NULL &&
           !part_has_led(part, (unsigned)(reg - block->first));
}

static inline void write_register(chip_t *chip, const register_spec_t *row, access_t *access) {
    access->role = row->role;
    if (row->access == READ_ONLY) {
        access->outcome = ACCESS_READ_ONLY;
    } else if (row->role == ROLE_PAGE) {
        select_page(chip, access);
    } else if (!role_is_for_leds(row->role)) {
        chip_family(chip)->write(chip, access);
    } else if (is_in_gap(chip_part(chip), row, access->reg)) {
        access->outcome = ACCESS_NO_LED;
    } else {
        chip_store(chip, access);
    }
}

static const register_spec_t *register_pointed_at(const chip_t *chip) {
    const target_t *target = &chip->target;
    return target->overrun ? NULL : chip_register(chip, target->page, target->pointer);
}

void chip_write_into(chip_t *chip, uint8_t value, access_t *access) {
    target_t *target = &chip->target;
    begin_access(target, value, access);
    if (!chip->selected) {
        access->outcome = ACCESS_NONE;
        return;
    }
    if (target->awaiting_pointer) {
        *target = (target_t){.page = target->page, .pointer = value};
        access->outcome = ACCESS_POINTER;
        access->reg = value;
        return;
    }
    const register_spec_t *row = register_pointed_at(chip);
    if (row != NULL) {
        write_register(chip, row, access);
    }
    auto_increment(target, access);
}

access_t chip_write(chip_t *chip, uint8_t value) {
    access_t access;
    chip_write_into(chip, value, &access);
    return access;
}

// A read of a write-only or unmapped register returns 00h [unreadable].
access_t chip_read(chip_t *chip) {
    if (!chip->selected) {
        // No chip drives SDA, so its pull-up makes every bit read as 1.
        return (access_t){.outcome = ACCESS_NONE, .value = 0xFF};
    }
    access_t access;
    begin_access(&chip->target, 0, &access);
    const register_spec_t *row = register_pointed_at(chip);
    if (row != NULL) {
        access.role = row->role;
        access.outcome = row->access == WRITE_ONLY ? ACCESS_WRITE_ONLY : ACCESS_READ;
    }
    if (access.outcome == ACCESS_READ) {
        chip_peek(chip, access.page, access.reg, &access.value);
        if (chip_family(chip)->read != NULL) {
            chip_family(chip)->read(chip, &access);
        }
    }
    auto_increment(&chip->target, &access);
    return access;
}

// Entering or leaving hardware shutdown does not change any register [3731-retention].
void chip_set_sdb(chip_t *chip, bool level) {
    if (level != chip->sdb) {
        chip->sdb = level;
        chip->selected = chip->selected && !(level && chip_family(chip)->sdb_resets_i2c);
        // The scan will begin at its first row when the chip wakes [wake-at-first-row].
        scan_restart(&chip->scan, chip->scan.rows, chip_rate(chip));
    }
}

// Raising IICRST ends the current message, but does not change any register [iicrst].
void chip_set_iicrst(chip_t *chip, bool level) {
    if (chip_family(chip)->has_iicrst) {
        chip->iicrst = level;
        chip->selected = chip->selected && !level;
    }
}

void chip_set_audio(chip_t *chip, int16_t millivolts) {
    if (chip_family(chip)->listens != NULL) {
        chip->audio_mv = millivolts;
    }
}

void chip_set_fault(chip_t *chip, unsigned led, bool open, bool shorted) {
    set_led_bit(chip->open_leds, led, open);
    set_led_bit(chip->shorted_leds, led, shorted);
}

pins_t chip_tick(chip_t *chip) {
    return chip_awake(chip) ? chip_family(chip)->tick(chip) : (pins_t){.intb = chip_intb(chip)};
}

void chip_advance(chip_t *chip, uint64_t ticks) {
    if (chip_awake(chip)) {
        chip_family(chip)->advance(chip, ticks);
    }
}

void chip_skip(chip_t *chip, uint64_t ticks) {
    if (chip_awake(chip)) {
        chip_family(chip)->skip(chip, ticks);
    }
}

uint64_t chip_ticks_to_event(const chip_t *chip) {
    return chip_awake(chip) && chip_has_intb(chip) ? chip_family(chip)->ticks_to_event(chip)
                                                   : NEVER;
}
