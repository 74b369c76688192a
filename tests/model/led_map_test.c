// Checks, against the datasheets' figures, which register bits belong to each LED and which pins
// each LED lies between. The 3741A's registers are tested separately, in is31fl3741a_test.c.
#include "tests/model/access.h"
#include "tests/model/named_part.h"

// An LED's position in a block is 16 * (row - 1) + the offset of its column. In a block with one
// byte per LED, that is the index of its register. In a block with one bit per LED, it is the index
// of its bit, counted from bit 0 of the first register.
typedef struct {
    unsigned rows, columns;
    uint8_t offsets[16];
} layout_t;

// A block of per-LED registers. An entry whose role is ROLE_NONE ends a list.
typedef struct {
    register_role_t role;
    uint8_t page, first;
    bool has_bytes;
} led_block_t;

static const layout_t LAYOUT_3733 = {
    12, 16, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
static const layout_t LAYOUT_3736 = {12, 8, {0, 2, 4, 6, 8, 10, 12, 14}};
static const layout_t LAYOUT_3731 = {9, 16, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};

// We have no datasheet for the 3737, so this layout comes from QMK's driver.
static const layout_t LAYOUT_3737 = {12, 12, {0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13}};

static const led_block_t BLOCKS_3733[] = {
    {ROLE_ON_OFF, 0, 0x00, false}, {ROLE_PWM, 1, 0x00, true},    {ROLE_OPEN, 0, 0x18, false},
    {ROLE_SHORT, 0, 0x30, false},  {ROLE_EFFECT, 2, 0x00, true}, {0}};

static chip_t chip;

static register_bits_t bits_at(const led_block_t *block, unsigned place) {
    return block->has_bytes
               ? (register_bits_t){block->page, block->first + place, 0xFF}
               : (register_bits_t){block->page, block->first + place / 8, 1 << place % 8};
}

static void check_block(const led_block_t *block, unsigned led, unsigned place) {
    const register_bits_t wanted = bits_at(block, place);
    const register_bits_t found = chip_led_bits(&chip, led, block->role);
    const register_spec_t *spec = chip_register(&chip, wanted.page, wanted.reg);
    ck_assert_mem_eq(&found, &wanted, sizeof wanted);
    ck_assert_uint_eq(register_first_led(spec, wanted.reg), block->has_bytes ? led : led & ~7U);
    ck_assert_uint_eq(register_last_led(spec, wanted.reg), block->has_bytes ? led : led | 7U);
    ck_assert(!block->has_bytes || register_run(spec, wanted.reg, 16) == 16 - place % 16);
    ck_assert(!register_is_shared(spec));
}

// Sets only this LED's on/off bit and duty, and checks that one scan lights this LED and no other.
static void check_light(const led_block_t *on_off, const led_block_t *pwm, unsigned led,
                        unsigned place) {
    chip_t lit = chip;
    picture_t pictures[MAX_PICTURES];
    put(&lit, on_off->page, bits_at(on_off, place).reg, bits_at(on_off, place).mask);
    put(&lit, pwm->page, bits_at(pwm, place).reg, 201);
    chip_advance(&lit, scan_length(&lit.scan));
    ck_assert_uint_eq(chip_pictures(&lit, pictures), 1);
    unsigned wrong = 0;
    for (unsigned other = 0; other < MAX_LEDS; other++) {
        const unsigned duty = other == led ? 201 : 0;
        wrong += scan_meter(&lit.scan, other).on_ticks != duty || pictures[0].duty[other] != duty;
    }
    ck_assert_msg(wrong == 0,
                  "after writing the registers of position %u, %u LEDs have the wrong duty", place,
                  wrong);
}

// Checks every LED in every block. The first two blocks must be the on/off bits and the duties.
static void check_map(const layout_t *layout, const led_block_t *blocks) {
    ck_assert_uint_eq(part_column_count(chip_part(&chip)), layout->columns);
    ck_assert_int_eq(part_has_gaps(chip_part(&chip)), layout->columns < 16);
    ck_assert(!part_has_led(chip_part(&chip), 16 * layout->rows));
    ck_assert_uint_eq(chip_led_bits(&chip, 16 * layout->rows, ROLE_PWM).mask, 0);
    for (unsigned row = 1; row <= layout->rows; row++) {
        for (unsigned column = 1; column <= layout->columns; column++) {
            const unsigned place = 16 * (row - 1) + layout->offsets[column - 1];
            const int led = part_led_at(chip_part(&chip), row, column);
            ck_assert_int_ge(led, 0);
            for (const led_block_t *block = blocks; block->role != ROLE_NONE; block++) {
                check_block(block, led, place);
            }
            check_light(&blocks[0], &blocks[1], led, place);
        }
    }
}

static void check_pin(unsigned pin, const char *group, unsigned number) {
    const matrix_pin_t name = part_pin_name(chip_part(&chip), pin);
    ck_assert_msg(strcmp(name.group, group) == 0 && name.number == number, "%s%u should be %s%u",
                  name.group, name.number, group, number);
}

static void check_rows_and_columns(const char *row_pins, unsigned rows, const char *column_pins,
                                   unsigned columns, bool rows_are_anodes) {
    const part_t *part = chip_part(&chip);
    for (unsigned row = 1; row <= rows; row++) {
        for (unsigned column = 1; column <= columns; column++) {
            const led_pins_t pins = part_led_pins(part, part_led_at(part, row, column));
            check_pin(rows_are_anodes ? pins.anode : pins.cathode, row_pins, row);
            check_pin(rows_are_anodes ? pins.cathode : pins.anode, column_pins, column);
        }
    }
}

START_TEST(leds_of_the_3733_and_its_relatives_are_where_table_6_and_figure_9_put_them) {
    const struct {
        const char *name;
        const layout_t *layout;
    } parts[] = {{"is31fl3733", &LAYOUT_3733}, {"is31fl3733b", &LAYOUT_3733},
                 {"is31fl3736", &LAYOUT_3736}, {"is31fl3736b", &LAYOUT_3736},
                 {"is31fl3737", &LAYOUT_3737}, {"is31fl3737b", &LAYOUT_3737}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        power_on(&chip, parts[i].name, 0);
        put(&chip, 3, 0x00, 0x01);
        check_map(parts[i].layout, BLOCKS_3733);
        check_rows_and_columns("SW", 12, "CS", parts[i].layout->columns, false);
    }
}
END_TEST

START_TEST(leds_of_the_3731_are_where_table_7_puts_them_in_every_frame) {
    for (uint8_t frame = 0; frame < 8; frame++) {
        const led_block_t blocks[] = {{ROLE_ON_OFF, frame, 0x00, false},
                                      {ROLE_PWM, frame, 0x24, true},
                                      {ROLE_BLINK, frame, 0x12, false},
                                      {0}};
        power_on(&chip, "is31fl3731", 0);
        put(&chip, 11, 0x01, frame);
        put(&chip, 11, 0x0A, 0x01);
        check_map(&LAYOUT_3731, blocks);
    }
}
END_TEST

// In Figure 8, the cathodes of row r are on pin r, and the anodes are on the other eight pins.
START_TEST(leds_of_the_3731_lie_between_the_pins_of_figure_8) {
    power_on(&chip, "is31fl3731", 0);
    const part_t *part = chip_part(&chip);
    for (unsigned row = 1; row <= 9; row++) {
        for (unsigned matrix = 0; matrix < 2; matrix++) {
            unsigned column = 8 * matrix + 1;
            for (unsigned anode = 1; anode <= 9; anode++) {
                if (anode != row) {
                    const led_pins_t pins = part_led_pins(part, part_led_at(part, row, column++));
                    check_pin(pins.anode, matrix == 0 ? "CA" : "CB", anode);
                    check_pin(pins.cathode, matrix == 0 ? "CA" : "CB", row);
                }
            }
        }
    }
}
END_TEST

START_TEST(leds_of_the_3741a_have_their_anodes_on_the_sw_pins) {
    power_on(&chip, "is31fl3741a", 0);
    check_rows_and_columns("SW", 9, "CS", 39, true);
}
END_TEST

// We have no datasheet for the SNLED27351. Its drivers use the 3733's layout, with an extra current
// register for each row.
START_TEST(leds_of_the_snled27351_are_where_its_drivers_put_them) {
    const led_block_t blocks[] = {{ROLE_ON_OFF, 0, 0x00, false},
                                  {ROLE_PWM, 1, 0x00, true},
                                  {ROLE_OPEN, 0, 0x18, false},
                                  {ROLE_SHORT, 0, 0x30, false},
                                  {0}};
    power_on(&chip, "snled27351", 0);
    put(&chip, 3, 0x00, 0x01);
    check_map(&LAYOUT_3733, blocks);
    check_rows_and_columns("CB", 12, "CA", 16, false);
    const register_spec_t *currents = chip_register(&chip, 4, 0x00);
    ck_assert(register_is_shared(currents));
    for (unsigned led = 0; led < 192; led++) {
        const register_bits_t bits = chip_led_bits(&chip, led, ROLE_SCALING);
        ck_assert(bits.page == 4 && bits.reg == led / 16 && bits.mask == 0xFF);
        ck_assert_uint_eq(register_first_led(currents, bits.reg), led & ~15U);
        ck_assert_uint_eq(register_last_led(currents, bits.reg), led | 15U);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(leds_of_the_3733_and_its_relatives_are_where_table_6_and_figure_9_put_them,
                     leds_of_the_3731_are_where_table_7_puts_them_in_every_frame,
                     leds_of_the_3731_lie_between_the_pins_of_figure_8,
                     leds_of_the_3741a_have_their_anodes_on_the_sw_pins,
                     leds_of_the_snled27351_are_where_its_drivers_put_them);
}
