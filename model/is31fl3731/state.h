// The state that a 3731 has besides its registers.
#ifndef MODEL_IS31FL3731_STATE_H
#define MODEL_IS31FL3731_STATE_H

#include <stdbool.h>
#include <stdint.h>

// The stages of showing a frame, by their names in the datasheet. With breathing on, a frame fades
// in (FIT), is shown for the frame delay (FDT), fades out (FOT), and is followed by a dark time
// (ET). STAGE_STEADY is a still picture.
typedef enum { STAGE_STEADY, STAGE_FIT, STAGE_FDT, STAGE_FOT, STAGE_ET } stage_t;

// The state of the player: which frame is on display, and how far its stage has progressed.
typedef struct {
    uint8_t frame;
    stage_t stage;
    uint32_t elapsed; // The number of ticks since the stage began.
    bool playing;     // True while a movie is playing.
    uint8_t frames_done, loops_done;
} player_t;

typedef struct {
    uint32_t adc_ticks; // The number of ticks since IN was last sampled.
    uint8_t frame;      // The frame that the last sample selected.
} audio_t;

typedef struct {
    player_t player;
    audio_t audio;
    uint32_t blink_ticks; // The number of ticks since the blink period began.
    bool movie_ended;     // The INT bit of register 07h.
    uint32_t intb_ticks;  // The number of ticks until INTB goes high again, or 0 if it is high.
    uint32_t noise; // The state of the random generator for the power-on RAM and for reads of 04h.
} is31fl3731_t;

#endif
