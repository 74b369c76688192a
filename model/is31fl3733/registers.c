// The register map of the IS31FL3733, from Tables 2 to 20 of its datasheet. The other parts of the
// family share it.
#include "model/is31fl3733/engine.h"
#include "model/register_table.h"

static bool allows_t2(const chip_t *chip, unsigned code) {
    (void)chip;
    return code <= MAX_T2_CODE;
}

// The 3733B's datasheet also forbids an off time of 0 at 26.7 kHz, in a note under Table 16.
static bool allows_t4(const chip_t *chip, unsigned code) {
    enum { PFS_26_7_KHZ = 2 };
    const bool is_fastest = is31fl3733_rate(chip) - chip_part(chip)->rates == PFS_26_7_KHZ;
    return code <= MAX_T4_CODE && (code != 0 || !is_fastest);
}

static bool allows_held_row(const chip_t *chip, unsigned code) {
    return code <= chip_part(chip)->rows;
}

// clang-format off

static const register_spec_t COMMON[] = {
    {0xFD, 0xFD, WRITE_ONLY, 0x00, ROLE_PAGE,    .name = "Command"},
    {0xFE, 0xFE, READ_WRITE, 0x00, ROLE_LOCK,    .name = "Write Lock"},
    {0xF0, 0xF0, WRITE_ONLY, 0x00, ROLE_SETTING, "Interrupt Mask", .fields = {
        IAC_BIT(3),
        BIT("IAB", 2, "no interrupt when a breath ends", "the end of a breath pulls INTB low"),
        IS_BIT, IO_BIT}},
    {0xF1, 0xF1, READ_ONLY,  0x00, ROLE_STATUS,  "Interrupt Status", .fields = {
        BIT("ABM3", 4, "no end of ABM-3 is reported", "ABM-3 has finished"),
        BIT("ABM2", 3, "no end of ABM-2 is reported", "ABM-2 has finished"),
        BIT("ABM1", 2, "no end of ABM-1 is reported", "ABM-1 has finished"),
        SB_BIT, OB_BIT}},
    {0},
};

static const register_spec_t LED_CONTROL[] = {
    {0x00, 0x17, WRITE_ONLY, 0x00, ROLE_ON_OFF, .name = "on/off"},
    {0x18, 0x2F, READ_ONLY,  0x00, ROLE_OPEN,   .name = "open"},
    {0x30, 0x47, READ_ONLY,  0x00, ROLE_SHORT,  .name = "short"},
    {0},
};

static const register_spec_t PWM[] = {
    {0x00, 0xBF, WRITE_ONLY, 0x00, ROLE_PWM, .name = "PWM"},
    {0},
};

static const register_spec_t AUTO_BREATH_MODE[] = {
    {0x00, 0xBF, WRITE_ONLY, 0x00, ROLE_EFFECT, "auto breath mode", .fields = {
        BITS("ABMS", 1, 0, MEANS("follows its PWM register", "follows ABM-#"))}},
    {0},
};

#define LOOP_MEANINGS MEANS("endless", "1 loop", "# loops")

// The four registers of one auto breath mode, starting at address `at`.
#define ABM_REGISTERS(at, abm) \
    {(at), (at), WRITE_ONLY, 0x00, ROLE_SETTING, abm " rise and hold", .fields = { \
        TIME("T1", 7, 5, CODING_DOUBLING, 0, MEANS("rise in #")), \
        TIME("T2", 4, 1, CODING_DOUBLING_FROM_0, 0, .allows = allows_t2, \
             MEANS("no hold", "hold for #"))}}, \
    {(at) + 1, (at) + 1, WRITE_ONLY, 0x00, ROLE_SETTING, abm " fall and off", .fields = { \
        TIME("T3", 7, 5, CODING_DOUBLING, 0, MEANS("fall in #")), \
        TIME("T4", 4, 1, CODING_DOUBLING_FROM_0, 0, .allows = allows_t4, \
             MEANS("no off time", "off for #"))}}, \
    {(at) + 2, (at) + 2, WRITE_ONLY, 0x00, ROLE_SETTING, abm " loop", .fields = { \
        BITS("LE", 7, 6, MEANS("ends dark, after the fall", "ends lit, after a rise", NULL)), \
        BITS("LB", 5, 4, MEANS("begins with the rise (T1)", "begins with the hold (T2)", \
                               "begins with the fall (T3)", "begins with the off time (T4)")), \
        BITS("LTA", 3, 0, .quantity = QUANTITY_LOOPS_HIGH, LOOP_MEANINGS, \
             .other_half = {PAGE_FUNCTION, (at) + 3, 0xFF})}}, \
    {(at) + 3, (at) + 3, WRITE_ONLY, 0x00, ROLE_SETTING, abm " loop count", .fields = { \
        BITS("LTB", 7, 0, .quantity = QUANTITY_LOOPS_LOW, LOOP_MEANINGS, \
             .other_half = {PAGE_FUNCTION, (at) + 2, 0x0F})}}

static const register_spec_t FUNCTION[] = {
    {0x00, 0x00, WRITE_ONLY, 0x00, ROLE_CLOCK,   "Configuration", .fields = {
        BITS("SYNC", 7, 6, MEANS("own clock; SYNC is not driven", "master: sends its clock on SYNC",
                                 "slave: takes its clock from SYNC",
                                 "own clock; SYNC is not driven")),
        BITS("PFS", 5, 3, .selects_rate = true,
             MEANS("PWM at 8.4 kHz", "PWM at 4.2 kHz", "PWM at 26.7 kHz", "PWM at 2.1 kHz",
                   "PWM at 1.05 kHz", NULL)),
        BIT("OSD",  2, "set GCC=1, then this, to detect faults",
                       "clear it before the next detection"),
        BIT("B_EN", 1, "auto breath is off", "auto breath is on"),
        SSD_BIT}},
    {0x01, 0x01, WRITE_ONLY, 0x00, ROLE_SETTING, "Global Current Control", .fields = {
        BITS("GCC", 7, 0, .quantity = QUANTITY_CURRENT,
             MEANS("no current, so every LED is dark", "asks for # while an LED is on"))}},
    ABM_REGISTERS(0x02, "ABM-1"),
    ABM_REGISTERS(0x06, "ABM-2"),
    ABM_REGISTERS(0x0A, "ABM-3"),
    {0x0E, 0x0E, WRITE_ONLY, 0x00, ROLE_SETTING, "Time Update", .fields = {
        BITS("value", 7, 0, MEANS("writing 00h applies the breath times"))}},
    {0x0F, 0x0F, WRITE_ONLY, 0x00, ROLE_SETTING, "SW Pull-Up",   .fields = {PUR_BITS(2, 0)}},
    {0x10, 0x10, WRITE_ONLY, 0x00, ROLE_SETTING, "CS Pull-Down", .fields = {PDR_BITS(2, 0)}},
    {0x11, 0x11, READ_ONLY,  0x00, ROLE_RESET,   "Reset", .fields = {
        BITS("value", 7, 0, MEANS("reading this resets the chip"))}},
    {0xE0, 0xE0, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Enable", .fields = {
        BIT("TEST_PT", 0, "E1h-E3h are locked", "test mode: E1h-E3h can be written")}},
    {0xE1, 0xE1, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 1", .fields = {
        BITS("SW_S", 3, 0, .allows = allows_held_row,
             MEANS("normal scan", "no scan: SW# is always on"))}},
    {0xE2, 0xE2, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 2", .fields = {
        BITS("TRIM_CS", 2, 0, MEANS("the output current is not trimmed",
                                    "trims the output current permanently"))}},
    {0xE3, 0xE3, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 3", .fields = {
        BITS("TRIM_BG",  7, 4, MEANS("R_EXT's voltage is not trimmed",
                                     "trims R_EXT's voltage permanently")),
        BITS("TRIM_OSC", 3, 0, MEANS("the oscillator is not trimmed",
                                     "trims the oscillator permanently"))}},
    {0},
};

// clang-format on

const register_map_t IS31FL3733_MAP = {
    .pages = {[PAGE_CONTROL] = {"LED control", LED_CONTROL, false},
              [PAGE_PWM] = {"PWM", PWM, false},
              [PAGE_ABM] = {"auto breath mode", AUTO_BREATH_MODE, false},
              [PAGE_FUNCTION] = {"function", FUNCTION, false}},
    .common = COMMON,
};
