// The figures of a run that a thorough diagnosis has followed.
#ifndef SIM_DIAGNOSIS_SUMMARY_H
#define SIM_DIAGNOSIS_SUMMARY_H

#include "sim/diagnosis/diagnosis.h"

// Bytes that gave a register the value that it had been given before.
typedef struct {
    uint64_t total, by_role[ROLE_COUNT];
} waste_t;

typedef struct {
    uint64_t transfers, data_bytes;
    waste_t waste;
    bool has_times;                          // without them, the rest are no figures
    double frame_rate;                       // new settled pictures a second
    double bus_load;                         // from 0 to 1
    span_t longest_run, longest_picture_run; // the second is of those after the set-up
} summary_t;

summary_t summary_of(const diagnosis_t *diagnosis, const sim_t *sim);

void waste_add_chip(waste_t *waste, const chip_facts_t *facts);

// Such as "PWM" or "settings", for a role that waste is counted by; else null.
const char *waste_name(register_role_t role);

// Appends "192 to PWM registers, 48 to on/off registers".
void waste_describe(const waste_t *waste, char *text, size_t size);

#endif
