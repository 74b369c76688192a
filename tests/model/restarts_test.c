// Tests which register writes restart the scan or a timer, and which leave them running.
#include "tests/model/access.h"
#include "tests/model/named_part.h"

static chip_t chip;

static void set_function(uint8_t reg, uint8_t value) {
    put(&chip, chip_function_page(&chip), reg, value);
}

static void wake(const char *name) {
    power_on(&chip, name, 0);
    set_function(strcmp(name, "is31fl3731") == 0 ? 0x0A : 0x00, 0x01);
}

START_TEST(scan_restarts_only_when_ssd_the_rate_or_the_row_count_changes) {
    const struct {
        const char *part;
        uint8_t reg, value;
        bool restarts;
    } writes[] = {
        {"is31fl3733", 0x00, 0x01, false},  {"is31fl3733", 0x00, 0x00, true},
        {"is31fl3733", 0x00, 0x11, false},  {"is31fl3733", 0x00, 0x47, false},
        {"is31fl3733b", 0x00, 0x47, false}, {"is31fl3733b", 0x00, 0x09, true},
        {"is31fl3733b", 0x00, 0x11, true},  {"is31fl3733b", 0x00, 0x21, true},
        {"is31fl3731", 0x0A, 0xFF, false},  {"is31fl3731", 0x0A, 0x00, true},
        {"is31fl3731", 0x00, 0x08, false},  {"is31fl3741a", 0x00, 0x0F, false},
        {"is31fl3741a", 0x00, 0x00, true},  {"is31fl3741a", 0x00, 0x11, true},
        {"is31fl3741a", 0x36, 0x00, false}, {"is31fl3741a", 0x36, 0x03, true},
        {"is31fl3741a", 0x02, 0x77, false}, {"snled27351", 0x00, 0x01, false},
        {"snled27351", 0x00, 0x00, true},   {"snled27351", 0x14, 0x00, false},
        {"snled27351", 0x14, 0x01, true},   {"snled27351", 0x13, 0x01, false},
    };
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        wake(writes[i].part);
        chip_advance(&chip, 1000);
        set_function(writes[i].reg, writes[i].value);
        ck_assert_msg(
            scan_position(&chip.scan) == (writes[i].restarts ? 0 : 1000),
            "%s: after a write to %02Xh of the value %02Xh, the scan is at the wrong tick, %u",
            writes[i].part, writes[i].reg, writes[i].value, scan_position(&chip.scan));
    }
}
END_TEST

// The breath is one rise and one fall, which each take the shortest auto breath time. That time is
// 150 scans for both codes 0 and 1 of PFS, the PWM frequency setting.
START_TEST(breath_keeps_its_place_when_pfs_changes) {
    enum { SCAN = 12 * 272 };
    wake("is31fl3733b");
    set_function(0x05, 1);
    set_function(0xF0, 0x04);
    set_function(0x00, 0x03);
    set_function(0x0E, 0x00);
    chip_advance(&chip, 100 * SCAN + 500);
    set_function(0x00, 0x0B);
    ck_assert_uint_eq(chip_ticks_to_event(&chip), (2 * 150 - 100) * SCAN);
    // At 26.7 kHz, the shortest auto breath time is 156 scans, each of 12 rows of 274 ticks. The
    // 100 scans out of 150 that have passed count as 104 out of 156.
    set_function(0x00, 0x13);
    ck_assert_uint_eq(chip_ticks_to_event(&chip), (2 * 156 - 104) * 12 * 274);
}
END_TEST

START_TEST(blink_restarts_only_when_be_or_its_period_changes) {
    const struct {
        uint8_t value;
        bool restarts;
    } writes[] = {{0x0F, false}, {0x2F, false}, {0x0E, true}, {0x0D, true}, {0x0B, true}};
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        wake("is31fl3731");
        set_function(0x05, 0x0F);
        // This is 1.12 s, which is in the dark half of the 1.89 s blink period.
        chip_advance(&chip, 2500000);
        set_function(0x05, writes[i].value);
        ck_assert_int_eq(is31fl3731_blink_dark(&chip), !writes[i].restarts);
    }
}
END_TEST

START_TEST(a_fade_goes_on_until_the_mode_changes) {
    wake("is31fl3731");
    set_function(0x09, 0x10);
    set_function(0x01, 3);
    chip_advance(&chip, 30000); // This is half way through the 26 ms fade-out.
    const uint8_t level = is31fl3731_fade_level(&chip);
    set_function(0x00, 0x07);
    ck_assert(level > 0 && level < 255 && is31fl3731_fade_level(&chip) == level);
    set_function(0x00, 0x10);
    ck_assert_uint_eq(is31fl3731_fade_level(&chip), 255);
}
END_TEST

// Writes 0Fh to every register of the function page. On every part, that wakes the chip and starts
// its timers.
static void fill_functions(chip_t *target) {
    for (unsigned reg = 0; reg <= 0xF0; reg++) {
        put(target, chip_function_page(target), reg, 0x0F);
    }
    ck_assert(chip_awake(target));
}

START_TEST(a_power_cycle_leaves_a_chip_as_new) {
    for (part_id_t part = 0; part < PART_COUNT; part++) {
        chip_t fresh;
        power_on(&fresh, part_get(part)->name, 5);
        chip = fresh;
        chip_set_audio(&chip, -900);
        fill_functions(&chip);
        chip_advance(&chip, 1000);
        chip_power_cycle(&chip, 5);
        ck_assert_int_eq(chip_write(&chip, 0).outcome, ACCESS_NONE);
        ck_assert(chip.audio_mv == 0 && scan_position(&chip.scan) == 0);
        ck_assert_mem_eq(chip.registers, fresh.registers, sizeof chip.registers);
        fill_functions(&chip);
        fill_functions(&fresh);
        ck_assert_uint_eq(chip_ticks_to_event(&chip), chip_ticks_to_event(&fresh));
    }
}
END_TEST

START_TEST(a_chip_that_is_woken_has_no_current_until_gcc_is_written) {
    const char *const names[] = {"is31fl3733", "is31fl3741a"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        wake(names[i]);
        put(&chip, 0, 0x00, 0x01); // This is an on/off bit on the 3733, and a duty on the 3741A.
        put(&chip, 1, 0x00, 0x01);
        chip_advance(&chip, 100);
        const meter_t meter = scan_meter(&chip.scan, 0);
        ck_assert(meter.on_ticks == 1 && meter.charge == 0);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(scan_restarts_only_when_ssd_the_rate_or_the_row_count_changes,
                     breath_keeps_its_place_when_pfs_changes,
                     blink_restarts_only_when_be_or_its_period_changes,
                     a_fade_goes_on_until_the_mode_changes, a_power_cycle_leaves_a_chip_as_new,
                     a_chip_that_is_woken_has_no_current_until_gcc_is_written);
}
