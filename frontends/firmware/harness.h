// What `run` and `avr` share: a board for firmware to drive, and what becomes of its traffic.
//
// The traffic is written down as a trace, and that trace is then judged as `check` would judge it.
// So a finding's line is a line of the recording, and chips can be guessed afterwards: until then,
// a board that nobody described answers at every address of both families.
#ifndef FRONTENDS_FIRMWARE_HARNESS_H
#define FRONTENDS_FIRMWARE_HARNESS_H

#include "frontends/cli/options.h"
#include "sim/sim.h"

typedef struct rig rig_t;

// `drive` runs the firmware, and returns the exit status, which --strict may raise to 1. If it
// refuses its input before any time has passed, nothing is written or judged.
int with_rig(const options_t *options, int (*drive)(rig_t *, const options_t *));

sim_t *rig_sim(rig_t *rig);
bool rig_saw_traffic(const rig_t *rig);

// Moves time on, at the wall clock's pace if there is a window.
void rig_wait_until(rig_t *rig, uint64_t time_ns);

// Whether the user has closed the window, or a signal has come. `signal` becomes its number, or 0,
// and `from_terminal` says whether the firmware's processes have had it too.
typedef struct {
    bool wanted, from_terminal;
    int signal;
} rig_stop_t;

rig_stop_t rig_stop(const rig_t *rig);

#endif
