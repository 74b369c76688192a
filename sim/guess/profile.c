#include "sim/guess/profile.h"

#define EEPROM_WRITE_NS (2 * NS_PER_MS)

// The longest write that a typical EEPROM accepts: a two-byte address, and one memory page of 128
// bytes.
enum { LONGEST_EEPROM_WRITE = 130 };

void profile_begin_message(profile_t *profile, const event_t *event) {
    if (profile->awaits_next) {
        const bool waited = event->byte.start_ns >= profile->last_write_ns + EEPROM_WRITE_NS ||
                            event->byte.ack == ACK_REFUSED;
        if (waited) {
            profile->slow_writes++;
        } else {
            profile->quick_writes++;
        }
    }
    profile->awaits_next = false;
    profile->address = event->byte.value >> 1;
    profile->length = 0;
    if (event->byte.value & 1) {
        set_led_bit(profile->registers_read, profile->head[0], true);
    }
}

void profile_add_byte(profile_t *profile, const event_t *event) {
    const unsigned index = profile->length++;
    const uint8_t value = event->byte.value;
    if (index < sizeof profile->head) {
        profile->head[index] = value;
    }
    const unsigned reg = profile->head[0] + index - 1;
    const unsigned page = profile->has_page ? profile->page : UNKNOWN_PAGE;
    profile->last_write_ns = event->time_ns;
    if (index == 0 || reg >= FIRST_COMMON) {
        return;
    }
    if (!led_bit(profile->written[page], reg)) {
        set_led_bit(profile->written[page], reg, true);
        profile->first_values[page][reg] = value;
    }
    profile->last_values[page][reg] = value;
    profile->value_bits[page][reg] |= value;
    if (profile->has_page) {
        profile->first_page_written =
            profile->pages_written == 0 ? profile->page : profile->first_page_written;
        profile->pages_written |= (uint16_t)(1U << page);
    }
}

// Tells whether the message writes a single register, and stores that register and its value. It
// also recognises two mistakes that add a third byte: an SMBus byte count after the register, and a
// stray byte before it.
static bool is_single_write(const profile_t *profile, uint8_t *reg, uint8_t *value) {
    const uint8_t *head = profile->head;
    const bool is_padded = profile->length == 3 && may_be_stray_byte(head[0], profile->address);
    const bool is_counted = profile->length == 3 && head[1] == 1;
    *reg = head[is_padded];
    *value = head[is_padded || is_counted ? 2 : 1];
    return profile->length == 2 || is_padded || is_counted;
}

void profile_end_message(profile_t *profile) {
    const uint8_t *head = profile->head;
    uint8_t reg;
    uint8_t value;
    const bool is_short = is_single_write(profile, &reg, &value);
    const bool unlocks = is_short && reg == REG_LOCK && value == UNLOCK_KEY;
    if (profile->length < 2) {
        return;
    }
    if (is_short && reg == REG_COMMAND && value < MAX_PAGES) {
        profile->selections++;
        profile->unlocked_selections += profile->was_unlocked;
        profile->pages_selected |= (uint16_t)(1U << value);
        profile->opens_with_selection = profile->opens_with_selection || !profile->has_messages;
        profile->page = value;
        profile->has_page = true;
    } else if (!unlocks && head[0] >= FIRST_COMMON && head[0] != REG_COMMAND) {
        profile->writes_high_registers = true;
    }
    profile->quick_writes += profile->length > LONGEST_EEPROM_WRITE;
    profile->unlocks += unlocks;
    profile->was_unlocked = unlocks;
    profile->has_messages = profile->awaits_next = true;
    profile->length = 0;
}

unsigned profile_count(const profile_t *profile, unsigned page, unsigned first, unsigned last) {
    unsigned count = 0;
    for (unsigned reg = first; reg <= last; reg++) {
        count += led_bit(profile->written[page], reg);
    }
    return count;
}

int profile_highest(const profile_t *profile, unsigned page) {
    int reg = FIRST_COMMON - 1;
    while (reg >= 0 && !led_bit(profile->written[page], (unsigned)reg)) {
        reg--;
    }
    return reg;
}

bool profile_has_unpaged_picture(const profile_t *profile, unsigned first, unsigned last) {
    return profile_highest(profile, UNKNOWN_PAGE) <= (int)last &&
           2 * profile_count(profile, UNKNOWN_PAGE, first, last) > last - first &&
           !profile->writes_high_registers && !profile_is_like_eeprom(profile);
}
