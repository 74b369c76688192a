// What the files of rules are given to work with, and how they report.
#ifndef SIM_DIAGNOSIS_INSPECTION_H
#define SIM_DIAGNOSIS_INSPECTION_H

#include "sim/diagnosis/diagnosis.h"
#include "sim/phrase.h"

// One chip, at one place in the input.
typedef struct {
    diagnosis_t *diagnosis;
    const sim_t *sim;
    size_t index;
    const chip_t *chip; // its registers are current; its timers only at the conclusion
    const chip_config_t *config;
    chip_record_t *record;
    origin_t now;
} inspection_t;

static inline inspection_t inspect(diagnosis_t *diagnosis, const sim_t *sim, size_t index,
                                   origin_t now) {
    return (inspection_t){diagnosis,
                          sim,
                          index,
                          &sim->devices[index].chip,
                          &sim->board->chips[index],
                          &diagnosis->chips[index],
                          now};
}

// Both return the finding, for the caller to adjust its severity or its fix. See findings_add.
finding_t *report(const inspection_t *at, const rule_t *rule, origin_t origin, const char *format,
                  ...) __attribute__((format(printf, 4, 5)));
finding_t *report_on_bus(diagnosis_t *diagnosis, rule_id_t rule, uint8_t address, origin_t origin,
                         const char *format, ...) __attribute__((format(printf, 5, 6)));

// Gives a finding the count and the last line of what it sums up.
static inline finding_t *repeated(finding_t *finding, const repeats_t *repeats) {
    finding->count = repeats->count;
    finding->last_line = repeats->last.line;
    return finding;
}

static inline bool was_written(const inspection_t *at, register_bits_t bits) {
    return sim_was_written(at->sim, at->index, bits.page, bits.reg);
}

static inline led_ref_t led_of(const inspection_t *at, unsigned led) {
    return (led_ref_t){(uint8_t)at->index, (uint16_t)led};
}

static inline phrase_t name_of(const inspection_t *at, unsigned led) {
    phrase_t name;
    led_name(chip_part(at->chip), led, name.text);
    return name;
}

// A page's block of registers with a role, or null.
const register_spec_t *block_of(const chip_t *chip, unsigned page, register_role_t role);

#endif
