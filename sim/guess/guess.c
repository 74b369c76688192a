#include "sim/guess/guess.h"

void guess_init(guess_t *guess) {
    int8_t slots = 0;
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        guess->slot_of[address] = part_at_address(address) != NULL ? slots++ : -1;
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
        }
    }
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
    return best;
}
