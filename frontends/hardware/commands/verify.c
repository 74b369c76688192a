#include "frontends/hardware/commands/verify.h"

static const option_t TABLE[] = {
    GROUP_FIELD(verify_options_t, board, BOARD_OPTIONS),
    GROUP_FIELD(verify_options_t, device, DEVICE_OPTIONS),
    {"--only", "ID[,ID...]", "run only the experiments that test the assumptions with these ids",
     LIST_FIELD(verify_options_t, only)},
    {"-o", "OUT.trace",
     "save the experiments and their results as a trace that tests the simulator",
     TEXT_FIELD(verify_options_t, output)},
};
static const option_group_t OPTIONS = {OPTION_TABLE(verify_options_t, TABLE)};

const command_t verify_command = {
    .name = "verify",
    .operands = "--device DEV --chip PART@ADDR",
    .summary = "Runs experiments on a real chip, and lists where it differs from the simulation.",
    .example = "is31sim verify --device /dev/i2c-1 --chip 3733@0x50 -o my-3733.trace",
    .options = &OPTIONS,
    .min_operands = 0,
    .max_operands = 0,
    .helper = "is31sim-hardware"};
