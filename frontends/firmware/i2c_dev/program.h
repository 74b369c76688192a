// The user's program: starting it with the preloaded library, and ending all its processes.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PROGRAM_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PROGRAM_H

#include "frontends/firmware/i2c_dev/shared_state.h"
#include "frontends/session/options.h"

// Makes the state that programs started from now on will share. Null, with errno, on failure.
shared_state_t *program_share_state(const options_t *options);

bool program_start(shared_state_t *shared, const options_t *options, problem_t *problem);

// True, with an exit status as a shell gives it, once the first process has ended.
bool program_has_ended(const shared_state_t *shared, int *status);

// Sends a signal to every process of the program.
void program_signal(int number);

#endif
