// Chooses SCL and SDA from what a survey saw. Behaviour outranks names.
#ifndef TRACES_WAVEFORM_BUS_CHOICE_H
#define TRACES_WAVEFORM_BUS_CHOICE_H

#include "traces/waveform/survey.h"

typedef struct {
    unsigned scl, sda;
    bool is_bus;   // by how it behaves
    bool is_named; // both names suit
} bus_choice_t;

bus_choice_t choose_bus(const channels_t *channels, const survey_t *survey);

// Warns of a choice that was not obvious, and fails the trace if nothing speaks for it.
bool tell_bus_choice(const channels_t *channels, const survey_t *survey, bus_choice_t choice);

#endif
