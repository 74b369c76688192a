// Checks every part's addresses, pins, limits, electrical data, scan times and resistors. The
// expected values are copied from the datasheets as plain numbers, in the datasheets' units. A
// value of 0 means that the datasheet does not give it.
#include <stdio.h>

#include "tests/model/access.h"
#include "tests/model/named_part.h"

typedef struct {
    double scl_khz, t_buf_us, t_hd_sta_us, t_su_us, t_su_dat_ns, t_low_us, t_high_us;
} bus_sheet_t;

typedef struct {
    double least_vcc, most_vcc, junction_c, least_rext_kohm;
} limits_sheet_t;

typedef struct {
    double ma_times_kohm; // The constant in the formula for I_OUT.
    double ma_per_step;   // The current per step, on a part that has no R_EXT.
    double i_cc_ma, software_i_sd_ua, hardware_i_sd_ua;
    // The headroom voltages (V_HR), each with the current at which it is stated.
    double column_mv, column_ma, row_mv, row_ma;
    double qfn_c_per_watt, tqfp_c_per_watt, ssop_c_per_watt;
} electrical_sheet_t;

// The times that result from one value of the register that holds PFS. An entry with a t_SCAN of 0
// ends a list.
typedef struct {
    uint8_t value;
    double t_scan_us, t_nol_us, breath_s;
} rate_sheet_t;

// The pull resistance in kOhm for each code. A negative value marks a resistor that is connected
// whenever its pin is off. The others are connected only during blanking.
typedef double pulls_sheet_t[8];

static const bus_sheet_t FAST_MODE = {400, 1.3, 0.6, 0.6, 100, 1.3, 0.7};
static const bus_sheet_t FAST_MODE_PLUS = {1000, 0.5, 0.26, 0.26, 50, 0.5, 0.26};

// The datasheets of the 3733 family state no minimum R_EXT, but specify nothing below 20 kOhm.
static const limits_sheet_t LIMITS_3733 = {2.7, 5.5, 125, 20};

static const electrical_sheet_t ELECTRICAL_3733 = {840, 0, 2, 2, 2, 150, 42, 300, 672, 37.5, 39, 0};
static const electrical_sheet_t ELECTRICAL_3736 = {840, 0,   1.3, 2,     2, 150,
                                                   42,  170, 336, 24.96, 0, 0};

// We have no datasheet for the 3737, so these are the 3733's values for the QFN package.
static const electrical_sheet_t ELECTRICAL_3737 = {840, 0, 2, 2, 2, 150, 42, 300, 672, 37.5, 0, 0};

// Bits 5:3 of register 00h are PFS only on the B parts. On the other parts they must not change the
// times.
static const rate_sheet_t ONE_RATE[] = {{0x00, 128, 8, 0.21}, {0x08, 128, 8, 0.21},
                                        {0x10, 128, 8, 0.21}, {0x20, 128, 8, 0.21},
                                        {0x38, 128, 8, 0.21}, {0}};

// The datasheet gives the times for PWM rates of 8.4, 26.7 and 2.1 kHz. The other two rates are
// half of 8.4 kHz and half of 2.1 kHz, so their times are twice as long as those.
static const rate_sheet_t RATES_3733B[] = {{0x00, 110, 6.875, 0.21}, {0x08, 220, 13.75, 0.42},
                                           {0x10, 35, 2.43, 0.07},   {0x18, 440, 30, 0.84},
                                           {0x20, 880, 60, 1.68},    {0}};

static const pulls_sheet_t DOUBLING_PULLS = {0, 0.5, 1, 2, 4, 8, 16, 32};
static const pulls_sheet_t PULL_UPS_3733B = {0, 0.5, 0.5, -3, -4, -8, -16, 32};
static const pulls_sheet_t PULL_DOWNS_3733B = {0, 0.5, 0.5, -3, -68, -8, -16, 32};

static const char EVERY_ADDRESS_FROM_50H[] = "50 51 52 53 54 55 56 57 58 59 5A 5B 5C 5D 5E 5F ";

static chip_t chip;

#define assert_figure(got, wanted) ck_assert_double_eq_tol(got, wanted, 1e-9)

static void check_addresses(const char *wanted) {
    char found[3 * 256 + 1] = "";
    for (unsigned address = 0; address < 256; address++) {
        if (part_answers_at(chip_part(&chip), address)) {
            snprintf(found + strlen(found), 4, "%02X ", address);
        }
    }
    ck_assert_str_eq(found, wanted);
}

// Checks that the matrix has these two groups of pins, with these sizes, and that each group is
// numbered from 1.
static void check_pins(const char *first, unsigned firsts, const char *second, unsigned seconds) {
    matrix_pin_t pins[MAX_PINS];
    ck_assert_uint_eq(part_list_pins(chip_part(&chip), pins), firsts + seconds);
    for (unsigned i = 0; i < firsts + seconds; i++) {
        ck_assert_str_eq(pins[i].group, i < firsts ? first : second);
        ck_assert_uint_eq(pins[i].number, 1 + (i < firsts ? i : i - firsts));
        ck_assert_uint_lt(pins[i].pin, part_pin_slots(chip_part(&chip)));
    }
}

// Checks which optional pins and features the part has. `wanted` lists them in the order that is
// used below.
static void check_features(const char *wanted) {
    const family_t *family = chip_family(&chip);
    char found[64];
    snprintf(found, sizeof found, "%s%s%s%s%s%s", chip_has_intb(&chip) ? "INTB " : "",
             family->has_iicrst ? "IICRST " : "", family->sync_role != NULL ? "SYNC " : "",
             family->listens != NULL ? "IN " : "", family->sdb_resets_i2c ? "SDB-resets-I2C " : "",
             family->matrix->can_be_parallel ? "parallel " : "");
    ck_assert_str_eq(found, wanted);
}

static void check_bits(register_bits_t bits, uint8_t page, uint8_t reg, uint8_t mask) {
    ck_assert_msg(
        bits.page == page && bits.reg == reg && bits.mask == mask,
        "the bits are on page %u, in register %02Xh, with mask %02Xh, which is not as expected",
        bits.page, bits.reg, bits.mask);
}

static void check_bus(const bus_sheet_t *sheet) {
    const i2c_limits_t *limits = &chip_family(&chip)->limits->i2c;
    assert_figure(limits->period, sheet->scl_khz > 0 ? 1e6 / sheet->scl_khz : 0);
    assert_figure(limits->t_buf / 1e3, sheet->t_buf_us);
    assert_figure(limits->t_hd_sta / 1e3, sheet->t_hd_sta_us);
    assert_figure(limits->t_su / 1e3, sheet->t_su_us);
    assert_figure(limits->t_su_dat, sheet->t_su_dat_ns);
    assert_figure(limits->t_low / 1e3, sheet->t_low_us);
    assert_figure(limits->t_high / 1e3, sheet->t_high_us);
}

static void check_limits(const limits_sheet_t *sheet) {
    const limits_t *limits = chip_family(&chip)->limits;
    assert_figure(limits->least_vcc_mv / 1e3, sheet->least_vcc);
    assert_figure(limits->most_vcc_mv / 1e3, sheet->most_vcc);
    assert_figure(limits->most_junction_c, sheet->junction_c);
    assert_figure(limits->least_rext_ohms / 1e3, sheet->least_rext_kohm);
}

static void check_electrical(const electrical_sheet_t *sheet) {
    const electrical_t *model = chip_part(&chip)->electrical;
    assert_figure(model->full_scale_volts, sheet->ma_times_kohm);
    assert_figure(model->fixed_ua / 1e3, 256 * sheet->ma_per_step);
    assert_figure(model->quiescent_na[POWER_RUNNING] / 1e6, sheet->i_cc_ma);
    assert_figure(model->quiescent_na[POWER_SOFTWARE_SHUTDOWN] / 1e3, sheet->software_i_sd_ua);
    assert_figure(model->quiescent_na[POWER_HARDWARE_SHUTDOWN] / 1e3, sheet->hardware_i_sd_ua);
    assert_figure(model->column_headroom_mv, sheet->column_mv);
    assert_figure(model->column_ma, sheet->column_ma);
    assert_figure(model->row_mv, sheet->row_mv);
    assert_figure(model->row_ma, sheet->row_ma);
    assert_figure(model->theta_ja_millicelsius_per_watt[PACKAGE_QFN] / 1e3, sheet->qfn_c_per_watt);
    assert_figure(model->theta_ja_millicelsius_per_watt[PACKAGE_TQFP] / 1e3,
                  sheet->tqfp_c_per_watt);
    assert_figure(model->theta_ja_millicelsius_per_watt[PACKAGE_SSOP] / 1e3,
                  sheet->ssop_c_per_watt);
}

// The model rounds the blanking time to whole ticks, and the shortest breath time to whole scans,
// so each may be off by half of one. The 3733's shortest breath time is exactly 128 scans, or 0.209
// s, which its datasheet rounds to 0.21 s.
static void check_times(const rate_sheet_t *sheet, unsigned rows) {
    const double tick_us = sheet->t_scan_us / 256;
    const double scan_s = scan_length(&chip.scan) * tick_us / 1e6;
    assert_figure(chip_rate(&chip)->t_scan_ns / 1e3, sheet->t_scan_us);
    ck_assert_double_eq_tol(scan_length(&chip.scan) * tick_us / rows,
                            sheet->t_scan_us + sheet->t_nol_us, tick_us / 2);
    if (sheet->t_scan_us == 128) {
        ck_assert_uint_eq(chip_rate(&chip)->breath_unit_scans, 128);
    } else {
        ck_assert_double_eq_tol(chip_rate(&chip)->breath_unit_scans * scan_s, sheet->breath_s,
                                scan_s / 2);
    }
}

static void check_rates(uint8_t page, uint8_t reg, const rate_sheet_t *sheet, unsigned rows) {
    for (; sheet->t_scan_us > 0; sheet++) {
        put(&chip, page, reg, sheet->value);
        check_times(sheet, rows);
    }
}

static void check_pull(pull_t pull, double kohm) {
    assert_figure(pull.ohms / (pull.always ? -1e3 : 1e3), kohm);
}

static void check_3733_pulls(const pulls_sheet_t ups, const pulls_sheet_t downs) {
    for (uint8_t code = 0; code < 8; code++) {
        put(&chip, 3, 0x0F, 0xF8 | code);
        put(&chip, 3, 0x10, 0xF8 | (7 - code));
        check_pull(chip_scan_setup(&chip).pull_up, ups[code]);
        check_pull(chip_scan_setup(&chip).pull_down, downs[7 - code]);
    }
}

static void check_3733_relative(const char *name, unsigned columns, const char *addresses,
                                const electrical_sheet_t *electrical) {
    power_on(&chip, name, 0);
    check_addresses(addresses);
    check_pins("SW", 12, "CS", columns);
    check_features("INTB IICRST SYNC ");
    check_bits(chip_family(&chip)->run_bit, 3, 0x00, 0x01);
    check_bits(chip_family(&chip)->current, 3, 0x01, 0xFF);
    check_bits(chip_family(&chip)->scan_rows, 0, 0, 0);
    check_bus(&FAST_MODE_PLUS);
    check_limits(&LIMITS_3733);
    check_electrical(electrical);
}

static void check_without_b(void) {
    ck_assert_uint_eq(chip_part(&chip)->rate_count, 1);
    check_rates(3, 0x00, ONE_RATE, 12);
    check_3733_pulls(DOUBLING_PULLS, DOUBLING_PULLS);
}

static void check_with_b(void) {
    ck_assert_uint_eq(chip_part(&chip)->rate_count, 5);
    check_rates(3, 0x00, RATES_3733B, 12);
    check_3733_pulls(PULL_UPS_3733B, PULL_DOWNS_3733B);
}

START_TEST(the_3733_has_its_datasheets_figures) {
    check_3733_relative("is31fl3733", 16, EVERY_ADDRESS_FROM_50H, &ELECTRICAL_3733);
    check_without_b();
}
END_TEST

START_TEST(the_3733b_has_its_datasheets_figures) {
    check_3733_relative("is31fl3733b", 16, EVERY_ADDRESS_FROM_50H, &ELECTRICAL_3733);
    check_with_b();
}
END_TEST

START_TEST(the_3736_has_its_datasheets_figures) {
    check_3733_relative("is31fl3736", 8, EVERY_ADDRESS_FROM_50H, &ELECTRICAL_3736);
    check_without_b();
}
END_TEST

// We have no datasheet for the 3736B. It is assumed to be a 3736 with the 3733B's timings and
// resistors.
START_TEST(the_3736b_has_its_relatives_figures) {
    check_3733_relative("is31fl3736b", 8, EVERY_ADDRESS_FROM_50H, &ELECTRICAL_3736);
    check_with_b();
}
END_TEST

// We have no datasheet for the 3737. Its addresses and columns come from QMK's driver.
START_TEST(the_3737_has_its_relatives_figures) {
    check_3733_relative("is31fl3737", 12, "50 55 5A 5F ", &ELECTRICAL_3737);
    check_without_b();
}
END_TEST

// We have no datasheet for the 3737B. It is assumed to be a 3737 with the 3733B's timings and
// resistors.
START_TEST(the_3737b_has_its_relatives_figures) {
    check_3733_relative("is31fl3737b", 12, "50 55 5A 5F ", &ELECTRICAL_3737);
    check_with_b();
}
END_TEST

// The current constant of 680 and the scan times come from the application note. The junction limit
// of 125 C is borrowed from the 3733, because the 3731's documents give only 85 C for operation and
// 150 C as the absolute maximum.
START_TEST(the_3731_has_its_datasheets_figures) {
    power_on(&chip, "is31fl3731", 0);
    check_addresses("74 75 76 77 ");
    check_pins("CA", 9, "CB", 9);
    check_features("INTB IN parallel ");
    check_bits(chip_family(&chip)->run_bit, 11, 0x0A, 0x01);
    check_bits(chip_family(&chip)->current, 0, 0, 0);
    check_bits(chip_family(&chip)->scan_rows, 0, 0, 0);
    check_bus(&FAST_MODE);
    check_limits(&(limits_sheet_t){2.7, 5.5, 125, 18});
    check_electrical(&(electrical_sheet_t){680, 0, 2.17, 230, 0.5, 400, 34, 400, 270, 51.4, 0, 72});
    ck_assert_uint_eq(chip_part(&chip)->rate_count, 1);
    check_times(&(rate_sheet_t){0, 115, 20, 0}, 9);
}
END_TEST

// The supply currents are the datasheet's values at 5 V. The blanking time is the sum of t_NOL1 and
// t_NOL2. The times at 900 Hz are assumed to be twice those at 1.8 kHz.
START_TEST(the_3741a_has_its_datasheets_figures) {
    const rate_sheet_t rates[] = {{0x00, 32, 2 + 2, 0},
                                  {0x03, 256, 16 + 16, 0},
                                  {0x07, 512, 32 + 32, 0},
                                  {0x0B, 1024, 64 + 64, 0},
                                  {0}};
    power_on(&chip, "is31fl3741a", 0);
    check_addresses("30 31 32 33 ");
    check_pins("SW", 9, "CS", 39);
    check_features("INTB SDB-resets-I2C ");
    check_bits(chip_family(&chip)->run_bit, 4, 0x00, 0x01);
    check_bits(chip_family(&chip)->current, 4, 0x01, 0xFF);
    check_bits(chip_family(&chip)->scan_rows, 4, 0x00, 0xF0);
    check_bus(&FAST_MODE_PLUS);
    check_limits(&(limits_sheet_t){2.7, 5.5, 125, 0});
    check_electrical(&(electrical_sheet_t){383, 0, 4, 1, 1, 350, 38, 550, 800, 33.1, 0, 0});
    ck_assert_uint_eq(chip_part(&chip)->rate_count, 4);
    check_rates(4, 0x36, rates, 9);
    for (uint8_t code = 0; code < 8; code++) {
        put(&chip, 4, 0x02, 0x88 | (7 - code) << 4 | code);
        check_pull(chip_scan_setup(&chip).pull_up, DOUBLING_PULLS[code]);
        check_pull(chip_scan_setup(&chip).pull_down, DOUBLING_PULLS[7 - code]);
    }
}
END_TEST

// We have no datasheet for the SNLED27351. Its addresses and pins come from QMK. Its currents and
// its scan time of 418.5 us come from the Rust crate snled27351_driver. The split of a slot into
// PWM and blanking is a guess.
START_TEST(the_snled27351_has_its_drivers_figures) {
    power_on(&chip, "snled27351", 0);
    check_addresses("74 75 76 77 ");
    check_pins("CB", 12, "CA", 16);
    check_features("");
    check_bits(chip_family(&chip)->run_bit, 3, 0x00, 0x01);
    check_bits(chip_family(&chip)->current, 0, 0, 0);
    check_bits(chip_family(&chip)->scan_rows, 3, 0x14, 0x0F);
    check_bus(&(bus_sheet_t){0});
    check_limits(&(limits_sheet_t){0});
    check_electrical(&(electrical_sheet_t){
        .ma_per_step = 0.157, .i_cc_ma = 2.1, .software_i_sd_ua = 2100, .hardware_i_sd_ua = 1.5});
    ck_assert_uint_eq(chip_part(&chip)->rate_count, 1);
    check_times(&(rate_sheet_t){0, 32, 418.5 / 12 - 32, 0}, 12);
}
END_TEST

START_TEST(figures_with_no_source_are_marked_or_left_out) {
    const figure_t figures[] = {FIGURE_SCAN_TIME, FIGURE_CURRENT, FIGURE_HEADROOM, FIGURE_GHOSTS,
                                FIGURE_HEAT};
    const part_t *documented = part_get(id_of_part("is31fl3733"));
    const part_t *undocumented = part_get(id_of_part("snled27351"));
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        const bool is_from_a_driver = i < 2;
        ck_assert(part_knows(documented, figures[i]));
        ck_assert_str_eq(part_mark(documented, figures[i]), "");
        ck_assert_int_eq(part_knows(undocumented, figures[i]), is_from_a_driver);
        ck_assert_str_eq(part_mark(undocumented, figures[i]), is_from_a_driver ? " (assumed)" : "");
    }
}
END_TEST

START_TEST(an_address_belongs_to_the_first_part_that_can_have_it) {
    for (unsigned address = 0; address < 0x200; address++) {
        const part_t *part = part_at_address(address);
        const char *wanted = address >= 0x30 && address <= 0x33   ? "is31fl3741a"
                             : address >= 0x50 && address <= 0x5F ? "is31fl3733"
                             : address >= 0x74 && address <= 0x77 ? "is31fl3731"
                                                                  : "none";
        ck_assert_str_eq(part != NULL ? part->name : "none", wanted);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(the_3733_has_its_datasheets_figures, the_3733b_has_its_datasheets_figures,
                     the_3736_has_its_datasheets_figures, the_3736b_has_its_relatives_figures,
                     the_3737_has_its_relatives_figures, the_3737b_has_its_relatives_figures,
                     the_3731_has_its_datasheets_figures, the_3741a_has_its_datasheets_figures,
                     the_snled27351_has_its_drivers_figures,
                     figures_with_no_source_are_marked_or_left_out,
                     an_address_belongs_to_the_first_part_that_can_have_it);
}
