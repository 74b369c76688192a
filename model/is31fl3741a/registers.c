// The register map of the IS31FL3741A, from Tables 2 to 15 of its datasheet.
#include "model/is31fl3741a/engine.h"
#include "model/register_table.h"

// clang-format off

// F0h is write-only, as Table 5 says, although the section on reading lists it as readable
// [3741-mask-read].
static const register_spec_t COMMON[] = {
    {0xFD, 0xFD, WRITE_ONLY, 0x00, ROLE_PAGE,    .name = "Command"},
    {0xFE, 0xFE, READ_WRITE, 0x00, ROLE_LOCK,    .name = "Write Lock"},
    {0xF0, 0xF0, WRITE_ONLY, 0x00, ROLE_SETTING, "Interrupt Mask",
        .fields = {IAC_BIT(4), IS_BIT, IO_BIT}},
    {0xF1, 0xF1, READ_ONLY,  0x00, ROLE_STATUS,  "Interrupt Status",
        .fields = {SB_BIT, OB_BIT}},
    {0xFC, 0xFC, READ_ONLY,  0x00, ROLE_ID,      "ID", .fields = {
        BITS("value", 7, 0, MEANS("the chip's address, in its 8-bit form"))}},
    {0},
};

// The registers `first` to `last` hold `columns` columns of each row in turn. They begin with the
// LED at row `sw` and column `cs`.
#define SPAN(first, last, sw, cs, columns) \
    {first, last, ((sw) - 1) * IS31FL3741A_CS + (cs) - 1, columns, IS31FL3741A_CS, false}

static const led_span_t FIRST_PAGE[]  = {SPAN(0x00, 0xB3, 1,  1, PG_LOW_CS)};
// The scaling of SW2-CS38 is at 6Ah. Figure 9 misprints that address as 6Ch [3741-figure-9].
static const led_span_t SECOND_PAGE[] = {SPAN(0x00, 0x59, 7,  1, PG_LOW_CS),
                                         SPAN(0x5A, 0xAA, 1, 31, PG_HIGH_CS)};
static const led_span_t RESULTS[]     = {SPAN(0x03, 0x2F, 1,  1, IS31FL3741A_CS)};

static const register_spec_t PWM_1[] = {
    {0x00, 0xB3, READ_WRITE, 0x00, ROLE_PWM, "PWM", .spans = FIRST_PAGE},
    {0},
};

static const register_spec_t PWM_2[] = {
    {0x00, 0xAA, READ_WRITE, 0x00, ROLE_PWM, "PWM", .spans = SECOND_PAGE},
    {0},
};

static const register_spec_t SCALING_1[] = {
    {0x00, 0xB3, READ_WRITE, 0x00, ROLE_SCALING, "scaling", .spans = FIRST_PAGE},
    {0},
};

static const register_spec_t SCALING_2[] = {
    {0x00, 0xAA, READ_WRITE, 0x00, ROLE_SCALING, "scaling", .spans = SECOND_PAGE},
    {0},
};

static const register_spec_t FUNCTION[] = {
    {0x00, 0x00, READ_WRITE, 0x00, ROLE_CLOCK,   "Configuration", .fields = {
        BITS("SWS", 7, 4, MEANS("scans SW1-SW9", "scans SW1-SW8", "scans SW1-SW7", "scans SW1-SW6",
                                "scans SW1-SW5", "scans SW1-SW4", "scans SW1-SW3", "scans SW1-SW2",
                                "no scan: the CS pins are plain sinks", "scans SW1-SW9")),
        BIT("LGC", 3, "inputs: high from 1.4 V, low to 0.4 V",
                      "inputs: high from 2.4 V, low to 0.6 V"),
        BITS("OSDE", 2, 1, MEANS("set GCC=1, then this, to detect faults",
                                 "open detection; clear it to repeat",
                                 "short detection; clear it to repeat",
                                 "open detection; clear it to repeat")),
        SSD_BIT}},
    {0x01, 0x01, READ_WRITE, 0x00, ROLE_SETTING, "Global Current Control", .fields = {
        BITS("GCC", 7, 0, .quantity = QUANTITY_CURRENT,
             MEANS("no current, so every LED is dark", "asks for # at full scaling"))}},
    {0x02, 0x02, READ_WRITE, 0x55, ROLE_SETTING, "Pull Down/Up Resistor",
        .fields = {PDR_BITS(6, 4), PUR_BITS(2, 0)}},
    {0x03, 0x2F, READ_ONLY,  0x00, ROLE_OPEN_OR_SHORT, "open/short", .spans = RESULTS},
    {0x36, 0x36, READ_WRITE, 0x00, ROLE_CLOCK,   "PWM Frequency", .fields = {
        BITS("PFS", 3, 0, .selects_rate = true,
             MEANS([0x0] = "PWM at 29 kHz", [0x3] = "PWM at 3.6 kHz", [0x7] = "PWM at 1.8 kHz",
                   [0xB] = "PWM at 900 Hz", NULL))}},
    {0x3F, 0x3F, WRITE_ONLY, 0x00, ROLE_RESET,   "Reset", .fields = {
        BITS("value", 7, 0, MEANS("writing AEh resets the chip"))}},
    {0},
};

// clang-format on

// The datasheet's section on reading registers mentions a page 5. No table has such a page, so the
// model leaves it out [3741-page-5].
const register_map_t IS31FL3741A_MAP = {
    .pages = {[PG_PWM_1] = {"PWM 1", PWM_1, false},
              [PG_PWM_2] = {"PWM 2", PWM_2, false},
              [PG_SCALING_1] = {"scaling 1", SCALING_1, false},
              [PG_SCALING_2] = {"scaling 2", SCALING_2, false},
              [PG_FUNCTION] = {"function", FUNCTION, false}},
    .common = COMMON,
};
