// Property tests which check that chip_advance and chip_skip leave the same state as calling
// chip_tick repeatedly. Each test applies seeded random inputs to a chip, and compares the results
// byte for byte.
#include <string.h>

#include "tests/model/access.h"

// Applies one random input. The values mostly give short times and few loops, so that breaths end
// during the test.
static void random_input_3733(chip_t *chip, uint64_t *seed) {
    static const uint8_t USUAL_BITS[] = {0x07, 0x01, 0x02, 0x02, 0x70, 0x01, 0x02, 0x02,
                                         0x70, 0x03, 0x22, 0x22, 0x70, 0x03, 0x00};
    const uint8_t value = random_below(seed, 256);
    const uint8_t reg = random_below(seed, COUNT_OF(USUAL_BITS));
    const uint64_t choice = random_below(seed, 20);
    if (choice < 8) {
        put(chip, PAGE_FUNCTION, reg,
            choice == 0 ? value : (value & USUAL_BITS[reg]) | (reg == 0 ? 3 : 0));
    } else if (choice < 14) {
        put(chip, choice % 3, random_below(seed, 24), value);
    } else if (choice < 16) {
        put(chip, PAGE_FUNCTION, choice == 14 ? INTERRUPT_MASK : REG_TIME_UPDATE,
            choice == 14 ? value : 0);
    } else if (choice == 16) {
        put(chip, PAGE_FUNCTION, REG_TEST_ENABLE + reg % 2, value & 0x83);
    } else if (choice == 17) {
        chip_set_fault(chip, reg, value & 1, value & 2);
    } else {
        get(chip, value < 4 ? 0x11 : INTERRUPT_STATUS);
    }
}

static void random_input_3731(chip_t *chip, uint64_t *seed) {
    static const uint8_t USUAL_BITS[] = {0x0F, 0x07, 0x13, 0x01, 0xFF, 0x29, 0x01,
                                         0xFF, 0x10, 0x11, 0x01, 0x1F, 0xFF};
    const uint8_t value = random_below(seed, 256);
    const uint8_t reg = random_below(seed, COUNT_OF(USUAL_BITS));
    const uint64_t choice = random_below(seed, 10);
    const bool never_zero = reg == FN_SHUTDOWN || reg == FN_AUTO_PLAY_2;
    if (choice < 7) {
        put(chip, FUNCTION_PAGE, reg, choice == 0 ? value : (value & USUAL_BITS[reg]) | never_zero);
    } else if (choice == 7) {
        put(chip, reg % FRAME_COUNT, random_below(seed, FRAME_SIZE), value);
    } else if (choice == 8) {
        chip_set_audio(chip, (int16_t)(value * 12 - 1600));
    } else {
        get(chip, FN_FRAME_STATE);
    }
}

// Applies one random input. The values mostly keep the chip running at its fastest rate, with the
// global current that open/short detection needs.
static void random_input_3741a(chip_t *chip, uint64_t *seed) {
    const uint8_t value = random_below(seed, 256);
    const uint64_t choice = random_below(seed, 40);
    if (choice < 8) {
        put(chip, PG_FUNCTION, PG4_CONFIGURATION, choice == 0 ? value : value | PG4_SSD);
    } else if (choice < 11) {
        put(chip, PG_FUNCTION, PG4_GCC, choice == 8 ? value : 1);
    } else if (choice < 13) {
        put(chip, PG_FUNCTION, PG4_PWM_FREQUENCY, choice == 11 ? value : 0);
    } else if (choice < 16) {
        put(chip, PG_FUNCTION, INTERRUPT_MASK, value);
    } else if (choice < 19) {
        chip_set_fault(chip, random_below(seed, 351), value & 1, value & 2);
    } else if (choice < 21) {
        get(chip, INTERRUPT_STATUS);
    } else if (choice == 21) {
        put(chip, PG_FUNCTION, PG4_RESET, value < 40 ? 0xAE : value);
    } else {
        put(chip, choice % 3, random_below(seed, 0xB4), value);
    }
}

static void random_input_snled27351(chip_t *chip, uint64_t *seed) {
    const uint8_t value = random_below(seed, 256);
    const uint64_t choice = random_below(seed, 20);
    if (choice < 2) {
        put(chip, SNLED_PAGE_FUNCTION, SNLED_SHUTDOWN, value > 40);
    } else if (choice < 4) {
        put(chip, SNLED_PAGE_FUNCTION, SNLED_SCAN_PHASE, value);
    } else if (choice < 8) {
        put(chip, SNLED_PAGE_CONTROL, random_below(seed, 24), value);
    } else {
        put(chip, SNLED_PAGE_PWM, random_below(seed, 192), value);
    }
}

static const struct {
    const family_t *family;
    void (*send)(chip_t *chip, uint64_t *seed);
} RANDOM_INPUTS[] = {
    {&IS31FL3733_FAMILY, random_input_3733},
    {&IS31FL3731_FAMILY, random_input_3731},
    {&IS31FL3741A_FAMILY, random_input_3741a},
    {&SNLED27351_FAMILY, random_input_snled27351},
};

static void send_random_input(chip_t *chip, uint64_t *seed) {
    for (size_t i = 0; i < sizeof RANDOM_INPUTS / sizeof RANDOM_INPUTS[0]; i++) {
        if (RANDOM_INPUTS[i].family == chip_family(chip)) {
            RANDOM_INPUTS[i].send(chip, seed);
            return;
        }
    }
    ck_abort_msg("RANDOM_INPUTS lacks the family of the %s", chip_part(chip)->name);
}

// Runs the chip tick by tick, and checks that chip_advance and chip_skip give the same state. It
// also counts each LED's on-time from the pins alone. Returns the number of times that INTB
// changed.
static int run_and_compare(chip_t *ticked, uint64_t ticks, uint64_t *on_ticks) {
    chip_t skipped;
    memcpy(&skipped, ticked, sizeof skipped);
    chip_t unmetered;
    memcpy(&unmetered, ticked, sizeof unmetered);
    const uint64_t quiet = chip_ticks_to_event(ticked);
    bool intb = chip_intb(ticked);
    int edges = 0;
    for (uint64_t done = 1; done <= ticks; done++) {
        const pins_t pins = chip_tick(ticked);
        if (pins.intb != intb && done < quiet) {
            ck_abort_msg("INTB changed earlier than chip_ticks_to_event allowed");
        }
        edges += pins.intb != intb;
        intb = pins.intb;
        for (uint64_t left = pins.columns; left != 0; left &= left - 1) {
            on_ticks[__builtin_ctz(pins.rows) * ticked->scan.columns + __builtin_ctzll(left)]++;
        }
    }
    chip_advance(&skipped, ticks);
    ck_assert_msg(memcmp((const char *)&skipped, (const char *)ticked, sizeof skipped) == 0,
                  "chip_advance gave a different state from %llu calls of chip_tick",
                  (unsigned long long)ticks);
    chip_skip(&unmetered, ticks);
    memcpy(unmetered.scan.meters, ticked->scan.meters, sizeof unmetered.scan.meters);
    memcpy(unmetered.scan.unmetered, ticked->scan.unmetered, sizeof unmetered.scan.unmetered);
    ck_assert_msg(memcmp((const char *)&unmetered, (const char *)ticked, sizeof unmetered) == 0,
                  "chip_skip gave a different state from %llu calls of chip_tick",
                  (unsigned long long)ticks);
    return edges;
}

static void assert_meters(const chip_t *chip, const uint64_t *on_ticks) {
    unsigned lit = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        ck_assert_uint_eq(scan_meter(&chip->scan, led).on_ticks, on_ticks[led]);
        lit += on_ticks[led] > 0;
    }
    ck_assert_uint_gt(lit, 0);
}

static int run_random_traffic(part_id_t part, uint64_t seed, int rounds) {
    chip_t chip;
    uint64_t on_ticks[MAX_LEDS] = {0};
    chip_init(&chip, part, part_get(part)->base_address, 1);
    int edges = 0;
    for (int round = 0; round < rounds; round++) {
        for (uint64_t writes = random_below(&seed, 6); writes > 0; writes--) {
            send_random_input(&chip, &seed);
        }
        chip_set_sdb(&chip, random_below(&seed, 30) != 0);
        const uint64_t ticks = random_below(&seed, UINT64_C(2) << random_below(&seed, 20));
        const uint64_t due = chip_ticks_to_event(&chip);
        edges += run_and_compare(&chip, round % 4 == 0 && due < 1000000 ? due : ticks, on_ticks);
    }
    assert_meters(&chip, on_ticks);
    return edges;
}

START_TEST(advance_equals_ticks_on_the_3733_family) {
    ck_assert_int_gt(run_random_traffic(PART_3733, 1, 400), 3);
    ck_assert_int_gt(run_random_traffic(PART_3736, 2, 250) + run_random_traffic(PART_3733B, 3, 250),
                     3);
}
END_TEST

START_TEST(advance_equals_ticks_on_the_3731) {
    ck_assert_int_gt(run_random_traffic(PART_3731, 4, 400), 3);
}
END_TEST

START_TEST(advance_equals_ticks_on_the_3741a) {
    ck_assert_int_gt(run_random_traffic(PART_3741A, 5, 400), 3);
}
END_TEST

START_TEST(advance_equals_ticks_on_the_snled27351) {
    ck_assert_int_eq(run_random_traffic(PART_SNLED27351, 6, 200), 0);
}
END_TEST

START_TEST(advance_equals_ticks_over_many_whole_loops) {
    chip_t chip;
    uint64_t on_ticks[MAX_LEDS] = {0};
    chip_init(&chip, PART_3733, 0x50, 0);
    const uint8_t writes[][3] = {{0, 0, 3},    {2, 0, 1}, {2, 1, 2}, {3, 1, 9},
                                 {3, 4, 0x40}, {3, 5, 4}, {3, 0, 3}, {3, 0x0E, 0}};
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        put(&chip, writes[i][0], writes[i][1], writes[i][2]);
    }
    run_and_compare(&chip, 123456, on_ticks);
    run_and_compare(&chip, 5000000, on_ticks);
    ck_assert_int_eq(chip.is31fl3733.breath[0].phase, PHASE_ENDED);
}
END_TEST

START_TEST(advance_equals_ticks_over_many_movie_and_blink_cycles) {
    // The first run plays a movie of two 11 ms frames. The second blinks a frame that the audio
    // input selects.
    const uint8_t writes[][3][2] = {{{2, 2}, {3, 1}, {0, 8}}, {{5, 9}, {0x0C, 77}, {0, 0x10}}};
    for (size_t run = 0; run < COUNT_OF(writes); run++) {
        chip_t chip;
        uint64_t on_ticks[MAX_LEDS] = {0};
        chip_init(&chip, PART_3731, 0x74, 7);
        chip_set_audio(&chip, -700);
        put(&chip, 0x0B, 0x0A, 1);
        run_and_compare(&chip, 777, on_ticks);
        for (size_t i = 0; i < 3; i++) {
            put(&chip, 0x0B, writes[run][i][0], writes[run][i][1]);
        }
        run_and_compare(&chip, run == 0 ? 2000000 : 11000000, on_ticks);
    }
}
END_TEST

START_TEST(short_cut_for_duties_equals_chip_write) {
    static chip_t plain;
    static chip_t quick;
    uint64_t seed = 7;
    for (part_id_t part = 0; part < PART_COUNT; part++) {
        const uint8_t address = part_get(part)->base_address;
        unsigned taken = 0;
        chip_init(&plain, part, address, 1);
        for (unsigned message = 0; message < 60; message++) {
            put(&plain, (uint8_t)random_below(&seed, 5), (uint8_t)random_below(&seed, 200), 1);
            if (message % 8 == 0) {
                chip_stop(&plain);
            }
            memcpy(&quick, &plain, sizeof quick);
            for (unsigned count = 0; count < 80; count++) {
                const uint8_t value = (uint8_t)random_below(&seed, 256);
                const access_t expected = chip_write(&plain, value);
                access_t access;
                if (chip_write_duty(&quick, value, &access)) {
                    taken++;
                    ck_assert_mem_eq(&access, &expected, sizeof access);
                } else {
                    chip_write(&quick, value);
                }
            }
            ck_assert_mem_eq(&quick, &plain, sizeof quick);
        }
        ck_assert(taken > 0 || part_has_gaps(part_get(part)));
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(short_cut_for_duties_equals_chip_write,
                     advance_equals_ticks_on_the_3733_family, advance_equals_ticks_on_the_3731,
                     advance_equals_ticks_on_the_3741a, advance_equals_ticks_on_the_snled27351,
                     advance_equals_ticks_over_many_whole_loops,
                     advance_equals_ticks_over_many_movie_and_blink_cycles);
}
