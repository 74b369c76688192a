// A sound file as an audio clip: mixed to mono, and read a block at a time.
#ifndef TRACES_AUDIO_H
#define TRACES_AUDIO_H

#include "sim/event.h"

// Null, with the reason in `*cause`, if it cannot be played.
audio_clip_t *audio_open(const char *path, const char **cause);
void audio_close(audio_clip_t *clip);

#endif
