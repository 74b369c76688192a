// Helpers for the STM32 tests. They cross-compile the firmware in programs/ for a
// chosen series, and run it with `is31sim stm32`.
#ifndef TESTS_FRONTENDS_FIRMWARE_STM32_FIRMWARE_H
#define TESTS_FRONTENDS_FIRMWARE_STM32_FIRMWARE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define SCRIPTS SUITE_DIR "/scripts/"

// Much of the test firmware never uses the I2C bus, so its run ends with this exit status.
enum { NO_TRAFFIC = 2 };

typedef struct {
    const char *name, *model, *i2c, *usb;
} test_series_t;

enum { F0, F1, F3, F4, L4 };
static const test_series_t SERIES[] = {[F0] = {"F0", "STM32F072", "i2c_v2.c", "usb_device.c"},
                                       [F1] = {"F1", "STM32F103", "i2c_v1.c", "usb_device.c"},
                                       [F3] = {"F3", "STM32F303", "i2c_v2.c", "usb_device.c"},
                                       [F4] = {"F4", "STM32F411", "i2c_v1.c", "usb_otg.c"},
                                       [L4] = {"L4", "STM32L432", "i2c_v2.c", "usb_device.c"}};

// Builds f.elf and f.bin, to run from `offset` in the flash. `program` lists the source files and
// any compiler flags. `with_drivers` adds the series' I2C driver.
static inline void build_at(unsigned offset, size_t series, const char *program,
                            bool with_drivers) {
    const test_series_t *s = &SERIES[series];
    shell("bash " SCRIPTS "build.sh %s %u %s %s %s", s->name, offset, program,
          with_drivers ? s->i2c : "", strstr(program, "keyboard") != NULL ? s->usb : "");
}

static inline void build(size_t series, const char *program) {
    build_at(0, series, program, false);
}

// Runs f.bin, and checks that it exits with `status`.
static inline outcome_t run(int status, size_t series, const char *options) {
    return shell_exits(status, "timeout 100 is31sim stm32 f.bin --mcu %s %s", SERIES[series].model,
                       options);
}

static inline double halt_time(outcome_t outcome) {
    static const char WORDS[] = "halted with interrupts off after ";
    assert_contains(outcome.err, WORDS);
    return strtod(strstr(outcome.err, WORDS) + strlen(WORDS), NULL);
}

// Builds firmware that runs the C code in `statement`, with the I2C and DMA drivers if it uses
// them.
static inline void build_statement(size_t series, const char *statement) {
    char definition[1024];
    snprintf(definition, sizeof definition, "#define STATEMENT %s\n", statement);
    write_file("statement.h", definition);
    char program[64];
    snprintf(program, sizeof program, "one_statement.c -include \"$PWD/statement.h\" %s",
             strstr(statement, "dma_") != NULL ? "dma.c" : "");
    build_at(0, series, program, strstr(statement, "i2c") != NULL);
}

static inline outcome_t run_statement(int status, size_t series, const char *statement) {
    build_statement(series, statement);
    return run(status, series, "--chip 3733@0x50");
}

#endif
