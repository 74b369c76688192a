#include "model/chip.h"

#include <string.h>

void chip_init(chip_t *chip, part_id_t part, uint8_t address, uint32_t seed) {
    memset(chip, 0, sizeof *chip);
    chip->part = part;
    chip->engine = part_get(part)->engine;
    chip->address = address;
    chip->sdb = true;
    chip_power_cycle(chip, seed);
}

void chip_power_cycle(chip_t *chip, uint32_t seed) {
    chip->selected = false;
    chip->target = (target_t){0};
    if (chip->engine == ENGINE_PAGED) {
        chip->paged.part = chip->part;
        paged_reset(&chip->paged, &chip->scan);
    } else {
        charlie_power_on(&chip->charlie, &chip->scan, seed);
    }
}

// The bus works in both shutdowns, on every page [sdb-access].
bool chip_start(chip_t *chip, uint8_t address_byte) {
    chip->selected = address_byte >> 1 == chip->address && !chip->iicrst;
    chip->target.awaiting_pointer = (address_byte & 1) == 0;
    return chip->selected;
}

void chip_stop(chip_t *chip) {
    chip->selected = false;
}

static access_t begin_access(const target_t *target, uint8_t value) {
    return (access_t){
        .outcome = ACCESS_UNMAPPED, .page = target->page, .reg = target->pointer, .value = value};
}

static void auto_increment(target_t *target, const access_t *access) {
    target->overrun = access->outcome == ACCESS_UNMAPPED;
    target->pointer++;
}

access_t chip_write(chip_t *chip, uint8_t value) {
    target_t *target = &chip->target;
    access_t access = begin_access(target, value);
    if (!chip->selected) {
        access.outcome = ACCESS_NONE;
        return access;
    }
    if (target->awaiting_pointer) {
        *target = (target_t){.page = target->page, .pointer = value};
        access.outcome = ACCESS_POINTER;
        access.reg = value;
        return access;
    }
    if (!target->overrun) {
        if (chip->engine == ENGINE_PAGED) {
            paged_write(&chip->paged, &chip->scan, target, &access);
        } else {
            charlie_write(&chip->charlie, &chip->scan, target, &access);
        }
    }
    auto_increment(target, &access);
    return access;
}

access_t chip_read(chip_t *chip) {
    if (!chip->selected) {
        return (access_t){.outcome = ACCESS_NONE, .value = 0xFF}; // SDA's pull-up
    }
    access_t access = begin_access(&chip->target, 0);
    if (!chip->target.overrun) {
        if (chip->engine == ENGINE_PAGED) {
            paged_read(&chip->paged, &chip->scan, &access);
        } else {
            charlie_read(&chip->charlie, &access);
        }
    }
    auto_increment(&chip->target, &access);
    return access;
}

// The registers all keep their values [3731-retention].
void chip_set_sdb(chip_t *chip, bool level) {
    if (level != chip->sdb) {
        chip->sdb = level;
        scan_restart(&chip->scan, chip->scan.rows, chip_rate(chip)); // [wake-at-first-row]
    }
}

// It ends the message under way, and leaves the registers alone [iicrst].
void chip_set_iicrst(chip_t *chip, bool level) {
    if (chip->engine == ENGINE_PAGED) {
        chip->iicrst = level;
        chip->selected = chip->selected && !level;
    }
}

void chip_set_audio(chip_t *chip, int16_t millivolts) {
    if (chip->engine == ENGINE_CHARLIE) {
        chip->charlie.audio.in_mv = millivolts;
    }
}

// Only a chip that can detect faults needs to know of them.
void chip_set_fault(chip_t *chip, unsigned led, bool open, bool shorted) {
    if (chip->engine == ENGINE_PAGED) {
        set_led_bit(chip->paged.open_leds, led, open);
        set_led_bit(chip->paged.shorted_leds, led, shorted);
    }
}

pins_t chip_tick(chip_t *chip) {
    if (!chip_awake(chip)) {
        return (pins_t){.intb = chip_intb(chip)};
    }
    return chip->engine == ENGINE_PAGED ? paged_tick(&chip->paged, &chip->scan)
                                        : charlie_tick(&chip->charlie, &chip->scan);
}

void chip_advance(chip_t *chip, uint64_t ticks) {
    if (!chip_awake(chip)) {
        return;
    }
    if (chip->engine == ENGINE_PAGED) {
        paged_advance(&chip->paged, &chip->scan, ticks);
    } else {
        charlie_advance(&chip->charlie, &chip->scan, ticks);
    }
}

void chip_skip(chip_t *chip, uint64_t ticks) {
    if (chip->engine == ENGINE_CHARLIE && chip_awake(chip)) {
        charlie_skip(&chip->charlie, &chip->scan, ticks);
    } else {
        chip_advance(chip, ticks);
    }
}

uint64_t chip_ticks_to_event(const chip_t *chip) {
    if (!chip_awake(chip)) {
        return NEVER;
    }
    return chip->engine == ENGINE_PAGED ? paged_ticks_to_event(&chip->paged, &chip->scan)
                                        : charlie_ticks_to_event(&chip->charlie);
}

bool chip_intb(const chip_t *chip) {
    return chip->engine == ENGINE_PAGED ? chip->paged.reg.interrupt_status == 0
                                        : chip->charlie.intb_ticks == 0;
}

bool chip_ssd(const chip_t *chip) {
    return chip->engine == ENGINE_PAGED ? paged_config(&chip->paged, CONFIG_SSD)
                                        : charlie_bit(&chip->charlie, FN_SHUTDOWN, SHUTDOWN_SSD);
}

bool chip_awake(const chip_t *chip) {
    return chip->sdb && chip_ssd(chip);
}

const rate_t *chip_rate(const chip_t *chip) {
    return chip->engine == ENGINE_PAGED ? paged_rate(&chip->paged) : part_get(chip->part)->rates;
}

sync_role_t chip_sync_role(const chip_t *chip) {
    return chip->engine == ENGINE_PAGED ? paged_sync_role(&chip->paged) : SYNC_OFF;
}

bool chip_peek(const chip_t *chip, uint8_t page, uint8_t reg, uint8_t *value) {
    if (reg == REG_COMMAND) {
        *value = chip->target.page;
        return true;
    }
    return chip->engine == ENGINE_PAGED ? paged_peek(&chip->paged, page, reg, value)
                                        : charlie_peek(&chip->charlie, page, reg, value);
}

led_registers_t chip_led_registers(const chip_t *chip, unsigned led) {
    led_registers_t at = {.on_page = PAGE_CONTROL,
                          .on_reg = (uint8_t)(led / 8),
                          .pwm_page = PAGE_PWM,
                          .pwm_reg = (uint8_t)led};
    if (chip->engine == ENGINE_CHARLIE) {
        at.on_page = charlie_frame_shown(&chip->charlie);
        at.pwm_page = charlie_pwm_frame(&chip->charlie, at.on_page);
        at.pwm_reg = (uint8_t)(FRAME_PWM + led);
    }
    uint8_t bits;
    chip_peek(chip, at.on_page, at.on_reg, &bits);
    chip_peek(chip, at.pwm_page, at.pwm_reg, &at.duty);
    at.on = led_bit(&bits, led % 8);
    return at;
}
