// Reads a firmware image in any of the forms in which it would be flashed: Intel HEX, raw binary,
// ELF, DfuSe or UF2, with or without a DFU suffix. The format and the kind of processor are
// detected from the file's content.
#ifndef FRONTENDS_FIRMWARE_IMAGE_IMAGE_H
#define FRONTENDS_FIRMWARE_IMAGE_IMAGE_H

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"

typedef enum {
    PROCESSOR_UNKNOWN, // the image's content does not show its processor
    PROCESSOR_AVR,
    PROCESSOR_STM32,
    PROCESSOR_OTHER // a processor that is not simulated
} processor_kind_t;

enum { IMAGE_EEPROM_SIZE = 4096 };

typedef struct {
    processor_kind_t kind;
    const char *built_for; // the processor's name for messages, such as "an RP2040"
    char device[32];       // the device that an AVR ELF file names, such as "atmega32u4", or empty
    // If the file contains several images, this is a message that says which one was chosen.
    // Otherwise it is empty.
    char remark[128];

    // The contents of the flash, with any gaps filled with FFh. `size` is never 0. A raw binary
    // does not record its load address, so for a Cortex-M, `start` is deduced from the vector
    // table.
    uint32_t start, size;
    uint8_t *flash;

    // The contents of an AVR's EEPROM. The bytes from `eeprom_size` onwards are FFh.
    uint32_t eeprom_size;
    uint8_t eeprom[IMAGE_EEPROM_SIZE];
} image_t;

// Reads an image. On success, the caller frees it with image_free. On failure, the problem's
// message begins with the path.
bool image_read(image_t *image, const char *path, problem_t *problem);
void image_free(image_t *image);

// Checks that the image is for the given kind of processor. If not, the problem says which
// processor the image is for, and what the user can do.
bool image_require(const image_t *image, processor_kind_t kind, const char *path,
                   problem_t *problem);

// Returns whether a path names a regular file that begins like a firmware image. Only the start is
// examined, so the file may still be damaged further on.
bool is_image_file(const char *path);

#endif
