// Reads UF2 files (see github.com/microsoft/uf2). A UF2 file consists of 512-byte blocks, each of
// which has an address, a block number and the id of a processor family.
//
// This reader behaves as a UF2 bootloader does. It accepts the blocks of one family in any order,
// allows them to be repeated, and skips everything else. The image is complete when every block
// number has been seen.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/arrays.h"
#include "frontends/firmware/image/formats.h"

enum { FLAGS_AT = 8, ADDRESS_AT = 12, SIZE_AT = 16, NUMBER_AT = 20, COUNT_AT = 24, FAMILY_AT = 28 };
enum { DATA_AT = 32, END_MAGIC_AT = 508, BLOCK_SIZE = 512 };
enum { NOT_MAIN_FLASH = 0x0001, FILE_CONTAINER = 0x1000, HAS_FAMILY = 0x2000 };
enum { NO_FAMILY = 0, STM32_FLASH_TOP_BYTE = 0x08 };

// The ids of processor families that are not simulated. Their code alone would either not be
// recognised, or be mistaken for an STM32's.
static const struct {
    uint32_t id;
    const char *built_for;
} OTHER_FAMILIES[] = {
    {0xE48BFF56, "an RP2040"}, {0xE48BFF57, "an RP2350"}, {0xE48BFF59, "an RP2350"},
    {0xE48BFF5A, "an RP2350"}, {0xADA52840, "an nRF52"},  {0x621E937A, "an nRF52"},
    {0x1B57745F, "an nRF52"},  {0x68ED2B88, "a SAMD21"},  {0x55114460, "a SAMD51"},
    {0xBFDD4EEE, "an ESP32"},  {0xC47E5767, "an ESP32"}};

// Returns the name of a family in OTHER_FAMILIES, or null if the id is not in that table.
static const char *name_other_family(uint32_t id) {
    for (size_t i = 0; i < COUNT_OF(OTHER_FAMILIES); i++) {
        if (OTHER_FAMILIES[i].id == id) {
            return OTHER_FAMILIES[i].built_for;
        }
    }
    return NULL;
}

// ---- Functions about one block, which starts at offset `at` in the file.

static bool begins_block(bytes_t file, size_t at) {
    return u32_at(file, at) == 0x0A324655 && u32_at(file, at + 4) == 0x9E5D5157;
}

static bool is_whole_block(bytes_t file, size_t at) {
    return begins_block(file, at) && u32_at(file, at + END_MAGIC_AT) == 0x0AB16F30 &&
           u32_at(file, at + SIZE_AT) <= END_MAGIC_AT - DATA_AT;
}

static bool is_for_flash(bytes_t file, size_t at) {
    return is_whole_block(file, at) &&
           !(u32_at(file, at + FLAGS_AT) & (NOT_MAIN_FLASH | FILE_CONTAINER));
}

static uint32_t family_of(bytes_t file, size_t at) {
    return u32_at(file, at + FLAGS_AT) & HAS_FAMILY ? u32_at(file, at + FAMILY_AT) : NO_FAMILY;
}

// Returns whether a block is intact and belongs to a family. A block with no family id belongs to
// every family.
static bool is_of_family(bytes_t file, size_t at, uint32_t family) {
    return is_whole_block(file, at) &&
           (family_of(file, at) == family || family_of(file, at) == NO_FAMILY);
}

// ---- Functions about the whole file.

// A raw binary may contain UF2 blocks as data, for example in a bootloader. So if the first block
// is not at the start, the file counts as UF2 only if it does not begin with a vector table.
bool is_uf2(bytes_t file) {
    for (size_t at = 0; at < file.size && at < HEAD_SIZE; at += BLOCK_SIZE) {
        if (begins_block(file, at)) {
            return at == 0 || recognise_code(file).kind == PROCESSOR_UNKNOWN;
        }
    }
    return false;
}

// Chooses the family to load, because files for several families may have been concatenated. It
// prefers the first family that has a block for an STM32's flash, and otherwise uses the first
// family in the file.
static uint32_t choose_family(bytes_t file) {
    uint32_t first = NO_FAMILY;
    for (size_t at = 0; at < file.size; at += BLOCK_SIZE) {
        const uint32_t family = is_for_flash(file, at) ? family_of(file, at) : NO_FAMILY;
        if (family != NO_FAMILY && name_other_family(family) == NULL &&
            u32_at(file, at + ADDRESS_AT) >> 24 == STM32_FLASH_TOP_BYTE) {
            return family;
        }
        first = first == NO_FAMILY ? family : first;
    }
    return first;
}

// A block's number, and the total number of blocks that its header states.
typedef struct {
    uint32_t count, number;
    bool is_for_flash;
} uf2_numbering_t;

static int compare_places(const void *first, const void *second) {
    const uf2_numbering_t *a = first;
    const uf2_numbering_t *b = second;
    return a->count != b->count ? (a->count > b->count) - (a->count < b->count)
                                : (a->number > b->number) - (a->number < b->number);
}

// Looks for a missing block in the sorted list. If there is one, this stores the first in `gap`,
// and returns true.
//
// Concatenated files, such as a bootloader and a program, each number their own blocks. So the
// blocks are grouped by their stated total, and each group must have all of its numbers, unless
// none of its blocks is for the flash.
static bool find_gap(const uf2_numbering_t *places, size_t length, uf2_numbering_t *gap) {
    for (size_t i = 0; i < length;) {
        *gap = (uf2_numbering_t){.count = places[i].count};
        for (; i < length && places[i].count == gap->count; i++) {
            gap->number += places[i].number == gap->number;
            gap->is_for_flash = gap->is_for_flash || places[i].is_for_flash;
        }
        if (gap->is_for_flash && gap->number < gap->count) {
            return true;
        }
    }
    return false;
}

static bool refuse_gap(const image_loader_t *loader, bytes_t file, uf2_numbering_t gap) {
    for (size_t at = 0; at < file.size; at += BLOCK_SIZE) {
        if (begins_block(file, at) && !is_whole_block(file, at)) {
            return problem_set(loader->problem,
                               "%s: the UF2 block at byte %zu is damaged or cut short; download or "
                               "build the file again",
                               loader->path, at);
        }
    }
    return problem_set(
        loader->problem,
        "%s: UF2 block number %" PRIu32 " is missing (the file should have %" PRIu32
        ", numbered from 0); the file is damaged or cut short, so download or build it again",
        loader->path, gap.number, gap.count);
}

static bool check_numbers(const image_loader_t *loader, bytes_t file, uint32_t family) {
    uf2_numbering_t *places = malloc((file.size / BLOCK_SIZE + 1) * sizeof *places);
    if (places == NULL) {
        return loader_refuse(loader, "there is not enough memory to load the image");
    }
    size_t length = 0;
    for (size_t at = 0; at < file.size; at += BLOCK_SIZE) {
        if (is_of_family(file, at, family)) {
            places[length++] = (uf2_numbering_t){
                u32_at(file, at + COUNT_AT), u32_at(file, at + NUMBER_AT), is_for_flash(file, at)};
        }
    }
    qsort(places, length, sizeof *places, compare_places);
    uf2_numbering_t gap = {0};
    const bool has_gap = length == 0 || find_gap(places, length, &gap);
    free(places);
    return !has_gap || refuse_gap(loader, file, gap);
}

bool read_uf2(image_loader_t *loader, bytes_t file) {
    const uint32_t family = choose_family(file);
    image_t *image = loader->image;
    if (name_other_family(family) != NULL) {
        image->kind = PROCESSOR_OTHER;
        image->built_for = name_other_family(family);
    } else if (loader->pass == FIND_START && !check_numbers(loader, file, family)) {
        return false;
    }
    bool has_other_families = false;
    for (size_t at = 0; at < file.size; at += BLOCK_SIZE) {
        if (is_for_flash(file, at) && is_of_family(file, at, family)) {
            loader_put(loader, u32_at(file, at + ADDRESS_AT),
                       (bytes_t){file.at + at + DATA_AT, u32_at(file, at + SIZE_AT)});
        } else {
            has_other_families = has_other_families || is_for_flash(file, at);
        }
    }
    if (has_other_families) {
        snprintf(image->remark, sizeof image->remark,
                 "the file contains firmware for several processor families; running the firmware "
                 "for family %08" PRIX32 "h",
                 family);
    }
    return true;
}
