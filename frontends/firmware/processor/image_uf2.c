// UF2: blocks of 512 bytes, each with its address and the processor's family.
#include "frontends/firmware/processor/image_formats.h"

enum { FLAGS_AT = 8, ADDRESS_AT = 12, SIZE_AT = 16, NUMBER_AT = 20, COUNT_AT = 24, FAMILY_AT = 28 };
enum { DATA_AT = 32, END_MAGIC_AT = 508, BLOCK_SIZE = 512 };
enum { NOT_MAIN_FLASH = 0x0001, HAS_FAMILY = 0x2000 };

// Families whose code alone would not tell, or would pass for an STM32's.
static const struct {
    uint32_t id;
    const char *built_for;
} OTHER_FAMILIES[] = {
    {0xE48BFF56, "an RP2040"}, {0xE48BFF57, "an RP2350"}, {0xE48BFF59, "an RP2350"},
    {0xE48BFF5A, "an RP2350"}, {0xADA52840, "an nRF52"},  {0x621E937A, "an nRF52"},
    {0x1B57745F, "an nRF52"},  {0x68ED2B88, "a SAMD21"},  {0x55114460, "a SAMD51"},
    {0xBFDD4EEE, "an ESP32"},  {0xC47E5767, "an ESP32"}};

static bool is_block(bytes_t file, size_t at) {
    return u32_at(file, at) == 0x0A324655 && u32_at(file, at + 4) == 0x9E5D5157;
}

bool is_uf2(bytes_t file) {
    return is_block(file, 0);
}

static void note_family(image_t *image, uint32_t id) {
    for (size_t i = 0; i < sizeof OTHER_FAMILIES / sizeof OTHER_FAMILIES[0]; i++) {
        if (OTHER_FAMILIES[i].id == id) {
            image->kind = PROCESSOR_OTHER;
            image->built_for = OTHER_FAMILIES[i].built_for;
        }
    }
}

bool read_uf2(loader_t *loader, bytes_t file) {
    bool more_to_come = false;
    for (size_t at = 0; at < file.size; at += BLOCK_SIZE) {
        const uint32_t size = u32_at(file, at + SIZE_AT);
        const uint32_t flags = u32_at(file, at + FLAGS_AT);
        if (!is_block(file, at) || u32_at(file, at + END_MAGIC_AT) != 0x0AB16F30 ||
            size > END_MAGIC_AT - DATA_AT) {
            return problem_set(loader->problem,
                               "%s: its UF2 block at byte %zu is damaged or cut short; download or "
                               "build it again",
                               loader->path, at);
        }
        if (flags & HAS_FAMILY) {
            note_family(loader->image, u32_at(file, at + FAMILY_AT));
        }
        if (!(flags & NOT_MAIN_FLASH)) {
            loader_put(loader, u32_at(file, at + ADDRESS_AT),
                       (bytes_t){file.at + at + DATA_AT, size});
        }
        more_to_come = u32_at(file, at + COUNT_AT) > u32_at(file, at + NUMBER_AT) + 1ULL;
    }
    return !more_to_come || loader_refuse(loader, "it is cut short; download or build it again");
}
