// Reads meta.json, the settings inside a Saleae .sal file. They include the names that the user
// gave the channels, and the channels that the I2C analysers were set to.
#ifndef TRACES_WAVEFORM_SALEAE_SETTINGS_H
#define TRACES_WAVEFORM_SALEAE_SETTINGS_H

#include "traces/archive.h"
#include "traces/waveform/channels.h"

// Names the `present` channels from the settings. Each channel can also be selected by its number.
// The settings are only hints, so any that cannot be read are ignored.
void saleae_name_channels(channels_t *channels, archive_t *archive, uint64_t present);

#endif
