// What a 3731 holds besides its registers.
#ifndef MODEL_IS31FL3731_STATE_H
#define MODEL_IS31FL3731_STATE_H

#include <stdbool.h>
#include <stdint.h>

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
    uint32_t adc_ticks; // towards the next sample
    uint8_t frame;      // what the last sample chose
} audio_t;

typedef struct {
    player_t player;
    audio_t audio;
    uint32_t blink_ticks; // into the blink period
    bool movie_ended;     // INT
    uint32_t intb_ticks;  // until INTB rises again; 0: it is high
    uint32_t noise;       // for power-on RAM and reads of 04h
} is31fl3731_t;

#endif
