// What an AVR ELF file puts into the chip. simavr's own loader trusts the file, and so is not used.
#ifndef FRONTENDS_FIRMWARE_AVR_FIRMWARE_H
#define FRONTENDS_FIRMWARE_AVR_FIRMWARE_H

#include <stddef.h>
#include <stdint.h>

#include "sim/problem.h"

enum { FLASH_SIZE = 32768, EEPROM_SIZE = 1024 }; // of both parts

typedef struct {
    char device[32]; // that it was built for, or empty
    uint32_t flash_start, flash_end;
    uint8_t flash[FLASH_SIZE], eeprom[EEPROM_SIZE];
} firmware_t;

bool firmware_read(firmware_t *firmware, const char *path, problem_t *problem);

#endif
