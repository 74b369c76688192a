// Records the bytes that did not arrive where the firmware meant them to. It is a part of facts.c.
//
// A page selection that fails misdirects every byte until the next one that works. Each such byte
// is two losses: of the register that it was meant for, and of the one that it overwrote.
#ifndef SIM_DIAGNOSIS_LOSSES_H
#define SIM_DIAGNOSIS_LOSSES_H

#include "sim/diagnosis/facts.h"

// In place of history_note_write, while a misdirection stands.
void losses_note_misdirected_write(chip_facts_t *facts, const access_t *access, origin_t now);

// For a read, or a write that no register stored.
void losses_note_idle_access(chip_facts_t *facts, const access_t *access, origin_t now);

// The first is for the end of a message to the chip, and the second for when the checkers have seen
// it.
void losses_end_message(chip_facts_t *facts, const chip_t *chip, const bus_facts_t *bus);
void losses_await_message(chip_facts_t *facts);

void losses_note_gap(chip_facts_t *facts, origin_t now);

#endif
