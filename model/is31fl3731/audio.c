// How the voltage at the 3731's audio input, IN, changes the brightness or selects a frame. The
// curves are read from Figures 10 and 11 of the application note [audio].
#include "model/is31fl3731/engine.h"

enum { UNMODULATED_MA = 461, AGC_FLOOR_MA = 78, AGC_KNEE_MV = 76 };

// The curve of the application note's Figure 10: the total current of all 144 LEDs, against how far
// the audio input (IN) is below its bias voltage.
static const struct {
    uint16_t mv, ma;
} MODULATION[] = {{0, 0},      {226, 0},    {276, 25},   {476, 75},   {676, 130}, {876, 200},
                  {1076, 270}, {1276, 345}, {1476, 420}, {1576, 460}, {1976, 630}};
enum { MODULATION_POINTS = sizeof MODULATION / sizeof MODULATION[0] };

static const uint16_t FRAME_THRESHOLD_MV[FRAME_COUNT - 1] = {186, 236, 306, 386, 506, 776, 1176};

// The audio gain for each code of the AGS field, in 256ths. The codes are 3 dB apart.
static const uint16_t AGS_GAIN[] = {256, 362, 511, 722, 1019, 1440, 2033, 2872};

// Returns how far IN is below its bias, multiplied by the audio gain. The chip ignores the half of
// the wave that is above the bias.
static uint32_t excursion_mv(const chip_t *chip, int in_mv) {
    const uint32_t below = in_mv < 0 ? (uint32_t)-in_mv : 0;
    return below * AGS_GAIN[chip->registers[FUNCTION_PAGE][FN_AGC] & 7] / UNITY_GAIN;
}

static uint32_t modulated_ma(uint32_t mv) {
    for (unsigned point = 1; point < MODULATION_POINTS; point++) {
        if (mv < MODULATION[point].mv) {
            const uint32_t from_mv = MODULATION[point - 1].mv;
            const uint32_t from_ma = MODULATION[point - 1].ma;
            return from_ma + (MODULATION[point].ma - from_ma) * (mv - from_mv) /
                                 (MODULATION[point].mv - from_mv);
        }
    }
    return MODULATION[MODULATION_POINTS - 1].ma;
}

bool is31fl3731_listens(const chip_t *chip) {
    return is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE) ||
           is31fl3731_mode(chip) == MODE_AUDIO_PLAY;
}

uint16_t is31fl3731_audio_gain(const chip_t *chip, int in_mv) {
    if (!is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE)) {
        return UNITY_GAIN;
    }
    const uint32_t mv = excursion_mv(chip, in_mv);
    uint32_t ma = modulated_ma(mv);
    // Automatic gain control raises a quiet input to a minimum brightness [agc].
    if (is31fl3731_bit(chip, FN_AGC, AGC_ENABLE) && ma < AGC_FLOOR_MA) {
        ma = (uint32_t)min_u64(mv, AGC_KNEE_MV) * AGC_FLOOR_MA / AGC_KNEE_MV;
    }
    return (uint16_t)((ma * UNITY_GAIN + UNMODULATED_MA / 2) / UNMODULATED_MA);
}

uint8_t is31fl3731_audio_frame(const chip_t *chip) {
    const uint32_t mv = excursion_mv(chip, chip->audio_mv);
    uint8_t frame = 0;
    while (frame < FRAME_COUNT - 1 && mv >= FRAME_THRESHOLD_MV[frame]) {
        frame++;
    }
    return frame;
}

uint32_t is31fl3731_adc_ticks(const chip_t *chip) {
    const uint32_t rate = chip->registers[FUNCTION_PAGE][FN_ADC_RATE];
    return is31fl3731_ticks_in(ADC_PERIOD_US * (rate == 0 ? 256 : rate));
}
