// The diagnosis as text and JSON, for every command that prints from it.
#ifndef SIM_REPORT_FINDINGS_H
#define SIM_REPORT_FINDINGS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/diagnosis/diagnosis.h"

// How much of a verdict is printed. A rule that is denied always is.
typedef enum { SHOW_WARNINGS, SHOW_NOTES, SHOW_ADVICE } detail_t;

// Prints each cause with what follows from it, and returns how many findings that made. A thorough
// diagnosis also gives each cause's effect and fix. With no input name, as in the library, a
// finding's place is its transfer and time.
size_t findings_print(FILE *out, const diagnosis_t *diagnosis, const char *input_name,
                      detail_t detail);

// One finding in full, as if it followed from no other.
void finding_print_alone(FILE *out, const finding_t *finding, const char *input_name);

// One line for the advice that SHOW_NOTES leaves out, if there is any.
void advice_print(FILE *out, const findings_t *findings);

// One sentence on a whole run, for one that prints no picture.
void run_summary_print(FILE *out, const diagnosis_t *diagnosis, const sim_t *sim,
                       const light_t *lights);

void finding_add_json(cJSON *object, const finding_t *one);
void findings_add_json(cJSON *object, const diagnosis_t *diagnosis);

// What was assumed about some topics, after `opening`; nothing if nothing was.
void evidence_print(FILE *out, const evidence_t *evidence, unsigned topics, const char *opening);
void evidence_add_json(cJSON *object, const char *key, const evidence_t *evidence);

#endif
