#include "sim/diagnosis/words.h"

#include <stdio.h>
#include <string.h>

const char *why_ignored(const access_t *access) {
    static const char *const REASONS[] = {[ACCESS_LOCKED] = "locked",
                                          [ACCESS_READ_ONLY] = "read-only or reserved",
                                          [ACCESS_WRITE_ONLY] = "write-only",
                                          [ACCESS_UNMAPPED] = "no such register",
                                          [ACCESS_RUNNING] = "readable only in software shutdown"};
    return access->outcome == ACCESS_NO_LED && access->value != 0 ? "no LED there"
                                                                  : REASONS[access->outcome];
}

const char *led_block_of(const chip_t *chip, const access_t *access, unsigned *first,
                         unsigned *last) {
    static const struct {
        engine_t engine;
        uint8_t first_page, last_page, start, size, leds_a_register;
        const char *name;
    } BLOCKS[] = {{ENGINE_PAGED, 0, 0, REG_ON_OFF, LED_BIT_BYTES, 8, "on/off"},
                  {ENGINE_PAGED, 0, 0, REG_OPEN, LED_BIT_BYTES, 8, "open"},
                  {ENGINE_PAGED, 0, 0, REG_SHORT, LED_BIT_BYTES, 8, "short"},
                  {ENGINE_PAGED, 1, 1, 0, MAX_LEDS, 1, "PWM"},
                  {ENGINE_PAGED, 2, 2, 0, MAX_LEDS, 1, "auto breath mode"},
                  {ENGINE_CHARLIE, 0, 7, FRAME_ON_OFF, FRAME_BLINK, 8, "on/off"},
                  {ENGINE_CHARLIE, 0, 7, FRAME_BLINK, FRAME_BLINK, 8, "blink"},
                  {ENGINE_CHARLIE, 0, 7, FRAME_PWM, CHARLIE_LEDS, 1, "PWM"}};
    for (size_t i = 0; i < sizeof BLOCKS / sizeof BLOCKS[0]; i++) {
        const unsigned offset = (unsigned)access->reg - BLOCKS[i].start;
        if (BLOCKS[i].engine == chip->engine && access->page >= BLOCKS[i].first_page &&
            access->page <= BLOCKS[i].last_page && offset < BLOCKS[i].size) {
            *first = offset * BLOCKS[i].leds_a_register;
            *last = *first + BLOCKS[i].leds_a_register - 1;
            return BLOCKS[i].name;
        }
    }
    return NULL;
}

typedef enum { PLAIN, DOUBLING, DOUBLING_FROM_0, MULTIPLE, MULTIPLE_OR_MOST } coding_t;

// A unit of 0 ms is the auto breath unit.
typedef struct {
    const char *reg_name, *name;
    double unit_ms;
    engine_t engine;
    coding_t coding;
    uint8_t reg, shift, width;
} field_t;

#define P(reg, reg_name, name, shift, width, coding)                                               \
    { reg_name, name, 0, ENGINE_PAGED, coding, reg, shift, width }
#define C(reg, reg_name, name, shift, width, coding, ms)                                           \
    { reg_name, name, ms, ENGINE_CHARLIE, coding, reg, shift, width }

// A register's first field carries its name. ABM-1 stands for all three machines.
static const field_t FIELDS[] = {
    P(0x00, "Configuration", "SYNC", 6, 2, PLAIN),
    P(0x00, "", "PFS", 3, 3, PLAIN),
    P(0x00, "", "OSD", 2, 1, PLAIN),
    P(0x00, "", "B_EN", 1, 1, PLAIN),
    P(0x00, "", "SSD", 0, 1, PLAIN),
    P(0x01, "Global Current Control", "GCC", 0, 8, PLAIN),
    P(0x02, "rise and hold", "T1", 5, 3, DOUBLING),
    P(0x02, "", "T2", 1, 4, DOUBLING_FROM_0),
    P(0x03, "fall and off", "T3", 5, 3, DOUBLING),
    P(0x03, "", "T4", 1, 4, DOUBLING_FROM_0),
    P(0x04, "loop", "LE", 6, 2, PLAIN),
    P(0x04, "", "LB", 4, 2, PLAIN),
    P(0x04, "", "LTA", 0, 4, PLAIN),
    P(0x05, "loop count", "LTB", 0, 8, PLAIN),
    P(0x0E, "Time Update", "value", 0, 8, PLAIN),
    P(0x0F, "SW Pull-Up", "PUR", 0, 3, PLAIN),
    P(0x10, "CS Pull-Down", "PDR", 0, 3, PLAIN),
    P(0x11, "Reset", "value", 0, 8, PLAIN),
    P(0xE0, "Test Mode Enable", "TEST_PT", 0, 1, PLAIN),
    P(0xE1, "Test Mode Data 1", "SW_S", 0, 4, PLAIN),
    P(0xF0, "Interrupt Mask", "IAC", 3, 1, PLAIN),
    P(0xF0, "", "IAB", 2, 1, PLAIN),
    P(0xF0, "", "IS", 1, 1, PLAIN),
    P(0xF0, "", "IO", 0, 1, PLAIN),
    P(0xF1, "Interrupt Status", "ABM3", 4, 1, PLAIN),
    P(0xF1, "", "ABM2", 3, 1, PLAIN),
    P(0xF1, "", "ABM1", 2, 1, PLAIN),
    P(0xF1, "", "SB", 1, 1, PLAIN),
    P(0xF1, "", "OB", 0, 1, PLAIN),
    C(0x00, "Configuration", "MODE", 3, 2, PLAIN, 0),
    C(0x00, "", "FS", 0, 3, PLAIN, 0),
    C(0x01, "Picture Display", "PFS", 0, 3, PLAIN, 0),
    C(0x02, "Auto Play Control 1", "CNS", 4, 3, PLAIN, 0),
    C(0x02, "", "FNS", 0, 3, PLAIN, 0),
    C(0x03, "Auto Play Control 2", "FDT", 0, 6, MULTIPLE_OR_MOST, 11),
    C(0x05, "Display Option", "IC", 5, 1, PLAIN, 0),
    C(0x05, "", "BE", 3, 1, PLAIN, 0),
    C(0x05, "", "BPT", 0, 3, MULTIPLE, 270),
    C(0x06, "Audio Synchronization", "AE", 0, 1, PLAIN, 0),
    C(0x07, "Frame State", "INT", 4, 1, PLAIN, 0),
    C(0x07, "", "CFD", 0, 3, PLAIN, 0),
    C(0x08, "Breath Control 1", "FOT", 4, 3, DOUBLING, 26),
    C(0x08, "", "FIT", 0, 3, DOUBLING, 26),
    C(0x09, "Breath Control 2", "B_EN", 4, 1, PLAIN, 0),
    C(0x09, "", "ET", 0, 3, DOUBLING, 3.5),
    C(0x0A, "Shutdown", "SSD", 0, 1, PLAIN, 0),
    C(0x0B, "AGC Control", "AGCM", 4, 1, PLAIN, 0),
    C(0x0B, "", "AGC", 3, 1, PLAIN, 0),
    C(0x0B, "", "AGS", 0, 3, PLAIN, 0),
    C(0x0C, "Audio ADC Rate", "AAR", 0, 8, MULTIPLE_OR_MOST, 0.046),
    C(0xC2, "Ghost Image Prevention", "GEN", 4, 1, PLAIN, 0),
};

static double field_value(const chip_t *chip, const field_t *field, uint8_t byte) {
    const unsigned code = ((unsigned)byte >> field->shift) & ((1U << field->width) - 1);
    const rate_t *rate = chip_rate(chip);
    const double breath_ms =
        1e-6 * rate->breath_unit_scans * scan_length(&chip->scan) * rate->t_scan_ns / PWM_TICKS;
    const unsigned units = field->coding == DOUBLING                        ? 1U << code
                           : field->coding == DOUBLING_FROM_0               ? (1U << code) >> 1
                           : field->coding == MULTIPLE_OR_MOST && code == 0 ? 1U << field->width
                                                                            : code;
    return field->coding == PLAIN
               ? code
               : units * (field->unit_ms > 0 ? field->unit_ms : (double)(long)(breath_ms + 0.5));
}

void describe_register(const chip_t *chip, const access_t *access, char *text, size_t size) {
    const bool paged = chip->engine == ENGINE_PAGED;
    if (access->reg == REG_COMMAND || (paged && access->reg == REG_LOCK)) {
        snprintf(text, size,
                 access->reg == REG_COMMAND    ? "select page %u"
                 : access->value == UNLOCK_KEY ? "Write Lock: unlocked"
                                               : "Write Lock: locked (%02Xh)",
                 access->value);
        return;
    }
    const bool is_abm = paged && access->page == PAGE_FUNCTION && access->reg >= REG_ABM1 &&
                        access->reg < REG_TIME_UPDATE;
    const unsigned offset = access->reg - (unsigned)REG_ABM1;
    const unsigned reg = is_abm ? REG_ABM1 + offset % BREATH_REGISTERS : access->reg;
    const bool named = access->page == chip_function_page(chip) || access->reg >= FIRST_COMMON;
    snprintf(text, size, is_abm ? "%02Xh = %02Xh ABM-%u" : "%02Xh = %02Xh", access->reg,
             access->value, offset / BREATH_REGISTERS + 1);
    for (const field_t *field = FIELDS; named && field < FIELDS + sizeof FIELDS / sizeof FIELDS[0];
         field++) {
        if (field->engine == chip->engine && field->reg == reg) {
            const size_t used = strlen(text);
            snprintf(text + used, size - used,
                     field->reg_name[0] != '\0' ? " %s: %s=%g%s" : "%s, %s=%g%s", field->reg_name,
                     field->name, field_value(chip, field, access->value),
                     field->coding == PLAIN ? "" : " ms");
        }
    }
}
