#include "traces/sound/audio.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system/shared_library.h"

enum { BLOCK_VALUES = 16384 };

// The functions that we use from libsndfile. The library is loaded only when a trace plays a sound,
// because it pulls in seven codec libraries, which would double every command's start-up time.
typedef struct {
    __typeof__(sf_open) *open;
    __typeof__(sf_strerror) *error;
    __typeof__(sf_seek) *seek;
    __typeof__(sf_readf_float) *read;
    __typeof__(sf_close) *close;
} sndfile_t;

static bool load_sndfile(sndfile_t *sndfile) {
    return LOAD_FUNCTION(SNDFILE_LIBRARY, sf_open, sndfile->open) &&
           LOAD_FUNCTION(SNDFILE_LIBRARY, sf_strerror, sndfile->error) &&
           LOAD_FUNCTION(SNDFILE_LIBRARY, sf_seek, sndfile->seek) &&
           LOAD_FUNCTION(SNDFILE_LIBRARY, sf_readf_float, sndfile->read) &&
           LOAD_FUNCTION(SNDFILE_LIBRARY, sf_close, sndfile->close);
}

typedef struct {
    audio_clip_t clip;
    sndfile_t sndfile;
    SNDFILE *file;
    unsigned channels;
    uint64_t first, count; // The range of sample frames that `block` holds.
    float block[BLOCK_VALUES];
} sound_t;

static int16_t sample_at(void *context, uint64_t index) {
    sound_t *sound = context;
    if (index - sound->first >= sound->count) {
        const unsigned frames = BLOCK_VALUES / sound->channels;
        sound->first = index - index % frames;
        sound->count = frames;
        // If the file is truncated, the missing samples play as silence.
        memset(sound->block, 0, sizeof sound->block);
        if (sound->sndfile.seek(sound->file, (sf_count_t)sound->first, SEEK_SET) >= 0) {
            sound->sndfile.read(sound->file, sound->block, frames);
        }
    }
    double sum = 0;
    for (unsigned channel = 0; channel < sound->channels; channel++) {
        sum += sound->block[(index - sound->first) * sound->channels + channel];
    }
    const double value = isnan(sum) ? 0 : sum / sound->channels * 32768;
    return (int16_t)lround(fmax(INT16_MIN, fmin(INT16_MAX, value)));
}

audio_clip_t *audio_open(const char *path, const char **cause) {
    if (access(path, R_OK) != 0) {
        *cause = strerror(errno);
        return NULL;
    }
    sndfile_t sndfile;
    if (!load_sndfile(&sndfile)) {
        *cause = SNDFILE_LIBRARY " is not installed";
        return NULL;
    }
    SF_INFO info = {0};
    SNDFILE *file = sndfile.open(path, SFM_READ, &info);
    if (file == NULL) {
        *cause = sndfile.error(NULL);
        return NULL;
    }
    sound_t *sound = info.frames > 0 && info.seekable ? calloc(1, sizeof *sound) : NULL;
    if (sound == NULL) {
        *cause = info.frames > 0 ? "it is not a regular file" : "it contains no samples";
        sndfile.close(file);
        return NULL;
    }
    sound->clip =
        (audio_clip_t){(uint32_t)info.samplerate, (uint64_t)info.frames, sample_at, sound};
    sound->sndfile = sndfile;
    sound->file = file;
    sound->channels = (unsigned)info.channels;
    return &sound->clip;
}

void audio_close(audio_clip_t *clip) {
    sound_t *sound = clip->context;
    sound->sndfile.close(sound->file);
    free(sound);
}
