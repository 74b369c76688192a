#include "frontends/firmware/commands/processor.h"

#include "frontends/common/time_options.h"

static const option_t PROCESSOR[] = {
    GROUP_FIELD(processor_options_t, board, BOARD_AND_TICK_OPTIONS),
    GROUP_FIELD(processor_options_t, harness, HARNESS_OPTIONS),
    {"--mcu", "NAME",
     "the processor, such as atmega32u4 or stm32f303; default: detected from the firmware",
     TEXT_FIELD(processor_options_t, mcu.name)},
    {"--freq", "HZ", "the frequency of the processor's crystal or clock input, such as 8M",
     PARSED_FIELD(processor_options_t, mcu.hz, option_set_frequency)},
    {"--sdb", "PIN", "the processor pin that drives SDB, such as PD4; default: the board's, if any",
     TEXT_FIELD(processor_options_t, mcu.sdb_pin)},
    {"--intb", "PIN", "the processor pin that INTB is wired to, such as PD2",
     TEXT_FIELD(processor_options_t, mcu.intb_pin)},
    GROUP_FIELD(processor_options_t, presses, PRESS_OPTION),
};
const option_group_t PROCESSOR_OPTIONS = {OPTION_TABLE(processor_options_t, PROCESSOR)};

const command_t avr_command = {
    .name = "avr",
    .operands = "FIRMWARE",
    .summary = "Runs AVR firmware (.hex, .elf or .bin), with simulated chips on its I2C bus.",
    .example = "is31sim avr sketch.elf --chip is31fl3731@0x74 --at 2s --strict",
    .options = &PROCESSOR_OPTIONS,
    .min_operands = 1,
    .max_operands = 1,
    .helper = "is31sim-avr"};

const command_t stm32_command = {
    .name = "stm32",
    .operands = "FIRMWARE",
    .summary = "Runs STM32 firmware (.bin, .hex or .elf), with simulated chips on its I2C bus.",
    .example = "is31sim stm32 firmware.bin --board keyboards/dztech/dz65rgb/v1 --press 1,1@3s",
    .options = &PROCESSOR_OPTIONS,
    .min_operands = 1,
    .max_operands = 1,
    .helper = "is31sim-stm32"};
