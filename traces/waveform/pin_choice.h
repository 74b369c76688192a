// Chooses which channels of a waveform are the chip's SDB, IICRST and INTB pins, from the channels'
// names.
#ifndef TRACES_WAVEFORM_PIN_CHOICE_H
#define TRACES_WAVEFORM_PIN_CHOICE_H

#include "traces/waveform/channels.h"

// Returns the channel for a pin as a set with one bit, or 0 if there is none. The channels in `bus`
// are never chosen. Unless the choice is obvious, warns the user, and names the other channels that
// could be the pin.
uint64_t choose_pin(const channels_t *channels, chip_pin_t pin, uint64_t bus);

#endif
