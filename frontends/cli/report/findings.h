// The diagnosis as text and JSON, for every command that prints from it.
#ifndef FRONTENDS_CLI_REPORT_FINDINGS_H
#define FRONTENDS_CLI_REPORT_FINDINGS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/diagnosis/diagnosis.h"
#include "traces/trace.h"

// How much of a verdict is printed. A rule that is denied always is.
typedef enum { SHOW_WARNINGS, SHOW_NOTES, SHOW_ADVICE } detail_t;

// Prints each cause with what follows from it, and returns how many findings that made. A thorough
// diagnosis also gives each cause's effect and fix.
size_t findings_print(FILE *out, const diagnosis_t *diagnosis, const char *input_name,
                      detail_t detail);

// One line for the advice that SHOW_NOTES leaves out, if there is any.
void advice_print(FILE *out, const findings_t *findings);

// Prints nothing for an input whose line numbers are its own.
void line_numbers_explain(FILE *out, const trace_info_t *input);

void finding_add_json(cJSON *object, const finding_t *one);
void findings_add_json(cJSON *object, const diagnosis_t *diagnosis);

// What was assumed about some topics, after `opening`; nothing if nothing was.
void evidence_print(FILE *out, const evidence_t *evidence, unsigned topics, const char *opening);
void evidence_add_json(cJSON *object, const char *key, const evidence_t *evidence);

#endif
