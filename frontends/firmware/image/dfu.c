// Reads the two DFU formats: the suffix that the USB DFU class adds to the end of an image, and
// ST's DfuSe container, which is specified in ST's document UM0391.
#include <stdio.h>
#include <string.h>

#include "frontends/firmware/image/formats.h"

// The positions of the suffix's fields, counted backwards from the end of the file.
enum { CRC_BEFORE = 4, LENGTH_BEFORE = 5, SIGNATURE_BEFORE = 8, SUFFIX_SIZE = 16 };

enum { TARGETS_AT = 10, PREFIX_SIZE = 11 };
enum { ELEMENTS_AT = 270, TARGET_SIZE = 274, ELEMENT_SIZE = 8 };

// Updates a CRC-32, whose initial value must be UINT32_MAX. DFU omits the usual final inversion.
static uint32_t add_to_crc(uint32_t crc, const uint8_t *bytes, const uint8_t *end) {
    for (; bytes < end; bytes++) {
        crc ^= *bytes;
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
        }
    }
    return crc;
}

// Returns the length of the DFU suffix at the end of the bytes, or 0 if there is none. The checksum
// is not checked.
static size_t suffix_length(bytes_t bytes) {
    if (bytes.size < SUFFIX_SIZE) {
        return 0;
    }
    const uint8_t *end = bytes.at + bytes.size;
    const size_t length = end[-LENGTH_BEFORE];
    const bool is_suffix = memcmp(end - SIGNATURE_BEFORE, "UFD", 3) == 0 && length >= SUFFIX_SIZE &&
                           length <= bytes.size;
    return is_suffix ? length : 0;
}

static bool has_right_checksum(bytes_t bytes) {
    const size_t covered = bytes.size - CRC_BEFORE;
    return add_to_crc(UINT32_MAX, bytes.at, bytes.at + covered) == u32_at(bytes, covered);
}

// Returns the size of the first image in a file that may contain several. The image ends with the
// first DFU suffix whose checksum is right, or with a second valid suffix that directly follows
// that one. Returns 0 if there is no valid suffix.
static size_t first_image_size(bytes_t file) {
    uint32_t crc = UINT32_MAX;
    size_t summed = 0;
    for (size_t end = SUFFIX_SIZE; end <= file.size; end++) {
        if (suffix_length((bytes_t){file.at, end}) > 0) {
            crc = add_to_crc(crc, file.at + summed, file.at + end - CRC_BEFORE);
            summed = end - CRC_BEFORE;
            if (crc == u32_at(file, summed)) {
                const bytes_t longer = {file.at, end + SUFFIX_SIZE};
                return longer.size <= file.size && suffix_length(longer) == SUFFIX_SIZE &&
                               has_right_checksum(longer)
                           ? longer.size
                           : end;
            }
        }
    }
    return 0;
}

static bool refuse_checksum(const image_loader_t *loader) {
    return loader_refuse(loader, "the checksum in the file's DFU suffix is wrong; the file is "
                                 "damaged, so download or build it again");
}

// Chooses one image from a file in which several are concatenated, each with its own DFU suffix.
// ZSA's downloads are like this, with an image for each revision of a keyboard. The first image is
// chosen, unless it is for a processor that is not simulated and a later image is for an STM32.
static bool choose_among_images(const image_loader_t *loader, bytes_t *file) {
    bytes_t rest = *file;
    unsigned count = 0;
    unsigned chosen = 0;
    for (size_t size; (size = first_image_size(rest)) > 0; count++) {
        const bytes_t image = {rest.at, size};
        if (count == 0 || (recognise_code(*file).kind == PROCESSOR_OTHER &&
                           recognise_code(image).kind == PROCESSOR_STM32)) {
            *file = image;
            chosen = count;
        }
        rest = (bytes_t){rest.at + size, rest.size - size};
    }
    snprintf(loader->image->remark, sizeof loader->image->remark,
             "the file contains %u images, each with its own DFU suffix; running image %u", count,
             chosen + 1);
    return rest.size == 0 || refuse_checksum(loader);
}

// Up to two suffixes are removed, because `dfu-suffix` may have been run on the file twice.
bool strip_dfu_suffix(const image_loader_t *loader, bytes_t *file) {
    if (suffix_length(*file) > 0 && !has_right_checksum(*file) &&
        !choose_among_images(loader, file)) {
        return false;
    }
    for (int count = 0; count < 2 && suffix_length(*file) > 0; count++) {
        if (!has_right_checksum(*file)) {
            return refuse_checksum(loader);
        }
        file->size -= suffix_length(*file);
    }
    return true;
}

bool is_dfuse(bytes_t file) {
    return file.size >= PREFIX_SIZE && memcmp(file.at, "DfuSe\1", 6) == 0;
}

bool read_dfuse(image_loader_t *loader, bytes_t file) {
    static const char CUT[] = "the DfuSe file is cut short; download or build it again";
    uint64_t at = PREFIX_SIZE;
    for (unsigned target = 0; target < file.at[TARGETS_AT]; target++) {
        if (!bytes_contain(file, at, TARGET_SIZE)) {
            return loader_refuse(loader, CUT);
        }
        const uint32_t elements = u32_at(file, at + ELEMENTS_AT);
        at += TARGET_SIZE;
        for (uint32_t element = 0; element < elements; element++) {
            const uint32_t size = u32_at(file, at + 4);
            if (!bytes_contain(file, at, (uint64_t)ELEMENT_SIZE + size)) {
                return loader_refuse(loader, CUT);
            }
            loader_put(loader, u32_at(file, at), (bytes_t){file.at + at + ELEMENT_SIZE, size});
            at += (uint64_t)ELEMENT_SIZE + size;
        }
    }
    return true;
}
