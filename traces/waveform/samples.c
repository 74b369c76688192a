#include "traces/waveform/samples.h"

#include <math.h>

enum { WORD = 8 };

// Feeds samples one at a time. This is the reference that the faster code below must match.
static void feed_singly(samples_t *samples, wave_t *wave, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++, samples->count++) {
        const uint64_t levels = little_endian(bytes + i * samples->unit, samples->unit);
        if (((levels ^ samples->levels) & wave->watched) != 0 || samples->count == 0) {
            wave_feed(wave, sample_time(samples->count, wave->sample_ns), levels);
        }
        samples->levels = levels;
    }
}

// The functions below process blocks of 64 samples, loading several samples in each 64-bit word.
// They are always inlined, so that the compiler makes a version for each sample size (`unit`) of 1,
// 2, 4 or 8 bytes.
#define FOR_EACH_UNIT static inline __attribute__((always_inline))

FOR_EACH_UNIT uint64_t sample_mask(size_t unit) {
    return UINT64_MAX >> (64 - 8 * unit);
}

// Returns a word in which every sample has the given levels.
FOR_EACH_UNIT uint64_t repeated(uint64_t levels, size_t unit) {
    return (levels & sample_mask(unit)) * (UINT64_MAX / sample_mask(unit));
}

// Returns one channel's bit plane: its bit from each of the block's 64 samples. The multiplication
// by `gather` collects that bit from all the samples of a word into the word's top bits.
FOR_EACH_UNIT uint64_t plane_of(const char *block, unsigned channel, size_t unit) {
    const size_t per_word = WORD / unit;
    const uint64_t gather = unit == 1   ? UINT64_C(0x0102040810204080)
                            : unit == 2 ? UINT64_C(0x1000200040008000)
                            : unit == 4 ? UINT64_C(0x4000000080000000)
                                        : UINT64_C(0x8000000000000000);
    uint64_t plane = 0;
    for (size_t i = 0; i < PLANE_SAMPLES / per_word; i++) {
        const uint64_t bits =
            (little_endian(block + i * WORD, WORD) >> channel) & repeated(1, unit);
        plane |= (bits * gather) >> (64 - per_word) << (i * per_word);
    }
    return plane;
}

// Feeds only those samples of a block in which a watched channel changes. It finds them by
// comparing each word with the word that starts one sample earlier.
FOR_EACH_UNIT void feed_changes(const samples_t *samples, wave_t *wave, const char *block,
                                size_t unit) {
    for (size_t index = 0; index < PLANE_SAMPLES; index += WORD / unit) {
        const uint64_t word = little_endian(block + index * unit, WORD);
        uint64_t changed = (word ^ little_endian(block + index * unit - unit, WORD)) &
                           repeated(wave->watched, unit);
        while (changed != 0) {
            const size_t sample = (size_t)__builtin_ctzll(changed) / (8 * unit);
            wave_feed(wave, sample_time(samples->count + index + sample, wave->sample_ns),
                      (word >> (8 * unit * sample)) & sample_mask(unit));
            changed &= ~(sample_mask(unit) << (8 * unit * sample));
        }
    }
}

// Feeds whole blocks of 64 samples, as bit planes where possible. The sample just before `bytes` is
// read too, so it must be valid memory.
FOR_EACH_UNIT void feed_blocks(samples_t *samples, wave_t *wave, const char *bytes, size_t blocks,
                               size_t unit) {
    const uint64_t end_ns = sample_time(samples->count + blocks * PLANE_SAMPLES, wave->sample_ns);
    const uint64_t whole_ns =
        wave->sample_ns == floor(wave->sample_ns) ? (uint64_t)wave->sample_ns : 0;
    const bool takes_planes = wave->has_levels && end_ns < LATEST_PLANE_NS && !wave->filters &&
                              (double)PLANE_SAMPLES * wave->sample_ns < LEAST_HOLD_NS &&
                              (wave->watched & ~sample_mask(unit)) == 0;
    const char *block = bytes;
    for (; blocks > 0; blocks--, block += PLANE_SAMPLES * unit, samples->count += PLANE_SAMPLES) {
        const uint64_t before = repeated(little_endian(block - unit, unit), unit);
        uint64_t changed = 0;
        for (size_t i = 0; i < PLANE_SAMPLES * unit; i += WORD) {
            changed |= little_endian(block + i, WORD) ^ before;
        }
        if ((changed & repeated(wave->watched, unit)) == 0) {
            continue;
        }
        if (!takes_planes || (changed & repeated(wave->all_pins, unit)) != 0 ||
            !wave_decode_planes(wave, &(planes_t){.scl = plane_of(block, wave->scl, unit),
                                                  .sda = plane_of(block, wave->sda, unit),
                                                  .first_sample = samples->count,
                                                  .sample_ns = wave->sample_ns,
                                                  .whole_ns = whole_ns})) {
            feed_changes(samples, wave, block, unit);
        }
    }
    samples->levels = little_endian(block - unit, unit);
}

void samples_feed(samples_t *samples, wave_t *wave, const char *bytes, size_t count) {
    const size_t unit = samples->unit;
    const size_t blocks = count > 0 && WORD % unit == 0 ? (count - 1) / PLANE_SAMPLES : 0;
    size_t done = 0;
    if (blocks > 0) {
        feed_singly(samples, wave, bytes, 1);
        if (unit == 1) {
            feed_blocks(samples, wave, bytes + 1, blocks, 1);
        } else if (unit == 2) {
            feed_blocks(samples, wave, bytes + 2, blocks, 2);
        } else if (unit == 4) {
            feed_blocks(samples, wave, bytes + 4, blocks, 4);
        } else {
            feed_blocks(samples, wave, bytes + WORD, blocks, WORD);
        }
        done = 1 + blocks * PLANE_SAMPLES;
    }
    feed_singly(samples, wave, bytes + done * unit, count - done);
    wave->now_ns = sample_time(samples->count, wave->sample_ns);
}
