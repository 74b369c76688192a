#include "sim/driver/set_up.h"

#include <math.h>

#include "base/arrays.h"
#include "sim/driver/family_driver.h"

static const family_t *family_of(const driver_t *driver) {
    return chip_family(&driver->wanted);
}

static void fill_on_every_page(driver_t *driver, register_role_t role, uint8_t value) {
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        driver_fill_block(driver, (uint8_t)page, role, value);
    }
}

unsigned rows_to_scan(const chip_config_t *config) {
    const part_t *part = part_get(config->part);
    if (part->family->scan_rows.mask == 0) {
        return part->rows;
    }
    // Scan at least two rows. Scanning one row is a special mode, whose timing the datasheet does
    // not describe.
    unsigned rows = 2;
    for (unsigned led = rows * part->slot_columns; led < part_led_slots(part); led++) {
        rows = config->fitted[led] ? part_row_of(part, led) + 1 : rows;
    }
    return rows;
}

void driver_want_ready_chip(driver_t *driver, const chip_config_t *config) {
    driver_set(driver, family_of(driver)->scan_rows,
               part_get(config->part)->rows - rows_to_scan(config));
    const family_driver_t *family = family_driver(&driver->wanted);
    for (size_t i = 0; i < family->recommended_count; i++) {
        driver_set(driver, family->recommended[i].bits, family->recommended[i].value);
    }
    for (unsigned frame = 0; frame < family_frame_count(family); frame++) {
        for (unsigned led = 0; led < part_led_slots(part_get(config->part)); led++) {
            if (part_has_led(part_get(config->part), led) && config->fitted[led]) {
                driver_set(driver, driver_led_bits(driver, frame, led, ROLE_ON_OFF), 1);
            }
        }
    }
}

// If the chip has a global current register, the fraction is set there, and the LEDs' scaling
// registers are set to their maximum. Otherwise the fraction is set in the scaling registers.
bool driver_want_current(driver_t *driver, double share) {
    const register_bits_t global = family_of(driver)->current;
    const uint8_t level = (uint8_t)fmax(1, floor(share * UINT8_MAX));
    driver_set(driver, global, level);
    fill_on_every_page(driver, ROLE_SCALING, global.mask != 0 ? UINT8_MAX : level);
    return global.mask != 0 || chip_led_bits(&driver->wanted, 0, ROLE_SCALING).mask != 0;
}

void driver_send_led_page(driver_t *driver, uint8_t page) {
    static const register_role_t ROLES[] = {ROLE_PWM, ROLE_SCALING, ROLE_EFFECT, ROLE_BLINK,
                                            ROLE_ON_OFF};
    for (size_t i = 0; i < COUNT_OF(ROLES); i++) {
        driver_send_block(driver, page, ROLES[i]);
    }
}

// Sends the setting registers in one page's table. Each gets a write of its own, so that the
// generated file is easy to read and edit.
static void send_settings(driver_t *driver, uint8_t page, const register_spec_t *row) {
    for (; row->name != NULL; row++) {
        if (row->role == ROLE_SETTING || row->role == ROLE_CLOCK) {
            driver_send_register(driver, (register_bits_t){page, row->first, UINT8_MAX});
        }
    }
}

static void mask_frame_on_display(driver_t *driver, register_bits_t shown_frame) {
    const uint8_t frame = chip_bits(&driver->wanted, shown_frame);
    const chip_t wanted = driver->wanted;
    driver_fill_block(driver, frame, ROLE_ON_OFF, 0);
    driver_send_block(driver, frame, ROLE_ON_OFF);
    driver->wanted = wanted;
}

void driver_send_set_up(driver_t *driver) {
    const family_t *family = family_of(driver);
    const register_bits_t shown_frame = family_driver(&driver->wanted)->shown_frame;
    driver_set(driver, family->run_bit, 0);
    driver_send_register(driver, family->run_bit);
    send_settings(driver, family->function_page,
                  family->map->pages[family->function_page].registers);
    send_settings(driver, COMMON_PAGE, family->map->common);
    if (shown_frame.mask != 0) {
        mask_frame_on_display(driver, shown_frame);
        return;
    }
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        driver_send_led_page(driver, (uint8_t)page);
    }
}

void driver_wake(driver_t *driver) {
    driver_set(driver, family_of(driver)->run_bit, 1);
    driver_send_register(driver, family_of(driver)->run_bit);
}

void driver_warm_up(driver_t *driver) {
    fill_on_every_page(driver, ROLE_ON_OFF, UINT8_MAX);
    driver_want_current(driver, 1);
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        driver_send_led_page(driver, (uint8_t)page);
    }
    if (family_of(driver)->current.mask != 0) {
        driver_send_register(driver, family_of(driver)->current);
    }
    driver_wake(driver);
}
