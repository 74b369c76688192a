// Opens a sound file as an audio clip, to be played into a 3731's IN pin. The channels are mixed
// down to mono, and the file is read one block at a time.
#ifndef TRACES_SOUND_AUDIO_H
#define TRACES_SOUND_AUDIO_H

#include "sim/event.h"

// Opens a sound file. If it cannot be played, returns null and stores the reason in `*cause`.
audio_clip_t *audio_open(const char *path, const char **cause);
void audio_close(audio_clip_t *clip);

#endif
