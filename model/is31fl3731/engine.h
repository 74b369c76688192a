// The IS31FL3731. Names are the datasheet's; frames count from 0, as in the registers.
// model/chip.h has the manual.
#ifndef MODEL_IS31FL3731_ENGINE_H
#define MODEL_IS31FL3731_ENGINE_H

#include "model/chip.h"

enum { ROW_COUNT = 9, COLUMN_COUNT = 16, LED_COUNT = ROW_COUNT * COLUMN_COUNT, MATRIX_COLUMNS = 8 };
enum { T_SCAN_NS = 115000, BLANKING_TICKS = 45 }; // [3731-scan]
enum { FRAME_COUNT = 8, FUNCTION_PAGE = 0x0B };

// A frame page.
enum { FRAME_ON_OFF = 0x00, FRAME_BLINK = 0x12, FRAME_PWM = 0x24, FRAME_SIZE = 0xB4 };

// The function page.
enum {
    FN_CONFIGURATION = 0x00, // MODE, FS
    FN_PICTURE = 0x01,       // PFS
    FN_AUTO_PLAY_1 = 0x02,   // CNS, FNS
    FN_AUTO_PLAY_2 = 0x03,   // frame delay
    FN_RESERVED = 0x04,
    FN_DISPLAY_OPTION = 0x05, // IC, BE, blink period
    FN_AUDIO_SYNC = 0x06,     // AE
    FN_FRAME_STATE = 0x07,    // INT, CFD
    FN_BREATH_1 = 0x08,       // fade-out, fade-in
    FN_BREATH_2 = 0x09,       // B_EN, extinguish time
    FN_SHUTDOWN = 0x0A,       // SSD
    FN_AGC = 0x0B,            // AGCM, AGC, AGS
    FN_ADC_RATE = 0x0C,
    FN_GHOST = 0xC2 // GEN
};
enum { OPTION_IC = 0x20, OPTION_BE = 0x08, AUDIO_AE = 0x01, STATE_INT = 0x10, BREATH_B_EN = 0x10 };
enum { SHUTDOWN_SSD = 0x01, AGC_FAST = 0x10, AGC_ENABLE = 0x08, GHOST_GEN = 0x10 };

// The units of its times.
enum { FRAME_DELAY_US = 11000, FADE_US = 26000, EXTINGUISH_US = 3500, BLINK_US = 270000 };
enum { ADC_PERIOD_US = 46 };

enum { LOUDEST_MV = 1600 }; // how far below its bias the IN pin is taken to go

typedef enum { MODE_PICTURE, MODE_AUTO_PLAY, MODE_AUDIO_PLAY } is31fl3731_mode_t;

extern const register_map_t IS31FL3731_MAP;

// access.c. A seed of 0 leaves the frames clear.
void is31fl3731_power_on(chip_t *chip, uint32_t seed);
void is31fl3731_write(chip_t *chip, access_t *access);
void is31fl3731_read(chip_t *chip, access_t *access);
uint8_t is31fl3731_status(const chip_t *chip, uint8_t reg);

// pictures.c
void is31fl3731_frame_picture(const chip_t *chip, unsigned frame, picture_t *picture);
unsigned is31fl3731_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);
uint8_t is31fl3731_page_in_use(const chip_t *chip, register_role_t role);
bool is31fl3731_is_animated(const chip_t *chip);
unsigned is31fl3731_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]);

static inline bool is31fl3731_bit(const chip_t *chip, uint8_t reg, uint8_t bit) {
    return (chip->registers[FUNCTION_PAGE][reg] & bit) != 0;
}

// CNS: how often the movie is played. 0 is endlessly.
static inline unsigned is31fl3731_movie_loops(const chip_t *chip) {
    return (chip->registers[FUNCTION_PAGE][FN_AUTO_PLAY_1] >> 4) & 7U;
}

// The frame whose PWM bytes a frame is shown with [intensity-control].
static inline uint8_t is31fl3731_pwm_frame(const chip_t *chip, unsigned frame) {
    return is31fl3731_bit(chip, FN_DISPLAY_OPTION, OPTION_IC) ? 0 : (uint8_t)frame;
}

// A time as the nearest whole number of ticks.
static inline uint32_t is31fl3731_ticks_in(uint32_t microseconds) {
    return (uint32_t)(((uint64_t)microseconds * 1000 * PWM_TICKS + T_SCAN_NS / 2) / T_SCAN_NS);
}

// player.c
is31fl3731_mode_t is31fl3731_mode(const chip_t *chip);
uint8_t is31fl3731_frame_shown(const chip_t *chip);
uint8_t is31fl3731_fade_level(const chip_t *chip); // 255: not fading
bool is31fl3731_blink_dark(const chip_t *chip);    // LEDs with a blink bit are dark now
uint32_t is31fl3731_stage_ticks(const chip_t *chip, stage_t stage);
uint32_t is31fl3731_blink_ticks(const chip_t *chip); // the period; 0: no blinking

void player_start(chip_t *chip);          // 00h was written
void player_switch_picture(chip_t *chip); // 01h was written
void player_settle(chip_t *chip);         // leaves every stage whose time is up
uint32_t player_loop_ticks(const chip_t *chip);

// audio.c
bool is31fl3731_listens(const chip_t *chip);
uint16_t is31fl3731_audio_gain(const chip_t *chip, int in_mv);
uint8_t is31fl3731_audio_frame(const chip_t *chip); // that a sample would choose now
uint32_t is31fl3731_adc_ticks(const chip_t *chip);

// run.c: for a chip that is awake.
pins_t is31fl3731_tick(chip_t *chip);
void is31fl3731_advance(chip_t *chip, uint64_t ticks);
void is31fl3731_skip(chip_t *chip, uint64_t ticks);
uint64_t is31fl3731_ticks_to_event(const chip_t *chip);
bool is31fl3731_intb(const chip_t *chip);
const rate_t *is31fl3731_rate(const chip_t *chip);

// pins.c
led_pins_t is31fl3731_led_pins(const part_t *part, unsigned led);
pin_drive_t is31fl3731_pin_drive(const chip_t *chip, pins_t pins, unsigned pin);
scan_setup_t is31fl3731_scan_setup(const chip_t *chip);

#endif
