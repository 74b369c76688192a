#include "sim/decode/chip_events.h"

#include <inttypes.h>

#include "base/phrase.h"
#include "sim/board.h"

// A list in an event's text names at most this many things, and counts the rest.
enum { MOST_NAMED = 3 };

static const struct {
    const char *id, *title;
} KINDS[] = {[CHIP_LOOP_ENDED] = {"loop-ended", "loop ended"},
             [CHIP_EFFECT_ENDED] = {"effect-ended", "effect ended"},
             [CHIP_INTB_FELL] = {"intb-fell", "INTB fell"},
             [CHIP_INTB_RELEASED] = {"intb-released", "INTB released"},
             [CHIP_RESET] = {"reset", "reset"},
             [CHIP_DETECTION_ENDED] = {"detection-ended", "detection finished"}};

const char *chip_event_id(chip_event_kind_t kind) {
    return KINDS[kind].id;
}

const char *chip_event_title(chip_event_kind_t kind) {
    return KINDS[kind].title;
}

static const char *subject_of(const activity_t *activity) {
    return activity->subject != NULL ? activity->subject : activity->name;
}

void describe_loop_end(const activity_t *activity, uint64_t count, char *text, size_t size) {
    text_append(text, size, "%s finished ", subject_of(activity));
    if (count > 1) {
        text_append(text, size, "%" PRIu64 " more loops, which are not listed one by one", count);
    } else if (activity->loops > 0) {
        text_append(text, size, "loop %u of %u", activity->loops_done, activity->loops);
    } else {
        text_append(text, size, "a loop");
    }
}

void describe_effect_end(const activity_t *activity, char *text, size_t size) {
    text_append(text, size, "%s ended after %s", subject_of(activity),
                phrase_count(activity->loops_done, "loop").text);
}

// Appends the flags that are set in the status registers among `rows`.
static void describe_flags(const chip_t *chip, const register_spec_t *rows, char *text,
                           size_t size) {
    for (const register_spec_t *row = rows; row->name != NULL; row++) {
        uint8_t value;
        if (row->role != ROLE_STATUS ||
            !chip_peek(chip, chip_function_page(chip), row->first, &value)) {
            continue;
        }
        unsigned count = 0;
        for (const field_t *field = row->fields;
             field < row->fields + MAX_FIELDS && field->name != NULL; field++) {
            if (field->high_bit == field->low_bit && field_code(field, value) != 0) {
                text_append(text, size, "%s %s", count++ == 0 ? ", with" : " and", field->name);
            }
        }
        if (count > 0) {
            text_append(text, size, " set in %02Xh", row->first);
        }
    }
}

void describe_intb_fall(const chip_t *chip, char *text, size_t size) {
    const register_map_t *map = chip_family(chip)->map;
    text_append(text, size, "INTB fell");
    describe_flags(chip, map->common, text, size);
    describe_flags(chip, map->pages[chip_function_page(chip)].registers, text, size);
}

static void describe_flagged_leds(const chip_t *chip, register_role_t role, char *text,
                                  size_t size) {
    const part_t *part = chip_part(chip);
    unsigned count = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (part_has_led(part, led) && chip_bits(chip, chip_led_bits(chip, led, role)) != 0 &&
            count++ < MOST_NAMED) {
            char name[LED_NAME_SIZE];
            led_name(part, led, name);
            text_append(text, size, count > 1 ? ", %s" : "%s", name);
        }
    }
    if (count > MOST_NAMED) {
        text_append(text, size, " and %u more", count - MOST_NAMED);
    } else if (count == 0) {
        text_append(text, size, "none");
    }
}

void describe_detection_results(const chip_t *chip, char *text, size_t size) {
    const char *separator = "";
    for (register_role_t role = ROLE_OPEN; role <= ROLE_OPEN_OR_SHORT; role++) {
        const register_bits_t first = chip_led_bits(chip, 0, role);
        if (first.mask != 0) {
            text_append(text, size, "%s%s: ", separator,
                        role == ROLE_OPEN_OR_SHORT
                            ? chip_family(chip)->detection(chip).fault
                            : chip_register(chip, first.page, first.reg)->name);
            describe_flagged_leds(chip, role, text, size);
            separator = "; ";
        }
    }
}

static unsigned count_switched_off(const chip_t *chip) {
    unsigned count = 0;
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        const register_bits_t on = chip_led_bits(chip, led, ROLE_ON_OFF);
        count += part_has_led(chip_part(chip), led) && on.mask != 0 && chip_bits(chip, on) == 0;
    }
    return count;
}

void describe_detection_end(const chip_t *chip, char *text, size_t size) {
    const family_t *family = chip_family(chip);
    const uint8_t gcc = family->detection != NULL ? family->detection(chip).gcc : GCC_FOR_DETECTION;
    text_append(text, size, "detection finished; ");
    describe_detection_results(chip, text, size);
    if (gcc != GCC_FOR_DETECTION) {
        text_append(text, size, "; it needs GCC 01h to find a fault, but GCC was %02Xh", gcc);
    }
    const unsigned skipped = count_switched_off(chip);
    if (skipped > 0) {
        text_append(text, size, "; it skipped %s whose on/off bit is 0",
                    phrase_count(skipped, "LED").text);
    }
}

// Returns how many registers of a table entry a reset would change. It keeps the selected page and
// the chip's ID.
static unsigned count_changed(const chip_t *chip, uint8_t page, const register_spec_t *row) {
    unsigned count = 0;
    for (unsigned reg = row->first; reg <= row->last; reg++) {
        count += chip->registers[page][reg] != row->initial;
    }
    return row->role == ROLE_PAGE || row->role == ROLE_ID ? 0 : count;
}

void describe_registers_to_reset(const chip_t *chip, char *text, size_t size) {
    const register_map_t *map = chip_family(chip)->map;
    const char *block_names[ROLE_COUNT] = {0};
    unsigned block_counts[ROLE_COUNT] = {0};
    unsigned settings = 0;
    for (unsigned page = 0; page <= MAX_PAGES; page++) {
        const bool is_common = page == MAX_PAGES;
        const register_spec_t *row = is_common ? map->common : map->pages[page].registers;
        for (; row != NULL && row->name != NULL; row++) {
            const unsigned count =
                count_changed(chip, is_common ? COMMON_PAGE : (uint8_t)page, row);
            if (role_is_for_leds(row->role)) {
                block_names[row->role] = row->name;
                block_counts[row->role] += count;
            } else if (count > 0 && settings++ < MOST_NAMED) {
                text_append(text, size, settings > 1 ? ", %s" : "%s", row->name);
            }
        }
    }
    if (settings > MOST_NAMED) {
        text_append(text, size, ", %s", phrase_count(settings - MOST_NAMED, "more setting").text);
    }
    bool is_empty = settings == 0;
    for (register_role_t role = 0; role < ROLE_COUNT; role++) {
        if (block_counts[role] > 0) {
            text_append(text, size, "%s%u %s register%s", is_empty ? "" : ", ", block_counts[role],
                        block_names[role], block_counts[role] == 1 ? "" : "s");
            is_empty = false;
        }
    }
    if (is_empty) {
        text_append(text, size, "nothing, as every register already had its default value");
    }
}
