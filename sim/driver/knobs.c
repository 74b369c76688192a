#include "sim/driver/knobs.h"

#include <math.h>
#include <string.h>

#include "sim/decode/register_words.h"
#include "sim/driver/family_driver.h"

const char *knob_name(knob_kind_t kind) {
    static const char *const NAMES[KNOB_KIND_COUNT] = {"rise",  "hold", "fall",  "off",  "loops",
                                                       "begin", "end",  "fades", "blink"};
    return NAMES[kind];
}

const knob_t *knob_find(const chip_t *chip, knob_kind_t kind, unsigned breath) {
    const family_driver_t *family = family_driver(chip);
    for (size_t i = 0; i < family->knob_count; i++) {
        if (family->knobs[i].kind == kind && family->knobs[i].breath == breath) {
            return &family->knobs[i];
        }
    }
    return NULL;
}

bool knob_is_in_use(const chip_t *chip, const knob_t *knob) {
    const family_driver_t *family = family_driver(chip);
    return family->is_knob_in_use == NULL || family->is_knob_in_use(chip, knob);
}

static const field_t *field_of(const chip_t *chip, const knob_t *knob) {
    const field_t *field = chip_register(chip, chip_function_page(chip), knob->reg)->fields;
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the knob's field is always in the table
    while (strcmp(field->name, knob->field) != 0) {
        field++;
    }
    return field;
}

static bool spans_two_registers(const knob_t *knob) {
    return knob->highest_code > UINT8_MAX;
}

unsigned knob_code(const chip_t *chip, const knob_t *knob) {
    const uint8_t *registers = &chip->registers[chip_function_page(chip)][knob->reg];
    const unsigned code = field_code(field_of(chip, knob), registers[0]);
    return spans_two_registers(knob) ? code << 8 | registers[1] : code;
}

static bool is_time(const chip_t *chip, const knob_t *knob) {
    return field_of(chip, knob)->coding != CODING_PLAIN;
}

uint64_t knob_ns(const chip_t *chip, const knob_t *knob, unsigned code) {
    const field_t *field = field_of(chip, knob);
    const double ms = field_value(chip, field, (uint8_t)(code << field->low_bit));
    return (uint64_t)llround(ms * NS_PER_MS);
}

unsigned knob_nearest_code(const chip_t *chip, const knob_t *knob, uint64_t ns) {
    unsigned best = knob->lowest_code;
    for (unsigned code = best + 1; code <= knob->highest_code; code++) {
        if (fabs((double)knob_ns(chip, knob, code) - (double)ns) <
            fabs((double)knob_ns(chip, knob, best) - (double)ns)) {
            best = code;
        }
    }
    return best;
}

// Returns a number by which the register codes of one effect setting can be sorted by what they
// mean. The code itself will not do for times: for example, code 0 selects the 3731's longest frame
// time.
static double rank_of(const chip_t *chip, const knob_t *knob, unsigned code) {
    return is_time(chip, knob) ? (double)knob_ns(chip, knob, code) : code;
}

unsigned knob_next_code(const chip_t *chip, const knob_t *knob, bool upwards) {
    unsigned best = knob_code(chip, knob);
    const double present = rank_of(chip, knob, best);
    double shortest_step = INFINITY;
    for (unsigned code = knob->lowest_code; code <= knob->highest_code; code++) {
        const double step = (rank_of(chip, knob, code) - present) * (upwards ? 1 : -1);
        if (step > 0 && step < shortest_step) {
            shortest_step = step;
            best = code;
        }
    }
    return best;
}

phrase_t knob_words(const chip_t *chip, const knob_t *knob) {
    const unsigned code = knob_code(chip, knob);
    if (is_time(chip, knob)) {
        return phrase_duration(knob_ns(chip, knob, code));
    }
    phrase_t words = {""};
    if (knob->kind == KNOB_LOOPS) {
        APPEND(words.text, code == 0 ? "endless" : "%u", code);
    } else if (knob->kind == KNOB_BEGIN) {
        APPEND(words.text, "%s", knob_name((knob_kind_t)code));
    } else {
        APPEND(words.text, code % 2 == 1 ? "on" : "off");
    }
    return words;
}

uint8_t knob_last_register(const knob_t *knob) {
    return (uint8_t)(knob->reg + spans_two_registers(knob));
}

void knob_set(chip_t *chip, const knob_t *knob, unsigned code) {
    const field_t *field = field_of(chip, knob);
    uint8_t *cells = &chip->registers[chip_function_page(chip)][knob->reg];
    if (spans_two_registers(knob)) {
        cells[1] = (uint8_t)code;
        code >>= 8;
    }
    const unsigned mask = field_mask(field);
    cells[0] = (uint8_t)((cells[0] & ~mask) | (code << field->low_bit & mask));
}

void knobs_apply(driver_t *driver) {
    const family_driver_t *family = family_driver(&driver->wanted);
    if (family->apply_knobs != NULL) {
        family->apply_knobs(driver);
    }
}

void knob_send(driver_t *driver, const knob_t *knob, unsigned code) {
    const uint8_t page = chip_function_page(&driver->wanted);
    knob_set(&driver->wanted, knob, code);
    driver_send_register(driver, (register_bits_t){page, knob->reg, UINT8_MAX});
    driver_send_register(driver, (register_bits_t){page, knob_last_register(knob), UINT8_MAX});
    knobs_apply(driver);
}
