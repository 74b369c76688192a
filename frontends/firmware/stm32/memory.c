#include "frontends/firmware/stm32/memory.h"

#include <stdlib.h>
#include <string.h>

enum { KIB = 1024, SECOND_RAM_BASE = 0x10000000, SYSTEM_BASE = 0x1FFF0000, SYSTEM_SIZE = 64 * KIB };

// ST's bootloader begins at one of these, by model. Each gets a stack and an entry point, so that
// a jump to the bootloader arrives there and can be named.
static const uint32_t BOOTLOADERS[] = {0x1FFF0000, 0x1FFFC400, 0x1FFFC800, 0x1FFFD800, 0x1FFFF000};

static void fill_system_memory(const region_t *system, const model_t *model) {
    for (size_t i = 0; i < sizeof BOOTLOADERS / sizeof BOOTLOADERS[0]; i++) {
        store_little_endian(region_at(system, BOOTLOADERS[i], 4), 4, RAM_BASE + KIB);
        store_little_endian(region_at(system, BOOTLOADERS[i] + 4, 4), 4, BOOTLOADERS[i] + 9);
    }
    store_little_endian(region_at(system, model->series->flash_size_address, 2), 2,
                        model->flash_kib);
}

bool memory_open(memory_t *memory, const model_t *model, const image_t *image) {
    *memory = (memory_t){
        {[REGION_RAM] = {RAM_BASE, (uint32_t)model->ram_kib * KIB, NULL},
         [REGION_FLASH] = {FLASH_BASE, (uint32_t)model->flash_kib * KIB, NULL},
         [REGION_SECOND_RAM] = {SECOND_RAM_BASE, (uint32_t)model->second_ram_kib * KIB, NULL},
         [REGION_SYSTEM] = {SYSTEM_BASE, SYSTEM_SIZE, NULL}}};
    for (region_t *region = memory->regions; region < memory->regions + REGION_COUNT; region++) {
        if (region->size > 0 && (region->bytes = calloc(region->size, 1)) == NULL) {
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
    }
}

const uint8_t *memory_to_read(const memory_t *memory, uint32_t address, uint32_t size) {
    const uint8_t *bytes = NULL;
    for (size_t i = 0; i < REGION_COUNT && bytes == NULL; i++) {
        bytes = region_at(&memory->regions[i], address, size);
    }
    return bytes;
}
