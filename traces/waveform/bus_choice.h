// Chooses which two channels of a waveform are SCL and SDA, from the results of trying every pair
// (see survey.h). How the channels behave counts for more than their names.
#ifndef TRACES_WAVEFORM_BUS_CHOICE_H
#define TRACES_WAVEFORM_BUS_CHOICE_H

#include "traces/waveform/survey.h"

typedef struct {
    unsigned scl, sda;
    bool is_bus;   // The pair behaves like an I2C bus.
    bool is_named; // The names of the two channels suggest SCL and SDA.
} bus_choice_t;

bus_choice_t choose_bus(const channels_t *channels, const bus_survey_t *survey);

// Warns the user if the choice was not obvious. If the pair neither behaves like a bus nor is named
// like one, reports an error and returns false.
bool report_bus_choice(const channels_t *channels, const bus_survey_t *survey, bus_choice_t choice);

#endif
