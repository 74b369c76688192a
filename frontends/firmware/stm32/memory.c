#include "frontends/firmware/stm32/memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"

enum { KIB = 1024, SECOND_RAM_BASE = 0x10000000, SYSTEM_BASE = 0x1FFF0000, SYSTEM_SIZE = 64 * KIB };

// The addresses at which ST's bootloader starts on the various models. We put a stack pointer and
// an entry point at each, so that a jump to the bootloader lands in system memory and can be
// reported.
static const uint32_t BOOTLOADERS[] = {0x1FFF0000, 0x1FFFC400, 0x1FFFC800, 0x1FFFD800, 0x1FFFF000};

static void fill_system_memory(const region_t *system, const model_t *model) {
    for (size_t i = 0; i < COUNT_OF(BOOTLOADERS); i++) {
        store_little_endian(region_at(system, BOOTLOADERS[i], 4), 4, RAM_BASE + KIB);
        store_little_endian(region_at(system, BOOTLOADERS[i] + 4, 4), 4, BOOTLOADERS[i] + 9);
    }
    store_little_endian(region_at(system, model->series->flash_size_address, 2), 2,
                        model->flash_kib);
}

bool memory_open(memory_t *memory, const model_t *model, const image_t *image) {
    *memory =
        (memory_t){{[REGION_RAM] = {.base = RAM_BASE, .size = (uint32_t)model->ram_kib * KIB},
                    [REGION_FLASH] = {.base = FLASH_BASE, .size = (uint32_t)model->flash_kib * KIB},
                    [REGION_SECOND_RAM] = {.base = SECOND_RAM_BASE,
                                           .size = (uint32_t)model->second_ram_kib * KIB},
                    [REGION_SYSTEM] = {.base = SYSTEM_BASE, .size = SYSTEM_SIZE}}};
    for (region_t *region = memory->regions; region < memory->regions + REGION_COUNT; region++) {
        if (region->size == 0) {
            continue;
        }
        region->bytes = calloc(region->size, 1);
        region->is_code = calloc(region->size / 2, sizeof(bool));
        if (region->bytes == NULL || region->is_code == NULL) {
            return false;
        }
    }
    const region_t *flash = &memory->regions[REGION_FLASH];
    memset(flash->bytes, ERASED, flash->size);
    memcpy(region_at(flash, image->start, image->size), image->flash, image->size);
    fill_system_memory(&memory->regions[REGION_SYSTEM], model);
    return true;
}

void memory_close(memory_t *memory) {
    for (size_t i = 0; i < REGION_COUNT; i++) {
        free(memory->regions[i].bytes);
        free(memory->regions[i].is_code);
    }
}

static region_t *region_of(memory_t *memory, uint32_t address, uint32_t size) {
    for (region_t *region = memory->regions; region < memory->regions + REGION_COUNT; region++) {
        if (region_at(region, address, size) != NULL) {
            return region;
        }
    }
    return NULL;
}

void memory_note_code(memory_t *memory, uint32_t address, uint32_t size) {
    region_t *region = region_of(memory, address, size);
    if (region != NULL) {
        region->has_code = true;
        memset(&region->is_code[(address - region->base) / 2], true, size / 2);
    }
}

bool memory_note_change(memory_t *memory, uint32_t address, uint32_t size) {
    region_t *region = region_of(memory, address, size);
    if (region == NULL) {
        return false;
    }
    const uint32_t offset = address - region->base;
    for (uint32_t halfword = offset / 2; 2 * halfword < offset + size; halfword++) {
        region->has_changed_code = region->has_changed_code || region->is_code[halfword];
    }
    return region->has_changed_code;
}

void region_forget_code(region_t *region) {
    memset(region->is_code, false, region->size / 2);
    region->has_code = false;
    region->has_changed_code = false;
}

const uint8_t *memory_to_read(const memory_t *memory, uint32_t address, uint32_t size) {
    const uint8_t *bytes = NULL;
    for (size_t i = 0; i < REGION_COUNT && bytes == NULL; i++) {
        bytes = region_at(&memory->regions[i], address, size);
    }
    return bytes;
}
