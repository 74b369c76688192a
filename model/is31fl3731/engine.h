// The IS31FL3731's register addresses and constants, and the functions that implement its
// behaviour. The names come from the datasheet, but frames are numbered from 0, as they are in the
// registers. model/chip.h describes the model as a whole.
#ifndef MODEL_IS31FL3731_ENGINE_H
#define MODEL_IS31FL3731_ENGINE_H

#include "model/chip.h"

enum { ROW_COUNT = 9, COLUMN_COUNT = 16, LED_COUNT = ROW_COUNT * COLUMN_COUNT, MATRIX_COLUMNS = 8 };
// The scan times come from the application note, not the datasheet [3731-scan].
enum { T_SCAN_NS = 115000, BLANKING_TICKS = 45 };
enum { FRAME_COUNT = 8, FUNCTION_PAGE = 0x0B };

// The first register of each block within a frame (pages 0 to 7), and a frame's size.
enum { FRAME_ON_OFF = 0x00, FRAME_BLINK = 0x12, FRAME_PWM = 0x24, FRAME_SIZE = 0xB4 };

// The registers of page 11 (function).
enum {
    FN_CONFIGURATION = 0x00, // Sets the display mode (MODE) and a movie's first frame (FS).
    FN_PICTURE = 0x01,       // Selects the frame that picture mode shows (PFS).
    FN_AUTO_PLAY_1 = 0x02,   // Sets a movie's number of loops (CNS) and of frames (FNS).
    FN_AUTO_PLAY_2 = 0x03,   // Sets how long a movie shows each frame (FDT).
    FN_RESERVED = 0x04,
    // Sets intensity control (IC), blink enable (BE) and the blink period.
    FN_DISPLAY_OPTION = 0x05,
    FN_AUDIO_SYNC = 0x06,  // Lets the audio input modulate the brightness (AE).
    FN_FRAME_STATE = 0x07, // Reports the end of a movie (INT) and the frame on display (CFD).
    FN_BREATH_1 = 0x08,    // Sets the fade-out and fade-in times.
    FN_BREATH_2 = 0x09,    // Enables breathing (B_EN), and sets the dark time between frames.
    FN_SHUTDOWN = 0x0A,    // Holds the run bit (SSD).
    FN_AGC = 0x0B,         // Sets the automatic gain control (AGC, AGCM) and the audio gain (AGS).
    FN_ADC_RATE = 0x0C,
    FN_GHOST = 0xC2 // Enables ghost prevention (GEN).
};
enum { OPTION_IC = 0x20, OPTION_BE = 0x08, AUDIO_AE = 0x01, STATE_INT = 0x10, BREATH_B_EN = 0x10 };
enum { SHUTDOWN_SSD = 0x01, AGC_FAST = 0x10, AGC_ENABLE = 0x08, GHOST_GEN = 0x10 };

// The unit of each time field, in microseconds.
enum { FRAME_DELAY_US = 11000, FADE_US = 26000, EXTINGUISH_US = 3500, BLINK_US = 270000 };
enum { ADC_PERIOD_US = 46 };

// The loudest sound is assumed to take the audio input (IN) this far below its bias voltage.
enum { LOUDEST_MV = 1600 };

typedef enum { MODE_PICTURE, MODE_AUTO_PLAY, MODE_AUDIO_PLAY } is31fl3731_mode_t;

extern const family_t IS31FL3731_FAMILY;
extern const register_map_t IS31FL3731_MAP;

// Power-on and register accesses, in access.c. With a seed of 0, the frames power on as all zeros.
void is31fl3731_power_on(chip_t *chip, uint32_t seed);
void is31fl3731_write(chip_t *chip, access_t *access);
void is31fl3731_read(chip_t *chip, access_t *access);
uint8_t is31fl3731_status(const chip_t *chip, uint8_t reg);

// Queries about what the chip shows, in pictures.c.
void is31fl3731_frame_picture(const chip_t *chip, unsigned frame, picture_t *picture);
unsigned is31fl3731_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);
uint8_t is31fl3731_page_in_use(const chip_t *chip, register_role_t role);
bool is31fl3731_is_animated(const chip_t *chip);
unsigned is31fl3731_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]);

static inline bool is31fl3731_bit(const chip_t *chip, uint8_t reg, uint8_t bit) {
    return (chip->registers[FUNCTION_PAGE][reg] & bit) != 0;
}

// Returns the number of times that the movie is played (the CNS field). 0 means endlessly.
static inline unsigned is31fl3731_movie_loops(const chip_t *chip) {
    return (chip->registers[FUNCTION_PAGE][FN_AUTO_PLAY_1] >> 4) & 7U;
}

// Returns the number of frames in the movie, from 1 to 8. In the FNS field, 0 means 8.
static inline unsigned is31fl3731_movie_frames(const chip_t *chip) {
    const unsigned fns = chip->registers[FUNCTION_PAGE][FN_AUTO_PLAY_1] % FRAME_COUNT;
    return fns == 0 ? FRAME_COUNT : fns;
}

// Returns the frame that supplies the duties while `frame` is on display. With intensity control
// on, that is always frame 0 [intensity-control].
static inline uint8_t is31fl3731_pwm_frame(const chip_t *chip, unsigned frame) {
    return is31fl3731_bit(chip, FN_DISPLAY_OPTION, OPTION_IC) ? 0 : (uint8_t)frame;
}

// Converts a time to the nearest whole number of ticks.
static inline uint32_t is31fl3731_ticks_in(uint32_t microseconds) {
    return (uint32_t)(((uint64_t)microseconds * 1000 * PWM_TICKS + T_SCAN_NS / 2) / T_SCAN_NS);
}

// These functions, in player.c, choose the frame on display, and fade and blink it.
is31fl3731_mode_t is31fl3731_mode(const chip_t *chip);
uint8_t is31fl3731_frame_shown(const chip_t *chip);
// Returns the brightness of a fade, from 0 (dark) to 255 (full, or no fade).
uint8_t is31fl3731_fade_level(const chip_t *chip);
// Tells whether the blinking LEDs are in the dark half of their period.
bool is31fl3731_blink_dark(const chip_t *chip);
uint32_t is31fl3731_stage_ticks(const chip_t *chip, stage_t stage);
// Returns the blink period, or 0 if blinking is off.
uint32_t is31fl3731_blink_ticks(const chip_t *chip);

// Starts the display mode that was just written to register 00h.
void player_start(chip_t *chip);
// Starts the change to the frame that was just written to register 01h.
void player_switch_picture(chip_t *chip);
// Moves on from every stage (fade-in, frame delay, fade-out or dark time) whose time has run out.
void player_leave_finished_stages(chip_t *chip);
// Returns the length of one loop of the movie.
uint32_t player_loop_ticks(const chip_t *chip);

// The audio input, in audio.c.
bool is31fl3731_listens(const chip_t *chip);
uint16_t is31fl3731_audio_gain(const chip_t *chip, int in_mv);
// Returns the frame that a sample of IN would select at this moment.
uint8_t is31fl3731_audio_frame(const chip_t *chip);
uint32_t is31fl3731_adc_ticks(const chip_t *chip);

// The passage of time, in run.c. Only a chip that is awake may be ticked, advanced or skipped.
pins_t is31fl3731_tick(chip_t *chip);
void is31fl3731_advance(chip_t *chip, uint64_t ticks);
void is31fl3731_skip(chip_t *chip, uint64_t ticks);
uint64_t is31fl3731_ticks_to_event(const chip_t *chip);
bool is31fl3731_intb(const chip_t *chip);
const rate_t *is31fl3731_rate(const chip_t *chip);

// The charlieplexed matrix pins, in pins.c.
led_pins_t is31fl3731_led_pins(const part_t *part, unsigned led);
pin_drive_t is31fl3731_pin_drive(const chip_t *chip, pins_t pins, unsigned pin);
scan_setup_t is31fl3731_scan_setup(const chip_t *chip);

#endif
