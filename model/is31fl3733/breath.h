// One auto breath machine (Tables 15-18). It moves one step for each scan time.
//
//          T1    T2    T3    T4
//             _______
//           /         \               a loop is counted at each end of T3
//      ___/             \_______
#ifndef MODEL_IS31FL3733_BREATH_H
#define MODEL_IS31FL3733_BREATH_H

#include <stdbool.h>
#include <stdint.h>

enum { BREATH_REGISTERS = 4, MAX_T2_CODE = 8, MAX_T4_CODE = 10 };

typedef enum { PHASE_T1, PHASE_T2, PHASE_T3, PHASE_T4, PHASE_ENDED } breath_phase_t;

// What a machine's four registers mean.
typedef struct {
    uint16_t units[PHASE_ENDED]; // T1-T4, in units of the shortest time
    uint16_t loops;              // 0: endless
    breath_phase_t begin;        // LB
    bool ends_on;                // LE
} breath_settings_t;

typedef struct {
    breath_settings_t settings; // as latched by 0Eh
    uint32_t unit_steps;
    breath_phase_t phase;
    uint32_t elapsed; // steps into the phase
    uint16_t loops_done;
} breath_t;

breath_settings_t breath_decode(const uint8_t registers[BREATH_REGISTERS]);

void breath_start(breath_t *breath);

// For a change of PWM frequency: the machine keeps its place.
void breath_set_unit(breath_t *breath, uint32_t unit_steps);

uint8_t breath_level(const breath_t *breath);

// One step: the specification.
void breath_step(breath_t *breath);

// As many steps at once. Returns the sum of the levels that held before each of them.
uint64_t breath_skip(breath_t *breath, uint64_t steps);

// Until it ends; NEVER if it is endless or has ended.
uint64_t breath_steps_left(const breath_t *breath);

#endif
