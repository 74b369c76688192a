// The types and functions that are shared by the readers of the firmware image formats.
#ifndef FRONTENDS_FIRMWARE_IMAGE_FORMATS_H
#define FRONTENDS_FIRMWARE_IMAGE_FORMATS_H

#include "frontends/firmware/image/image.h"

typedef struct {
    const uint8_t *at;
    size_t size;
} bytes_t;

// Returns whether the range of `count` bytes at `offset` lies entirely within `bytes`.
static inline bool bytes_contain(bytes_t bytes, uint64_t offset, uint64_t count) {
    return offset <= bytes.size && count <= bytes.size - offset;
}

// These read a little-endian value, and return 0 if it lies past the end of the bytes.
static inline uint32_t u16_at(bytes_t bytes, uint64_t offset) {
    return bytes_contain(bytes, offset, 2) ? bytes.at[offset] | (uint32_t)bytes.at[offset + 1] << 8
                                           : 0;
}

static inline uint32_t u32_at(bytes_t bytes, uint64_t offset) {
    return bytes_contain(bytes, offset, 4) ? u16_at(bytes, offset) | u16_at(bytes, offset + 2) << 16
                                           : 0;
}

// The state of loading one file. The file is read three times: to find its lowest flash address, to
// find its highest, and to copy its bytes into the image.
typedef struct {
    image_t *image;
    const char *path;
    problem_t *problem;
    enum { FIND_START, FIND_END, FILL } pass;
    uint64_t start, end;
} image_loader_t;

// The number of bytes at the start of a file that are enough to recognise its format. UF2 needs the
// most, because other data may come before its first block.
enum { HEAD_SIZE = 1 << 16 };

// loader.c: loader_put adds some bytes at an address, and loader_run calls a reader once for
// each of three passes over the file, which find the lowest address, find the highest, and copy the
// bytes. loader_refuse sets the error message to "PATH: CAUSE", and returns false.
void loader_put(image_loader_t *loader, uint32_t address, bytes_t bytes);
bool loader_run(image_loader_t *loader, bool (*read)(image_loader_t *loader, bytes_t file),
                bytes_t file);
bool loader_refuse(const image_loader_t *loader, const char *cause);

// Each format has a function that recognises it, and a reader. A reader passes the file's bytes to
// `loader_put`, and sets the image's `kind` if the file names its processor.
bool is_intel_hex(bytes_t file);
bool read_intel_hex(image_loader_t *loader, bytes_t file);
bool is_elf(bytes_t file);
bool read_elf(image_loader_t *loader, bytes_t file);
bool is_uf2(bytes_t file);
bool read_uf2(image_loader_t *loader, bytes_t file);
bool is_dfuse(bytes_t file);
bool read_dfuse(image_loader_t *loader, bytes_t file);

// Removes any DFU suffix from the file. If the file contains several images, only the first one
// that can be run is kept. Returns false if a checksum is wrong.
bool strip_dfu_suffix(const image_loader_t *loader, bytes_t *file);

// processor.c: what can be deduced from an image's machine code.
typedef struct {
    processor_kind_t kind;
    const char *built_for;
    uint32_t start; // the address that the code was linked for
} recognition_t;

// Works out which processor some code is for. `code` may be just the beginning of an image.
recognition_t recognise_code(bytes_t code);

#endif
