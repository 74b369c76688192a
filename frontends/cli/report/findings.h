// The diagnosis as text and JSON, for every command that prints from it.
#ifndef FRONTENDS_CLI_REPORT_FINDINGS_H
#define FRONTENDS_CLI_REPORT_FINDINGS_H

#include <cJSON.h>
#include <stdio.h>

#include "sim/diagnosis/diagnosis.h"
#include "traces/trace.h"

// Those of at least this severity, each with what follows from it. A thorough diagnosis also gives
// each cause's effect and fix.
void findings_print(FILE *out, const diagnosis_t *diagnosis, const char *input_name,
                    severity_t least);

// Prints nothing for an input whose line numbers are its own.
void line_numbers_explain(FILE *out, const trace_info_t *input);

void finding_add_json(cJSON *object, const finding_t *one);
void findings_add_json(cJSON *object, const diagnosis_t *diagnosis);

// What was assumed about some topics, after `opening`; nothing if nothing was.
void evidence_print(FILE *out, const evidence_t *evidence, unsigned topics, const char *opening);
void evidence_add_json(cJSON *object, const char *key, const evidence_t *evidence);

#endif
