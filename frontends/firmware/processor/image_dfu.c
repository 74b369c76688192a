// The suffix of the USB DFU class, and ST's DfuSe container (UM0391).
#include <string.h>

#include "frontends/firmware/processor/image_formats.h"

// The suffix's fields, as distances from the end of the file.
enum { CRC_BEFORE = 4, LENGTH_BEFORE = 5, SIGNATURE_BEFORE = 8, SUFFIX_SIZE = 16 };

enum { TARGETS_AT = 10, PREFIX_SIZE = 11 };
enum { ELEMENTS_AT = 270, TARGET_SIZE = 274, ELEMENT_SIZE = 8 };

// CRC-32 without its last inversion.
static uint32_t dfu_crc(bytes_t bytes) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= bytes.at[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
        }
    }
    return crc;
}

// A file that has been through `dfu-suffix` twice has two.
bool strip_dfu_suffix(const loader_t *loader, bytes_t *file) {
    for (int count = 0; count < 2 && file->size >= SUFFIX_SIZE; count++) {
        const uint8_t *end = file->at + file->size;
        const size_t length = end[-LENGTH_BEFORE];
        if (memcmp(end - SIGNATURE_BEFORE, "UFD", 3) != 0 || length < SUFFIX_SIZE ||
            length > file->size) {
            break;
        }
        const size_t covered = file->size - CRC_BEFORE;
        if (dfu_crc((bytes_t){file->at, covered}) != u32_at(*file, covered)) {
            return loader_refuse(loader, "the checksum in its DFU suffix is wrong; the file is "
                                         "damaged, so download or build it again");
        }
        file->size -= length;
    }
    return true;
}

bool is_dfuse(bytes_t file) {
    return file.size >= PREFIX_SIZE && memcmp(file.at, "DfuSe\1", 6) == 0;
}

bool read_dfuse(loader_t *loader, bytes_t file) {
    static const char CUT[] = "it is cut short; download or build it again";
    uint64_t at = PREFIX_SIZE;
    for (unsigned target = 0; target < file.at[TARGETS_AT]; target++) {
        if (!bytes_hold(file, at, TARGET_SIZE)) {
            return loader_refuse(loader, CUT);
        }
        const uint32_t elements = u32_at(file, at + ELEMENTS_AT);
        at += TARGET_SIZE;
        for (uint32_t element = 0; element < elements; element++) {
            const uint32_t size = u32_at(file, at + 4);
            if (!bytes_hold(file, at, (uint64_t)ELEMENT_SIZE + size)) {
                return loader_refuse(loader, CUT);
            }
            loader_put(loader, u32_at(file, at), (bytes_t){file.at + at + ELEMENT_SIZE, size});
            at += (uint64_t)ELEMENT_SIZE + size;
        }
    }
    return true;
}
