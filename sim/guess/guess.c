#include "sim/guess/guess.h"

#include <stdlib.h>
#include <string.h>

// A name that a part lacks outweighs any number of duties that are not as expected.
#define LACKS_LED (UINT64_C(1) << 32)

void guess_init(guess_t *guess) {
    int8_t slots = 0;
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        guess->slot_of[address] = part_at_address(address) != NULL ? slots++ : -1;
    }
}

// An LED that the user names, by its name or else by its row and column, and the duties expected of
// it.
typedef struct {
    const char *name;
    unsigned row, column;
    uint8_t low, high;
} mention_t;

static void weigh_against(guess_t *guess, int slot, part_id_t id, const mention_t *mention) {
    const part_t *part = part_get(id);
    const driver_habits_t *habits = driver_habits(part->family->id);
    if (habits->last_duty == NULL) {
        return;
    }
    const int led = mention->name != NULL ? led_named(part, mention->name)
                                          : part_led_at(part, mention->row, mention->column);
    uint64_t *objections = &guess->objections[slot][id];
    if (led < 0) {
        *objections |= LACKS_LED;
    } else {
        const uint8_t duty = habits->last_duty(&guess->profiles[slot], (unsigned)led);
        *objections += duty < mention->low || duty > mention->high;
    }
}

// A name with no address in front counts for every chip.
static void weigh(guess_t *guess, mention_t mention) {
    const char *colon = mention.name != NULL ? strchr(mention.name, ':') : NULL;
    const unsigned long named_address = colon != NULL ? strtoul(mention.name, NULL, 0) : 0;
    mention.name = colon != NULL ? colon + 1 : mention.name;
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        const int slot = guess->slot_of[address];
        for (part_id_t id = 0; slot >= 0 && id < PART_COUNT; id++) {
            if ((colon == NULL || named_address == address) &&
                part_answers_at(part_get(id), (uint8_t)address)) {
                weigh_against(guess, slot, id, &mention);
            }
        }
    }
}

void guess_add_name(guess_t *guess, const char *name) {
    weigh(guess, (mention_t){name, .high = UINT8_MAX});
}

static void weigh_expectation(guess_t *guess, const expect_event_t *expect) {
    if (expect->kind == EXPECT_LED) {
        weigh(guess, (mention_t){expect->led, .low = expect->low[0], .high = expect->high[0]});
    } else if (expect->kind == EXPECT_PIXEL && expect->pixel.x >= 0 && expect->pixel.y >= 0) {
        weigh(guess, (mention_t){NULL, (unsigned)expect->pixel.y + 1, (unsigned)expect->pixel.x + 1,
                                 expect->low[0], expect->high[0]});
    }
}

void guess_add(guess_t *guess, const event_t *events, size_t count) {
    for (const event_t *event = events; event < events + count; event++) {
        if (event->kind == EVENT_WRITE) {
            guess->saw_data = true;
            if (guess->speaking != NULL) {
                profile_add_byte(guess->speaking, event);
            }
        } else if (event->kind == EVENT_ADDRESS || event->kind == EVENT_STOP) {
            if (guess->speaking != NULL) {
                profile_end_message(guess->speaking);
            }
            const int slot =
                event->kind == EVENT_ADDRESS ? guess->slot_of[event->byte.value >> 1] : -1;
            guess->speaking = slot >= 0 ? &guess->profiles[slot] : NULL;
            if (guess->speaking != NULL) {
                profile_begin_message(guess->speaking, event);
            }
        } else if (event->kind == EVENT_EXPECT) {
            weigh_expectation(guess, &event->expect);
        } else if (event->kind == EVENT_FAULT) {
            guess_add_name(guess, event->fault.led);
        }
    }
}

// Of the parts that fit the traffic, the one that the user's names speak against least. A part with
// gaps is chosen only by the traffic, as any picture on it is also one on a part with none.
static match_t heed_names(const guess_t *guess, uint8_t address, match_t match) {
    const uint64_t *objections = guess->objections[guess->slot_of[address]];
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        const part_t *part = part_get(id);
        if (part->family == part_get(match.part)->family && !part_has_gaps(part) &&
            objections[id] < objections[match.part]) {
            return (match_t){match.fit, id, "the LEDs that are named rule out a narrower part"};
        }
    }
    return match;
}

match_t guess_at(const guess_t *guess, uint8_t address, bool late) {
    match_t best = {FIT_NONE, 0, NULL};
    if (!guess_covers(guess, address) || !guess_profile(guess, address)->has_messages) {
        return best;
    }
    for (family_id_t family = 0; family < FAMILY_COUNT; family++) {
        const match_t match =
            driver_habits(family)->recognise(guess_profile(guess, address), address, late);
        if (match.fit > best.fit && part_answers_at(part_get(match.part), address)) {
            best = match;
        }
    }
    return heed_names(guess, address, best);
}
