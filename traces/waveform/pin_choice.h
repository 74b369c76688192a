// Chooses the channels of SDB, IICRST and INTB, by their names.
#ifndef TRACES_WAVEFORM_PIN_CHOICE_H
#define TRACES_WAVEFORM_PIN_CHOICE_H

#include "traces/waveform/channels.h"

// The channel for a pin, or none. It is never one of `bus`. Warns unless the choice is obvious, and
// names every other channel that could be the pin.
uint64_t choose_pin(const channels_t *channels, pin_t pin, uint64_t bus);

#endif
