// Builds the firmware of tests/firmware/stm32/ for a series, and runs it.
#ifndef TESTS_FIRMWARE_STM32_FIRMWARE_H
#define TESTS_FIRMWARE_STM32_FIRMWARE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define SOURCES SOURCE_DIR "/tests/firmware/stm32/"
#define FPU "-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16"

typedef struct {
    const char *name, *model, *core, *i2c, *usb;
} series_t;

enum { F0, F1, F3, F4, L4 };
static const series_t SERIES[] = {
    [F0] = {"F0", "STM32F072", "-mcpu=cortex-m0", "i2c_v2.c", "usb_device.c"},
    [F1] = {"F1", "STM32F103", "-mcpu=cortex-m3", "i2c_v1.c", "usb_device.c"},
    [F3] = {"F3", "STM32F303", FPU, "i2c_v2.c", "usb_device.c"},
    [F4] = {"F4", "STM32F411", FPU, "i2c_v1.c", "usb_otg.c"},
    [L4] = {"L4", "STM32L432", FPU, "i2c_v2.c", "usb_device.c"}};

// Makes f.elf and f.bin. `program` is a source file, and any flags.
static inline void build_at(unsigned offset, size_t series, const char *program,
                            bool with_drivers) {
    const series_t *s = &SERIES[series];
    shell("here=$PWD && cd " SOURCES " && arm-none-eabi-gcc -mthumb %s -D%s -O1 "
          "-Wall -Wextra -Werror -ffreestanding -nostdlib -Wl,--defsym=OFFSET=%u "
          "-T link.ld -o $here/f.elf start.c %s %s %s && cd $here && "
          "arm-none-eabi-objcopy -O binary f.elf f.bin",
          s->core, s->name, offset, program, with_drivers ? s->i2c : "",
          strstr(program, "keyboard") != NULL ? s->usb : "");
}

static inline void build(size_t series, const char *program) {
    build_at(0, series, program, false);
}

static inline outcome_t run(size_t series, const char *options) {
    return shell("timeout 100 is31sim stm32 f.bin --mcu %s %s", SERIES[series].model, options);
}

static inline double halt_time(outcome_t outcome) {
    static const char WORDS[] = "halted with interrupts off after ";
    assert_contains(outcome.err, WORDS);
    return strtod(strstr(outcome.err, WORDS) + strlen(WORDS), NULL);
}

static inline void build_statement(size_t series, const char *statement) {
    char program[1024];
    snprintf(program, sizeof program, "one_statement.c '-DSTATEMENT=%s'", statement);
    build_at(0, series, program, strstr(statement, "i2c") != NULL);
}

static inline outcome_t run_statement(size_t series, const char *statement) {
    build_statement(series, statement);
    return run(series, "--chip 3733@0x50");
}

#endif
