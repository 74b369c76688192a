#include "frontends/firmware/image/image.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "base/system/files.h"
#include "base/whole_file.h"
#include "frontends/firmware/image/formats.h"

enum { MAX_FILE_SIZE = 64 << 20, SNIFFED_SIZE = 1024 };

typedef struct {
    bool (*matches)(bytes_t file);
    bool (*read)(image_loader_t *loader, bytes_t file);
} image_format_t;

static const image_format_t FORMATS[] = {
    {is_elf, read_elf}, {is_uf2, read_uf2}, {is_dfuse, read_dfuse}, {is_intel_hex, read_intel_hex}};

// Returns the file's format, or null if no format matches, in which case the file is treated as a
// raw binary.
static const image_format_t *format_of(bytes_t file) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i].matches(file)) {
            return &FORMATS[i];
        }
    }
    return NULL;
}

// Converts a UTF-16 file to single bytes in place, and leaves any other file unchanged. Some
// Windows tools save text as UTF-16. Intel HEX is ASCII, so one byte of each pair is zero and can
// be dropped.
static bytes_t without_utf16(uint8_t *content, size_t size) {
    const uint32_t mark = u16_at((bytes_t){content, size}, 0);
    if (mark != 0xFEFF && mark != 0xFFFE) {
        return (bytes_t){content, size};
    }
    size_t count = 0;
    for (size_t at = 2; at + 1 < size; at += 2) {
        content[count++] = content[at] | content[at + 1];
    }
    return (bytes_t){content, count};
}

static bool is_text(bytes_t file) {
    for (size_t i = 0; i < file.size && i < SNIFFED_SIZE; i++) {
        if (file.at[i] < '\t') {
            return false;
        }
    }
    return true;
}

static const char *why_unrecognised(bytes_t file) {
    if (file.size == 0) {
        return "the file is empty; use the .hex, .bin or .elf file that you would flash";
    }
    if (is_text(file)) {
        return "the file is text, but not Intel HEX; use the .hex, .bin or .elf file that you "
               "would flash, not a source file or a web page";
    }
    return "the file is not Intel HEX or ELF, and does not begin with the vector table of an AVR "
           "or an STM32; use the .hex, .bin or .elf file that you would flash";
}

static bool read_raw(image_loader_t *loader, bytes_t file) {
    const recognition_t code = recognise_code(file);
    if (code.kind == PROCESSOR_UNKNOWN) {
        return loader_refuse(loader, why_unrecognised(file));
    }
    loader_put(loader, code.start, file);
    return true;
}

static bool parse(image_loader_t *loader, bytes_t file) {
    if (!strip_dfu_suffix(loader, &file)) {
        return false;
    }
    const image_format_t *format = format_of(file);
    if (!loader_run(loader, format != NULL ? format->read : read_raw, file)) {
        return false;
    }
    image_t *image = loader->image;
    if (image->kind == PROCESSOR_UNKNOWN) {
        const recognition_t code = recognise_code((bytes_t){image->flash, image->size});
        image->kind = code.kind;
        image->built_for = code.built_for;
    }
    return true;
}

bool image_read(image_t *image, const char *path, problem_t *problem) {
    *image = (image_t){0};
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return problem_set(problem, "%s: cannot be opened: %s", path, strerror(errno));
    }
    image_loader_t loader = {.image = image, .path = path, .problem = problem};
    size_t size = 0;
    uint8_t *content = (uint8_t *)read_whole_file(file, MAX_FILE_SIZE, &size);
    const bool loaded =
        content == NULL ? problem_set(problem, "%s: cannot be read: %s", path, strerror(errno))
        : size > MAX_FILE_SIZE
            ? loader_refuse(
                  &loader,
                  "the file is larger than 64 MiB, which is too large for a firmware image")
            : parse(&loader, without_utf16(content, size));
    free(content);
    fclose(file);
    return loaded;
}

void image_free(image_t *image) {
    free(image->flash);
    image->flash = NULL;
}

bool image_require(const image_t *image, processor_kind_t kind, const char *path,
                   problem_t *problem) {
    if (image->kind == PROCESSOR_UNKNOWN) {
        return problem_set(problem,
                           "%s: the image does not begin with the vector table of an AVR or an "
                           "STM32, which are the only processors that are simulated",
                           path);
    }
    if (image->kind == PROCESSOR_OTHER) {
        return problem_set(
            problem,
            "%s: the image is for %s, which is not simulated; only AVR and STM32 firmware can be "
            "run. You can capture the real board's I2C bus and replay that instead",
            path, image->built_for);
    }
    return image->kind == kind ||
           problem_set(problem, "%s: the image is for %s, so run it with `is31sim %s`", path,
                       image->built_for, image->kind == PROCESSOR_AVR ? "avr" : "stm32");
}

bool is_image_file(const char *path) {
    FILE *file = is_plain_file(path) ? fopen(path, "rb") : NULL;
    if (file == NULL) {
        return false;
    }
    uint8_t head[2 * HEAD_SIZE]; // twice HEAD_SIZE, because converting from UTF-16 halves it
    const bytes_t bytes = without_utf16(head, fread(head, 1, sizeof head, file));
    fclose(file);
    return format_of(bytes) != NULL || recognise_code(bytes).kind != PROCESSOR_UNKNOWN;
}
