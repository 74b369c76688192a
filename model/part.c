#include "model/part.h"

#include <stddef.h>

#define DECLARATION(id, definition) extern const part_t definition;
FOR_EACH_PART(DECLARATION)

#define TABLE_ENTRY(id, definition) [id] = &(definition),
const part_t *const PARTS[PART_COUNT] = {FOR_EACH_PART(TABLE_ENTRY)};

bool part_answers_at(const part_t *part, uint8_t address) {
    const unsigned offset = (unsigned)address - part->base_address;
    return offset < 16 && ((part->addresses >> offset) & 1);
}

const part_t *part_at_address(unsigned address) {
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        if (address <= UINT8_MAX && part_answers_at(PARTS[id], (uint8_t)address)) {
            return PARTS[id];
        }
    }
    return NULL;
}

unsigned part_column_of(const part_t *part, unsigned led) {
    unsigned pins = 0;
    for (unsigned slot = 0; slot <= led % part->slot_columns; slot++) {
        pins += (unsigned)(part->columns >> slot) & 1U;
    }
    return pins;
}

unsigned part_column_count(const part_t *part) {
    return part_column_of(part, part->slot_columns - 1U);
}

int part_led_at(const part_t *part, unsigned row, unsigned column) {
    if (row < 1 || row > part->rows) {
        return -1;
    }
    for (unsigned led = (row - 1) * part->slot_columns; led < row * part->slot_columns; led++) {
        if (part_has_led(part, led) && part_column_of(part, led) == column) {
            return (int)led;
        }
    }
    return -1;
}
