// The statistics that `check` prints after its findings, such as the picture rate and the bus load.
// They are available only from a diagnosis that was started with `thorough` set.
#ifndef SIM_DIAGNOSIS_SUMMARY_H
#define SIM_DIAGNOSIS_SUMMARY_H

#include "sim/diagnosis/diagnosis.h"

// Counts of wasted bytes: writes of a value that the firmware had already put in that register.
typedef struct {
    uint64_t total, by_role[ROLE_COUNT];
} waste_t;

typedef struct {
    uint64_t transfers, data_bytes, pictures;
    waste_t waste;
    bool has_times;    // if false, the input has no times, and the fields below are meaningless
    double frame_rate; // new settled pictures per second
    double bus_load;   // the fraction of the time for which the bus was busy, from 0 to 1
    // The longest stretch of LED driver traffic with no pause: in the whole run, and after the
    // set-up.
    span_t longest_run, longest_picture_run;
} summary_t;

summary_t summary_of(const diagnosis_t *diagnosis, const sim_t *sim);

void waste_add_chip(waste_t *waste, const chip_facts_t *facts);

// Returns the name under which wasted bytes of this role are counted, such as "PWM" or "settings".
// Returns null for a role that has no count of its own.
const char *waste_name(register_role_t role);

// Appends a breakdown of the wasted bytes, such as "192 to PWM registers, 48 to on/off registers".
void waste_describe(const waste_t *waste, char *text, size_t size);

#endif
