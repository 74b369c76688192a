// Stands in for the sound reader in a build without libsndfile. Every attempt to open a sound file
// fails with an explanation.
#include <left_out.h>
#include <stddef.h>

#include "traces/sound/audio.h"

audio_clip_t *audio_open(const char *path, const char **cause) {
    (void)path;
    *cause = SOUND_LEFT_OUT;
    return NULL;
}

void audio_close(audio_clip_t *clip) {
    (void)clip;
}
