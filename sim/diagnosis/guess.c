#include "sim/diagnosis/guess.h"

#include <stdio.h>

#include "model/chip.h"
#include "sim/diagnosis/led_registers.h"

enum { ADDRESSES = 128 };

// An EEPROM at 50h may well write any one of these by chance, but hardly the pattern.
typedef struct {
    bool unlocked;     // a message of just FEh C5h
    uint16_t pages;    // a bit for each value below 16 that a message of just two bytes gave FDh
    uint8_t burst[32]; // a bit for each register that a longer message wrote
} evidence_t;

static void weigh(evidence_t *evidence, const event_t *message, size_t count) {
    size_t length = 1;
    while (length < count && message[length].kind == EVENT_WRITE) {
        length++;
    }
    for (size_t done = 0; length > 3 && done < length - 2; done++) {
        set_led_bit(evidence->burst, (uint8_t)(message[1].byte.value + done), true);
    }
    if (length == 3) {
        const uint8_t reg = message[1].byte.value;
        const uint8_t value = message[2].byte.value;
        evidence->unlocked = evidence->unlocked || (reg == REG_LOCK && value == UNLOCK_KEY);
        evidence->pages |= (uint16_t)(reg == REG_COMMAND && value < 16 ? 1U << value : 0);
    }
}

// Whether the bursts covered half of the duties, and went no further.
static bool draws(const evidence_t *evidence, unsigned first, unsigned end) {
    unsigned covered = 0;
    for (unsigned reg = first; reg <= UINT8_MAX; reg++) {
        if (reg >= end && led_bit(evidence->burst, reg)) {
            return false;
        }
        covered += led_bit(evidence->burst, reg);
    }
    return covered >= (end - first) / 2;
}

static const part_t *part_behind(uint8_t address, evidence_t evidence, bool late) {
    const unsigned paged_pages = evidence.pages & ((2U << PAGE_FUNCTION) - 1);
    const bool several_pages = (paged_pages & (paged_pages - 1)) != 0;
    if (part_answers_at(part_get(PART_3733), address) &&
        (evidence.unlocked || several_pages || (late && draws(&evidence, 0, LED_SLOTS)))) {
        return part_get(PART_3733);
    }
    const unsigned charlie_pages = ((1U << FRAME_COUNT) - 1) | 1U << FUNCTION_PAGE;
    if (part_answers_at(part_get(PART_3731), address) &&
        ((evidence.pages & charlie_pages) || (late && draws(&evidence, FRAME_PWM, FRAME_SIZE)))) {
        return part_get(PART_3731);
    }
    return NULL;
}

void guess_chips(board_t *board, const event_t *events, size_t count, bool late) {
    evidence_t evidence[ADDRESSES] = {{0}};
    for (size_t i = 0; i < count; i++) {
        if (events[i].kind == EVENT_ADDRESS) {
            weigh(&evidence[events[i].byte.value >> 1], events + i, count - i);
        }
    }
    for (unsigned address = 0; address < ADDRESSES; address++) {
        const part_t *part = part_behind((uint8_t)address, evidence[address], late);
        if (part != NULL) {
            char spec[32];
            problem_t problem;
            snprintf(spec, sizeof spec, "%s@%u", part->name, address);
            board_add_chip(board, spec, &problem);
        }
    }
}
