// Checks every register of every part against tables that are copied from the datasheets as plain
// numbers. An address that is not listed here must have no register.
#include "tests/model/register_sheet.h"

// clang-format off

// The datasheets of the 3733 (rev. D), the 3733B (rev. E) and the 3736 (rev. E) agree on all these
// registers, in Tables 2 to 20. They name no fields in 0Eh and 11h, so the whole byte is called
// "value". The 3736's pages 1 and 2 end at BEh, so BFh is tested as one of its missing columns.
static const sheet_row_t LIKE_3733[] = {
    {EVERY_PAGE, 0xFD, 0xFD, "W",   0x00, "page",    ""},
    {EVERY_PAGE, 0xFE, 0xFE, "R/W", 0x00, "lock",    ""},
    {EVERY_PAGE, 0xF0, 0xF0, "W",   0x00, "setting", "IAC 3; IAB 2; IS 1; IO 0"},
    {EVERY_PAGE, 0xF1, 0xF1, "R",   0x00, "status",  "ABM3 4; ABM2 3; ABM1 2; SB 1; OB 0"},
    {0, 0x00, 0x17, "W", 0x00, "on/off",  ""},
    {0, 0x18, 0x2F, "R", 0x00, "open",    ""},
    {0, 0x30, 0x47, "R", 0x00, "short",   ""},
    {1, 0x00, 0xBF, "W", 0x00, "pwm",     ""},
    {2, 0x00, 0xBF, "W", 0x00, "effect",  "ABMS 1:0"},
    // Only the B parts have PFS, but the family's one table names those bits on every part.
    // figures_test.c checks that they have no effect on the other parts.
    {3, 0x00, 0x00, "W", 0x00, "clock",   "SYNC 7:6; PFS 5:3; OSD 2; B_EN 1; SSD 0"},
    {3, 0x01, 0x01, "W", 0x00, "setting", "GCC 7:0"},
    {3, 0x02, 0x02, "W", 0x00, "setting", "T1 7:5 (1,2,4,8); T2 4:1 (0,1,2,4)"},
    {3, 0x03, 0x03, "W", 0x00, "setting", "T3 7:5 (1,2,4,8); T4 4:1 (0,1,2,4)"},
    {3, 0x04, 0x04, "W", 0x00, "setting", "LE 7:6; LB 5:4; LTA 3:0"},
    {3, 0x05, 0x05, "W", 0x00, "setting", "LTB 7:0"},
    {3, 0x06, 0x06, "W", 0x00, "setting", "T1 7:5 (1,2,4,8); T2 4:1 (0,1,2,4)"},
    {3, 0x07, 0x07, "W", 0x00, "setting", "T3 7:5 (1,2,4,8); T4 4:1 (0,1,2,4)"},
    {3, 0x08, 0x08, "W", 0x00, "setting", "LE 7:6; LB 5:4; LTA 3:0"},
    {3, 0x09, 0x09, "W", 0x00, "setting", "LTB 7:0"},
    {3, 0x0A, 0x0A, "W", 0x00, "setting", "T1 7:5 (1,2,4,8); T2 4:1 (0,1,2,4)"},
    {3, 0x0B, 0x0B, "W", 0x00, "setting", "T3 7:5 (1,2,4,8); T4 4:1 (0,1,2,4)"},
    {3, 0x0C, 0x0C, "W", 0x00, "setting", "LE 7:6; LB 5:4; LTA 3:0"},
    {3, 0x0D, 0x0D, "W", 0x00, "setting", "LTB 7:0"},
    {3, 0x0E, 0x0E, "W", 0x00, "setting", "value 7:0"},
    {3, 0x0F, 0x0F, "W", 0x00, "setting", "PUR 2:0"},
    {3, 0x10, 0x10, "W", 0x00, "setting", "PDR 2:0"},
    {3, 0x11, 0x11, "R", 0x00, "reset",   "value 7:0"},
    {0},
};

// Only the 3733's datasheet describes test mode. It does not say whether these registers can be
// read, but its section on reading omits them, so they are taken to be write-only.
static const sheet_row_t TEST_MODE_3733[] = {
    {3, 0xE0, 0xE0, "W", 0x00, "test", "TEST_PT 0"},
    {3, 0xE1, 0xE1, "W", 0x00, "test", "SW_S 3:0"},
    {3, 0xE2, 0xE2, "W", 0x00, "test", "TRIM_CS 2:0"},
    {3, 0xE3, 0xE3, "W", 0x00, "test", "TRIM_BG 7:4; TRIM_OSC 3:0"},
    {0},
};

// These come from Tables 2 to 19 of the 3731's datasheet (rev. F), and C2h comes from Q20 of its
// application note. The tables call every time field A or B, so we use the names from the text
// instead.
static const sheet_row_t IS31FL3731[] = {
    {EVERY_PAGE,   0xFD, 0xFD, "R/W", 0x00, "page",   ""},
    {PAGES_0_TO_7, 0x00, 0x11, "R/W", RAM,  "on/off", ""},
    {PAGES_0_TO_7, 0x12, 0x23, "R/W", RAM,  "blink",  ""},
    {PAGES_0_TO_7, 0x24, 0xB3, "R/W", RAM,  "pwm",    ""},
    {11, 0x00, 0x00, "R/W", 0x00, "setting", "MODE 4:3; FS 2:0"},
    {11, 0x01, 0x01, "R/W", 0x00, "setting", "PFS 2:0"},
    {11, 0x02, 0x02, "R/W", 0x00, "setting", "CNS 6:4; FNS 2:0"},
    {11, 0x03, 0x03, "R/W", 0x00, "setting", "FDT 5:0 (most,1,2,3 x 11 ms)"},
    // Table 3 lists 04h as R/W, but Note 11 says that a write has no effect and a read may return
    // anything.
    {11, 0x04, 0x04, "R",  NOISE, "reserved", ""},
    {11, 0x05, 0x05, "R/W", 0x00, "setting", "IC 5; BE 3; BPT 2:0 (0,1,2,3 x 270 ms)"},
    {11, 0x06, 0x06, "R/W", 0x00, "setting", "AE 0"},
    {11, 0x07, 0x07, "R",   0x00, "status",  "INT 4; CFD 2:0"},
    {11, 0x08, 0x08, "R/W", 0x00, "setting",
        "FOT 6:4 (1,2,4,8 x 26 ms); FIT 2:0 (1,2,4,8 x 26 ms)"},
    {11, 0x09, 0x09, "R/W", 0x00, "setting", "B_EN 4; ET 2:0 (1,2,4,8 x 3.5 ms)"},
    {11, 0x0A, 0x0A, "R/W", 0x00, "clock",   "SSD 0"},
    {11, 0x0B, 0x0B, "R/W", 0x00, "setting", "AGCM 4; AGC 3; AGS 2:0"},
    {11, 0x0C, 0x0C, "R/W", 0x00, "setting", "AAR 7:0 (most,1,2,3 x 0.046 ms)"},
    {11, 0xC2, 0xC2, "R/W", 0x00, "setting", "GEN 4"},
    {0},
};

// These come from Tables 2 to 15 of the 3741A's datasheet (rev. C). The ID is that of a chip whose
// ADDR pin is at GND.
static const sheet_row_t IS31FL3741A[] = {
    {EVERY_PAGE, 0xFD, 0xFD, "W",   0x00, "page",    ""},
    {EVERY_PAGE, 0xFE, 0xFE, "R/W", 0x00, "lock",    ""},
    {EVERY_PAGE, 0xF0, 0xF0, "W",   0x00, "setting", "IAC 4; IS 1; IO 0"},
    {EVERY_PAGE, 0xF1, 0xF1, "R",   0x00, "status",  "SB 1; OB 0"},
    {EVERY_PAGE, 0xFC, 0xFC, "R",   0x60, "id",      "value 7:0"},
    {0, 0x00, 0xB3, "R/W", 0x00, "pwm",        ""},
    {1, 0x00, 0xAA, "R/W", 0x00, "pwm",        ""},
    {2, 0x00, 0xB3, "R/W", 0x00, "scaling",    ""},
    {3, 0x00, 0xAA, "R/W", 0x00, "scaling",    ""},
    {4, 0x00, 0x00, "R/W", 0x00, "clock",      "SWS 7:4; LGC 3; OSDE 2:1; SSD 0"},
    {4, 0x01, 0x01, "R/W", 0x00, "setting",    "GCC 7:0"},
    {4, 0x02, 0x02, "R/W", 0x55, "setting",    "PDR 6:4; PUR 2:0"},
    {4, 0x03, 0x2F, "R",   0x00, "open/short", ""},
    {4, 0x36, 0x36, "R/W", 0x00, "clock",      "PFS 3:0"},
    {4, 0x3F, 0x3F, "W",   0x00, "reset",      "value 7:0"},
    {0},
};

// We have no datasheet for the SNLED27351. The addresses, the bits and the two non-zero initial
// values come from QMK's driver and the Rust crate snled27351_driver. The access and the other
// initial values are assumed [snled-registers]. The fields' names are our own.
static const sheet_row_t SNLED27351[] = {
    {EVERY_PAGE, 0xFD, 0xFD, "W", 0x00, "page", ""},
    {0, 0x00, 0x17, "R/W", 0x00, "on/off",  ""},
    {0, 0x18, 0x2F, "R",   0x00, "open",    ""},
    {0, 0x30, 0x47, "R",   0x00, "short",   ""},
    {1, 0x00, 0xBF, "R/W", 0x00, "pwm",     ""},
    {3, 0x00, 0x00, "R/W", 0x00, "clock",   "SSD 0"},
    {3, 0x11, 0x11, "R",   0x8A, "id",      "value 7:0"},
    {3, 0x12, 0x12, "R",   0x00, "status",  "TDF 0"},
    {3, 0x13, 0x13, "R/W", 0x00, "setting", "CAPD 7; CAPD2 5; CBPU 3; CBPU2 1"},
    {3, 0x14, 0x14, "R/W", 0x00, "clock",   "SP 3:0"},
    {3, 0x15, 0x15, "R/W", 0x00, "setting", "PDP_EN 2"},
    {3, 0x16, 0x16, "R/W", 0x00, "setting", "DSL 7; SSL 6"},
    {3, 0x17, 0x17, "W",   0x00, "setting", "ODS 7; SDS 6"},
    {3, 0x18, 0x18, "R/W", 0x00, "setting", "OSDD 7:0"},
    {3, 0x19, 0x19, "R/W", 0x00, "status",  "ODINT 7; SDINT 6"},
    {3, 0x1A, 0x1A, "W",   0x00, "setting", "SLEEP 1"},
    {4, 0x00, 0x0B, "R/W", 0xCC, "scaling", ""},
    {0},
};

// clang-format on

enum { ODD_OFFSETS = 0xAAAA, OFFSETS_6_7_14_15 = 0xC0C0 };

static void read_11h(chip_t *chip) {
    select_page(chip, 3);
    get(chip, 0x11);
}

static void write_aeh_to_3fh(chip_t *chip) {
    put(chip, 4, 0x3F, 0xAE);
}

START_TEST(the_3733_has_its_datasheets_registers) {
    check_sheet(&(sheet_t){"is31fl3733", {LIKE_3733, TEST_MODE_3733}, 0}, read_11h);
}
END_TEST

START_TEST(the_3733b_has_its_datasheets_registers) {
    check_sheet(&(sheet_t){"is31fl3733b", {LIKE_3733}, 0}, read_11h);
}
END_TEST

START_TEST(the_3736_has_its_datasheets_registers) {
    check_sheet(&(sheet_t){"is31fl3736", {LIKE_3733}, ODD_OFFSETS}, read_11h);
}
END_TEST

// We have no datasheet for the 3736B. QMK drives it as a 3736 that also has the PFS field.
START_TEST(the_3736b_has_its_drivers_registers) {
    check_sheet(&(sheet_t){"is31fl3736b", {LIKE_3733}, ODD_OFFSETS}, read_11h);
}
END_TEST

// We have no datasheet for the 3737. QMK drives it as a 3733 that lacks four columns.
START_TEST(the_3737_has_its_drivers_registers) {
    check_sheet(&(sheet_t){"is31fl3737", {LIKE_3733}, OFFSETS_6_7_14_15}, read_11h);
}
END_TEST

// We have no datasheet for the 3737B. QMK drives it as a 3737 that also has the PFS field.
START_TEST(the_3737b_has_its_drivers_registers) {
    check_sheet(&(sheet_t){"is31fl3737b", {LIKE_3733}, OFFSETS_6_7_14_15}, read_11h);
}
END_TEST

START_TEST(the_3731_has_its_datasheets_registers) {
    check_sheet(&(sheet_t){"is31fl3731", {IS31FL3731}, 0}, NULL);
}
END_TEST

START_TEST(the_3741a_has_its_datasheets_registers) {
    check_sheet(&(sheet_t){"is31fl3741a", {IS31FL3741A}, 0}, write_aeh_to_3fh);
}
END_TEST

START_TEST(the_snled27351_has_its_drivers_registers) {
    check_sheet(&(sheet_t){"snled27351", {SNLED27351}, 0}, NULL);
}
END_TEST

int main(void) {
    return RUN_TESTS(the_3733_has_its_datasheets_registers, the_3733b_has_its_datasheets_registers,
                     the_3736_has_its_datasheets_registers, the_3736b_has_its_drivers_registers,
                     the_3737_has_its_drivers_registers, the_3737b_has_its_drivers_registers,
                     the_3731_has_its_datasheets_registers, the_3741a_has_its_datasheets_registers,
                     the_snled27351_has_its_drivers_registers);
}
