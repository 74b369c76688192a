// One of the three auto breath modes of the 3733 family (Tables 15-18 of the datasheet). The
// brightness rises during T1, stays on during T2, falls during T3 and stays off during T4. Time is
// counted in steps, and one step lasts as long as one scan.
//
//          T1    T2    T3    T4
//             _______
//           /         \               A loop is counted at the end of each T3.
//      ___/             \_______
#ifndef MODEL_IS31FL3733_BREATH_H
#define MODEL_IS31FL3733_BREATH_H

#include <stdbool.h>
#include <stdint.h>

enum { BREATH_REGISTERS = 4, MAX_T2_CODE = 8, MAX_T4_CODE = 10 };

typedef enum { PHASE_T1, PHASE_T2, PHASE_T3, PHASE_T4, PHASE_ENDED } breath_phase_t;

// The decoded settings of one auto breath mode's four registers.
typedef struct {
    uint16_t units[PHASE_ENDED]; // The lengths of T1 to T4, as multiples of the shortest time.
    uint16_t loops;              // The number of loops to play. 0 means endlessly.
    breath_phase_t begin;        // The phase in which the first loop begins (the LB field).
    bool ends_on;                // True if the LEDs stay on after the last loop (the LE field).
} breath_settings_t;

typedef struct {
    breath_settings_t settings; // The settings that the last write of 00h to register 0Eh latched.
    uint32_t unit_steps;
    breath_phase_t phase;
    uint32_t elapsed; // The number of steps since the phase began.
    uint16_t loops_done;
} breath_t;

breath_settings_t breath_decode(const uint8_t registers[BREATH_REGISTERS]);

void breath_start(breath_t *breath);

// Changes the number of steps (scans) that the shortest auto breath time lasts, which depends on
// the PWM frequency. The breath stays at the same fraction of its phase.
void breath_set_unit(breath_t *breath, uint32_t unit_steps);

uint8_t breath_level(const breath_t *breath);

// Runs one step. This function defines the behaviour that breath_skip must match.
void breath_step(breath_t *breath);

// Runs many steps at once. Returns the sum of the brightness levels at the start of each step.
uint64_t breath_skip(breath_t *breath, uint64_t steps);

// Returns the number of steps until the breath ends, or NEVER if it is endless or has already
// ended.
uint64_t breath_steps_left(const breath_t *breath);

#endif
