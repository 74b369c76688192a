// How the files that judge the rules report, and what they share.
#ifndef SIM_DIAGNOSIS_REPORTING_H
#define SIM_DIAGNOSIS_REPORTING_H

#include "sim/diagnosis/checker.h"

// At the address and line that the checker stands at.
void report(checker_t *checker, const sim_t *sim, rule_id_t rule, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Puts it at a chip and a line; a line of 0 is that of the last transfer.
void stand_at(checker_t *checker, const sim_t *sim, size_t chip, uint32_t line);

// traffic_rules.c: the rules that only `check` runs on each event.
void check_traffic(checker_t *checker, const sim_t *sim, const event_t *event,
                   const effect_t *effect);

// How many LEDs of the frame on display may be lit by bytes that were never written.
unsigned count_unwritten(const sim_t *sim, size_t index, const chip_t *chip);

// Whatever holds the whole chip dark, as "; SDB is low; ...". False if nothing does.
enum { GATES_SIZE = 192 };
bool list_closed_gates(const sim_t *sim, size_t index, const chip_t *chip, char text[GATES_SIZE]);

#endif
