// Follows a chip's settled pictures, and judges what only their sequence shows.
#include <string.h>

#include "sim/diagnosis/layers.h"

// Chips whose pictures change within this time of each other show one new picture of the board.
#define TOGETHER_NS (100 * NS_PER_MS)

enum { OVERWRITES_TO_TELL = 3 };

// Light from RAM that was never written is not the firmware's.
static bool has_light(const inspection_t *at, const picture_t *picture) {
    uint8_t scaling[MAX_LEDS];
    const bool is_scaled = chip_scaling(at->chip, scaling);
    for (unsigned led = 0; picture->gain > 0 && led < part_led_slots(chip_part(at->chip)); led++) {
        if (picture->duty[led] > 0 && at->config->fitted[led] && (!is_scaled || scaling[led] > 0) &&
            !picture_is_random_at(at->sim, led_of(at, led), picture->page)) {
            return true;
        }
    }
    return false;
}

static uint64_t load_of(const picture_t *picture) {
    uint32_t sum = 0;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        sum += picture->duty[led];
    }
    return (uint64_t)sum * picture->gain;
}

static void count_picture(const inspection_t *at) {
    bus_record_t *bus = &at->diagnosis->bus;
    const uint32_t bit = UINT32_C(1) << at->index;
    const uint64_t time_ns = at->now.time_ns;
    if (bus->pictures == 0 || (bus->counted_chips & bit) ||
        time_ns > bus->last_picture_ns + TOGETHER_NS) {
        bus->pictures++;
        bus->counted_chips = 0;
        bus->last_picture_ns = time_ns;
    }
    bus->counted_chips |= bit;
}

static void compare_with_last(const inspection_t *at, const last_picture_t *now) {
    chip_record_t *record = at->record;
    const last_picture_t *last = &record->last;
    const uint64_t stood_ns = now->settled.origin.time_ns - last->settled.origin.time_ns;
    if (last->is_stale && now->is_shown && last->settled.stood_ns >= SHORT_PAUSE_NS &&
        last->settled.stood_ns < LONG_PAUSE_NS && 2 * now->load < last->load) {
        report(at, &RULES[RULE_FLASH_ON_WAKE], last->settled.origin,
               "the chip was woken with its old, brighter picture, which showed for %s before the "
               "new one was written",
               phrase_duration(stood_ns).text);
    }
    if (last->has_light && last->settled.ending == ENDED_COMPLETE &&
        last->settled.stood_ns < NS_PER_MS && now->is_shown && now->load == 0 &&
        now->settled.stood_ns >= SHORT_PAUSE_NS) {
        note_repeat(&record->overwritten, now->settled.origin);
    }
    if (record->pictures > 1 && last->is_shown && last->load == 0 &&
        last->settled.stood_ns < FRAME_PAUSE_NS && now->has_light &&
        now->picture.page == last->picture.page) {
        note_repeat(&record->redrawn, last->settled.origin);
    }
}

void note_picture(const inspection_t *at, const settled_t *settled) {
    chip_record_t *record = at->record;
    epoch_t *epoch = &record->epoch;
    picture_t pictures[MAX_PICTURES];
    last_picture_t now = {.is_shown = chip_awake(at->chip) && sim_has_clock(at->sim, at->index),
                          .settled = *settled};
    const unsigned count = now.is_shown ? chip_pictures(at->chip, pictures) : 0;
    for (unsigned i = 0; i < count; i++) {
        now.has_light = now.has_light || has_light(at, &pictures[i]);
        now.load += load_of(&pictures[i]);
        epoch->pages_shown |= (uint16_t)(1U << pictures[i].page);
    }
    epoch->has_lit = epoch->has_lit || now.has_light;
    epoch->mask_updates += epoch->mask_changed;
    epoch->mask_changed = false;
    if (count > 0) {
        now.picture = pictures[0];
    }
    if (at->diagnosis->survey != NULL && now.has_light) {
        survey_settled(at->diagnosis->survey, at->sim, at->index,
                       (settled_at_t){settled->origin.time_ns, settled->origin.line});
    }
    const last_picture_t *last = &record->last;
    if (now.is_shown == last->is_shown && now.load == last->load &&
        memcmp(now.picture.duty, last->picture.duty, sizeof now.picture.duty) == 0) {
        record->last.settled.stood_ns += settled->stood_ns;
        return;
    }
    if ((now.has_light || last->has_light) &&
        (settled->ending == ENDED_COMPLETE || settled->stood_ns >= NS_PER_MS ||
         now.picture.page != last->picture.page)) {
        count_picture(at);
    }
    record->pictures += now.has_light;
    record->fell_dark = last->is_shown && !now.is_shown ? settled->origin : record->fell_dark;
    now.is_stale = now.has_light && !last->is_shown && has_happened(record->fell_dark) &&
                   is_after(record->fell_dark, epoch->last_duty);
    compare_with_last(at, &now);
    record->last = now;
}

// A fill gives every place a duty, and a picture for this board none of the empty ones.
static void judge_map(const inspection_t *at) {
    const part_t *part = chip_part(at->chip);
    unsigned empty = 0;
    unsigned drawn = 0;
    unsigned example = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        const register_bits_t duty = chip_led_bits(at->chip, led, ROLE_PWM);
        if (part_has_led(part, led) && !at->config->fitted[led]) {
            empty++;
            if (was_written(at, duty) && chip_bits(at->chip, duty) != 0) {
                example = drawn++ == 0 ? led : example;
            }
        }
    }
    if (drawn > 0 && 2 * drawn < empty) {
        report(at, &RULES[RULE_WRONG_MAP],
               history_changed(&at->record->history, at->chip,
                               chip_led_bits(at->chip, example, ROLE_PWM)),
               "duties went to %s where the %s has no LED, such as %s: the firmware may use "
               "another board's pixel map",
               phrase_count(drawn, "place").text, at->sim->board->name, name_of(at, example).text);
    }
}

void judge_pictures(const inspection_t *at) {
    const repeats_t *overwritten = &at->record->overwritten;
    const repeats_t *redrawn = &at->record->redrawn;
    if (!at->diagnosis->thorough) {
        return;
    }
    judge_map(at);
    if (overwritten->count >= OVERWRITES_TO_TELL &&
        2 * (uint64_t)overwritten->count > at->record->pictures) {
        repeated(report(at, &RULES[RULE_PICTURE_OVERWRITTEN], overwritten->first,
                        "each picture is overwritten at once by one that is all dark"),
                 overwritten);
    } else if (redrawn->count >= OVERWRITES_TO_TELL &&
               4 * (uint64_t)redrawn->count > at->record->pictures) {
        repeated(report(at, &RULES[RULE_CLEARED_ON_DISPLAY], redrawn->first,
                        "the picture on display is cleared, and at once drawn again"),
                 redrawn);
    }
}
