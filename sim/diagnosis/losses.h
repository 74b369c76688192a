// Records losses: bytes that did not arrive in the register that the firmware intended. Only
// facts.c calls these functions.
//
// When a page selection fails, every byte until the next successful selection is misdirected to the
// wrong page. Each misdirected byte causes two losses: one of the register that it was meant for,
// and one of the register that it overwrote.
#ifndef SIM_DIAGNOSIS_LOSSES_H
#define SIM_DIAGNOSIS_LOSSES_H

#include "sim/diagnosis/facts.h"

// Records a stored write while a failed page selection is in effect. Call it instead of
// history_note_write.
void losses_note_misdirected_write(chip_facts_t *facts, const access_t *access, origin_t now);

// Records an access that changed no register: a read, or a write that was not stored.
void losses_note_idle_access(chip_facts_t *facts, const access_t *access, origin_t now);

// Call losses_end_message when a message to the chip ends, and losses_await_message after the
// checkers have seen that message.
void losses_end_message(chip_facts_t *facts, const chip_t *chip, const bus_facts_t *bus);
void losses_await_message(chip_facts_t *facts);

void losses_note_gap(chip_facts_t *facts, origin_t now);

#endif
