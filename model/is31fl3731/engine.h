// The IS31FL3731. Names are the datasheet's; frames count from 0, as in the registers.
// model/chip.h has the manual.
#ifndef MODEL_IS31FL3731_ENGINE_H
#define MODEL_IS31FL3731_ENGINE_H

#include "model/scan.h"
#include "model/target.h"

enum { CHARLIE_ROWS = 9, CHARLIE_LEDS = CHARLIE_ROWS * COLUMNS, MATRIX_COLUMNS = 8 };
enum { FRAME_COUNT = 8, CHARLIE_FUNCTION_PAGE = 0x0B };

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
    FN_SIZE = 0x0D,
    FN_GHOST = 0xC2 // GEN
};
enum { OPTION_IC = 0x20, OPTION_BE = 0x08, AUDIO_AE = 0x01, STATE_INT = 0x10, BREATH_B_EN = 0x10 };
enum { SHUTDOWN_SSD = 0x01, AGC_FAST = 0x10, AGC_ENABLE = 0x08, GHOST_GEN = 0x10 };

typedef enum { MODE_PICTURE, MODE_AUTO_PLAY, MODE_AUDIO_PLAY } charlie_mode_t;

// With breath, a frame fades in, is shown, fades out, and leaves the matrix dark for a while.
typedef enum { STAGE_STEADY, STAGE_FIT, STAGE_FDT, STAGE_FOT, STAGE_ET } stage_t;

// Which frame is on display, and how far through its time it is.
typedef struct {
    uint8_t frame;
    stage_t stage;
    uint32_t elapsed; // ticks into the stage
    bool playing;     // a movie is under way
    uint8_t frames_done, loops_done;
} player_t;

typedef struct {
    int16_t in_mv;      // the IN pin, about its bias
    uint32_t adc_ticks; // towards the next sample
    uint8_t frame;      // what the last sample chose
} audio_t;

typedef struct {
    uint8_t frames[FRAME_COUNT][FRAME_SIZE];
    uint8_t function[FN_SIZE];
    uint8_t ghost;
    player_t player;
    audio_t audio;
    uint32_t blink_ticks; // into the blink period
    bool movie_ended;     // INT
    uint32_t intb_ticks;  // until INTB rises again; 0: it is high
    uint32_t noise;       // for power-on RAM and reads of 04h
} charlie_t;

typedef enum { DRIVE_FLOATING, DRIVE_SOURCE, DRIVE_SINK, DRIVE_HALF_VCC } pin_drive_t;

// registers.c. A seed of 0 leaves the frames clear.
void charlie_power_on(charlie_t *chip, scan_t *scan, uint32_t seed);
void charlie_write(charlie_t *chip, scan_t *scan, target_t *target, access_t *access);
void charlie_read(charlie_t *chip, access_t *access);
bool charlie_peek(const charlie_t *chip, uint8_t page, uint8_t reg, uint8_t *value);

static inline bool charlie_bit(const charlie_t *chip, uint8_t reg, uint8_t bit) {
    return (chip->function[reg] & bit) != 0;
}

// The frame whose PWM bytes a frame is shown with [intensity-control].
static inline uint8_t charlie_pwm_frame(const charlie_t *chip, unsigned frame) {
    return charlie_bit(chip, FN_DISPLAY_OPTION, OPTION_IC) ? 0 : (uint8_t)frame;
}

// A time as the nearest whole number of ticks.
static inline uint32_t charlie_ticks_in(uint32_t microseconds) {
    const uint32_t t_scan_ns = part_get(PART_3731)->rates->t_scan_ns;
    return (uint32_t)(((uint64_t)microseconds * 1000 * PWM_TICKS + t_scan_ns / 2) / t_scan_ns);
}

// player.c
charlie_mode_t charlie_mode(const charlie_t *chip);
uint8_t charlie_frame_shown(const charlie_t *chip);
uint8_t charlie_fade_level(const charlie_t *chip); // 255: not fading
bool charlie_blink_dark(const charlie_t *chip);    // LEDs with a blink bit are dark now
uint32_t charlie_stage_ticks(const charlie_t *chip, stage_t stage);
uint32_t charlie_blink_ticks(const charlie_t *chip); // the period; 0: no blinking

void player_start(charlie_t *chip);          // 00h was written
void player_switch_picture(charlie_t *chip); // 01h was written
void player_settle(charlie_t *chip);         // leaves every stage whose time is up
uint32_t player_loop_ticks(const charlie_t *chip);

// audio.c
bool charlie_listens(const charlie_t *chip);
uint16_t charlie_audio_gain(const charlie_t *chip);
uint8_t charlie_audio_frame(const charlie_t *chip); // that a sample would choose now
uint32_t charlie_adc_ticks(const charlie_t *chip);

// run.c: for a chip that is awake.
pins_t charlie_tick(charlie_t *chip, scan_t *scan);
void charlie_advance(charlie_t *chip, scan_t *scan, uint64_t ticks);
void charlie_skip(charlie_t *chip, scan_t *scan, uint64_t ticks);
uint64_t charlie_ticks_to_event(const charlie_t *chip);

// pins.c. Pins count from 0 here: CA1 is matrix 0, pin 0. An LED's cathode is its row's pin.
unsigned charlie_anode(unsigned led);
pin_drive_t charlie_pin(const charlie_t *chip, pins_t pins, unsigned matrix, unsigned pin);

#endif
