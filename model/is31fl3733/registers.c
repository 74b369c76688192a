// The register map of the IS31FL3733, from Tables 2 to 20 of its datasheet. The other parts of the
// family share it.
#include "model/is31fl3733/engine.h"
#include "model/register_table.h"

// clang-format off

static const register_spec_t COMMON[] = {
    {0xFD, 0xFD, WRITE_ONLY, 0x00, ROLE_PAGE,    .name = "Command"},
    {0xFE, 0xFE, READ_WRITE, 0x00, ROLE_LOCK,    .name = "Write Lock"},
    {0xF0, 0xF0, WRITE_ONLY, 0x00, ROLE_SETTING, "Interrupt Mask",
        .fields = {BIT("IAC", 3), BIT("IAB", 2), BIT("IS", 1), BIT("IO", 0)}},
    {0xF1, 0xF1, READ_ONLY,  0x00, ROLE_STATUS,  "Interrupt Status",
        .fields = {BIT("ABM3", 4), BIT("ABM2", 3), BIT("ABM1", 2), BIT("SB", 1), BIT("OB", 0)}},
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
    {0x00, 0xBF, WRITE_ONLY, 0x00, ROLE_EFFECT, "auto breath mode", .fields = {BITS("ABMS", 1, 0)}},
    {0},
};

// The four registers of one auto breath mode, starting at address `at`.
#define ABM_REGISTERS(at, abm) \
    {(at), (at), WRITE_ONLY, 0x00, ROLE_SETTING, abm " rise and hold", \
        .fields = {{"T1", 7, 5, CODING_DOUBLING, 0}, {"T2", 4, 1, CODING_DOUBLING_FROM_0, 0}}}, \
    {(at) + 1, (at) + 1, WRITE_ONLY, 0x00, ROLE_SETTING, abm " fall and off", \
        .fields = {{"T3", 7, 5, CODING_DOUBLING, 0}, {"T4", 4, 1, CODING_DOUBLING_FROM_0, 0}}}, \
    {(at) + 2, (at) + 2, WRITE_ONLY, 0x00, ROLE_SETTING, abm " loop", \
        .fields = {BITS("LE", 7, 6), BITS("LB", 5, 4), BITS("LTA", 3, 0)}}, \
    {(at) + 3, (at) + 3, WRITE_ONLY, 0x00, ROLE_SETTING, abm " loop count", \
        .fields = {BITS("LTB", 7, 0)}}

static const register_spec_t FUNCTION[] = {
    {0x00, 0x00, WRITE_ONLY, 0x00, ROLE_CLOCK,   "Configuration",
        .fields = {BITS("SYNC", 7, 6), BITS("PFS", 5, 3), BIT("OSD", 2), BIT("B_EN", 1),
                   BIT("SSD", 0)}},
    {0x01, 0x01, WRITE_ONLY, 0x00, ROLE_SETTING, "Global Current Control",
        .fields = {BITS("GCC", 7, 0)}},
    ABM_REGISTERS(0x02, "ABM-1"),
    ABM_REGISTERS(0x06, "ABM-2"),
    ABM_REGISTERS(0x0A, "ABM-3"),
    {0x0E, 0x0E, WRITE_ONLY, 0x00, ROLE_SETTING, "Time Update",  .fields = {BITS("value", 7, 0)}},
    {0x0F, 0x0F, WRITE_ONLY, 0x00, ROLE_SETTING, "SW Pull-Up",   .fields = {BITS("PUR", 2, 0)}},
    {0x10, 0x10, WRITE_ONLY, 0x00, ROLE_SETTING, "CS Pull-Down", .fields = {BITS("PDR", 2, 0)}},
    {0x11, 0x11, READ_ONLY,  0x00, ROLE_RESET,   "Reset",        .fields = {BITS("value", 7, 0)}},
    {0xE0, 0xE0, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Enable", .fields = {BIT("TEST_PT", 0)}},
    {0xE1, 0xE1, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 1", .fields = {BITS("SW_S", 3, 0)}},
    {0xE2, 0xE2, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 2",
        .fields = {BITS("TRIM_CS", 2, 0)}},
    {0xE3, 0xE3, WRITE_ONLY, 0x00, ROLE_TEST,    "Test Mode Data 3",
        .fields = {BITS("TRIM_BG", 7, 4), BITS("TRIM_OSC", 3, 0)}},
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
