// The register map of the SNLED27351, taken from its drivers. Unless a driver says otherwise, we
// assume that a writable register can be read back, and that it is 00h at power-on
// [snled-registers].
#include "model/register_table.h"
#include "model/snled27351/engine.h"

// clang-format off

static const register_spec_t COMMON[] = {
    {0xFD, 0xFD, WRITE_ONLY, 0x00, ROLE_PAGE, .name = "Command"},
    {0},
};

static const register_spec_t LED_CONTROL[] = {
    {0x00, 0x17, READ_WRITE, 0x00, ROLE_ON_OFF, .name = "on/off"},
    {0x18, 0x2F, READ_ONLY,  0x00, ROLE_OPEN,   .name = "open"},
    {0x30, 0x47, READ_ONLY,  0x00, ROLE_SHORT,  .name = "short"},
    {0},
};

static const register_spec_t PWM[] = {
    {0x00, 0xBF, READ_WRITE, 0x00, ROLE_PWM, .name = "PWM"},
    {0},
};

static const register_spec_t FUNCTION[] = {
    {0x00, 0x00, READ_WRITE, 0x00, ROLE_CLOCK,   "Software Shutdown", .fields = {SSD_BIT}},
    {0x11, 0x11, READ_ONLY,  0x8A, ROLE_ID,      "ID", .fields = {
        BITS("value", 7, 0, MEANS("8Ah identifies this part"))}},
    {0x12, 0x12, READ_ONLY,  0x00, ROLE_STATUS,  "Thermal Flag", .fields = {
        BIT("TDF", 0, "the chip is below 70 C", "the chip has reached 70 C")}},
    {0x13, 0x13, READ_WRITE, 0x00, ROLE_SETTING, "Pull-Down/Up", .fields = {
        BIT("CAPD",  7, "the first CA pull-down is off",  "the first CA pull-down is on"),
        BIT("CAPD2", 5, "the second CA pull-down is off", "the second CA pull-down is on"),
        BIT("CBPU",  3, "the first CB pull-up is off",    "the first CB pull-up is on"),
        BIT("CBPU2", 1, "the second CB pull-up is off",   "the second CB pull-up is on")}},
    {0x14, 0x14, READ_WRITE, 0x00, ROLE_CLOCK,   "Scan Phase", .fields = {
        BITS("SP", 3, 0, MEANS("scans CB1-CB12", "scans CB1-CB11", "scans CB1-CB10",
                               "scans CB1-CB9", "scans CB1-CB8", "scans CB1-CB7", "scans CB1-CB6",
                               "scans CB1-CB5", "scans CB1-CB4", "scans CB1-CB3", "scans CB1-CB2",
                               "scans only CB1", "undefined; assumed to scan CB1-CB12"))}},
    {0x15, 0x15, READ_WRITE, 0x00, ROLE_SETTING, "Slew Rate 1", .fields = {
        BIT("PDP_EN", 2, "the PWM phase delay is off", "the PWM phase delay is on")}},
    {0x16, 0x16, READ_WRITE, 0x00, ROLE_SETTING, "Slew Rate 2", .fields = {
        BIT("DSL", 7, "no slew control on the driving pins", "slew control on the driving pins"),
        BIT("SSL", 6, "no slew control on the sinking pins", "slew control on the sinking pins")}},
    {0x17, 0x17, WRITE_ONLY, 0x00, ROLE_SETTING, "Open/Short Enable", .fields = {
        BIT("ODS", 7, "no open detection",  "writing 18h starts an open detection"),
        BIT("SDS", 6, "no short detection", "writing 18h starts a short detection")}},
    {0x18, 0x18, READ_WRITE, 0x00, ROLE_SETTING, "Open/Short Duty", .fields = {
        BITS("OSDD", 7, 0, MEANS("writing a duty starts a detection", "detection at duty #"))}},
    {0x19, 0x19, READ_WRITE, 0x00, ROLE_STATUS,  "Open/Short Flags", .fields = {
        BIT("ODINT", 7, "no open detection has finished",  "the open detection has finished"),
        BIT("SDINT", 6, "no short detection has finished", "the short detection has finished")}},
    {0x1A, 0x1A, WRITE_ONLY, 0x00, ROLE_SETTING, "Software Sleep", .fields = {
        BIT("SLEEP", 1, "not asleep", "asleep until the bus is used")}},
    {0},
};

static const led_span_t ROWS[] = {{0x00, 0x0B, 0, SNLED_CA, SNLED_CA, .shared = true}};

static const register_spec_t CURRENT_TUNE[] = {
    {0x00, 0x0B, READ_WRITE, 0xCC, ROLE_SCALING, "current tune", .spans = ROWS},
    {0},
};

// clang-format on

const register_map_t SNLED27351_MAP = {
    .pages = {[SNLED_PAGE_CONTROL] = {"LED control", LED_CONTROL, false},
              [SNLED_PAGE_PWM] = {"PWM", PWM, false},
              [SNLED_PAGE_FUNCTION] = {"function", FUNCTION, false},
              [SNLED_PAGE_CURRENT] = {"current tune", CURRENT_TUNE, false}},
    .common = COMMON,
};
