// The meta.json of a .sal: the names that the user gave the channels, and its I2C analysers.
#ifndef TRACES_WAVEFORM_SALEAE_SETTINGS_H
#define TRACES_WAVEFORM_SALEAE_SETTINGS_H

#include "traces/waveform/archive.h"
#include "traces/waveform/channels.h"

// Each of the `present` channels also goes by its number. The settings are only hints, so any that
// cannot be read are done without.
void saleae_name_channels(channels_t *channels, archive_t *archive, uint64_t present);

#endif
