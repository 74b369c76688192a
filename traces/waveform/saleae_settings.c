#include "traces/waveform/saleae_settings.h"

#include <cJSON.h>
#include <stdio.h>

// A larger meta.json is ignored, because cJSON needs about ten times as much memory as the text
// that it parses.
enum { MAX_SETTINGS_SIZE = 1 << 20 };

static bool has_text(const cJSON *object, const char *key, const char *text) {
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return value != NULL && text_is(text_of(value), text);
}

static bool find_channel(const cJSON *number, uint64_t present, unsigned *channel) {
    const double value = cJSON_GetNumberValue(number);
    *channel = value >= 0 && value < (double)MAX_CHANNELS ? (unsigned)value : MAX_CHANNELS;
    return *channel < MAX_CHANNELS && (present & channel_bit(*channel));
}

// Names the channels from the rows in the settings. Later versions of Logic 2 put a row's channel
// number and type in a nested "channel" object.
static void name_rows(channels_t *channels, const cJSON *rows, uint64_t present) {
    const cJSON *row;
    cJSON_ArrayForEach(row, rows) {
        const cJSON *inner = cJSON_GetObjectItem(row, "channel");
        const cJSON *place = inner != NULL ? inner : row;
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
        unsigned channel;
        if (name != NULL && *name != '\0' && has_text(place, "type", "Digital") &&
            find_channel(cJSON_GetObjectItem(place, inner != NULL ? "deviceChannel" : "index"),
                         present, &channel)) {
            channels_name(channels, channel, text_of(name));
        } else if (name != NULL && has_text(place, "type", "Analog")) {
            channels_note_unusable(channels, text_of(name));
        }
    }
}

// If the user set up an I2C analyser in Logic, treat its SCL and SDA channels as if their names
// contained "SCL" and "SDA".
static void take_analyser(channels_t *channels, const cJSON *analyser) {
    const cJSON *setting;
    cJSON_ArrayForEach(setting, cJSON_GetObjectItem(analyser, "settings")) {
        const role_t role = has_text(setting, "title", "SCL") ? ROLE_SCL : ROLE_SDA;
        unsigned channel;
        if ((role == ROLE_SCL || has_text(setting, "title", "SDA")) &&
            find_channel(cJSON_GetObjectItem(cJSON_GetObjectItem(setting, "setting"), "value"),
                         channels->present, &channel) &&
            channels_ranked(channels, role, RANK_CHOSEN) == 0 &&
            channels->all[channel].rank[role] < RANK_WORD) {
            channels->all[channel].rank[role] = RANK_WORD;
        }
    }
}

void saleae_name_channels(channels_t *channels, archive_t *archive, uint64_t present) {
    cJSON *root = NULL;
    if (archive_size(archive, "meta.json") <= MAX_SETTINGS_SIZE &&
        archive_enter(archive, "meta.json")) {
        const text_t text = archive_read(archive, 1);
        root = cJSON_ParseWithLength(text.at, text.length);
    }
    const cJSON *data =
        cJSON_GetObjectItem(root, cJSON_HasObjectItem(root, "data") ? "data" : "session");
    name_rows(channels, cJSON_GetObjectItem(data, "rowsSettings"), present);
    name_rows(channels, cJSON_GetObjectItem(data, "channelSettings"), present);
    for (uint64_t left = present; left != 0; left &= left - 1) {
        char name[16];
        snprintf(name, sizeof name, "Channel %u", first_channel(left));
        channels_name(channels, first_channel(left), text_of(name));
        channels_name(channels, first_channel(left), text_after(text_of(name), sizeof "Channel"));
    }
    const cJSON *analyser;
    cJSON_ArrayForEach(analyser, cJSON_GetObjectItem(data, "analyzers")) {
        take_analyser(channels, analyser);
    }
    cJSON_Delete(root);
}
