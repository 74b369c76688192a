// Assembles the pieces that a format's reader finds into one contiguous block of flash.
#include <stdlib.h>
#include <string.h>

#include "frontends/firmware/image/formats.h"

// The flash starts at the lowest address in the file. Data that is FLASH_SPAN or more above that
// address belongs to another memory, such as an AVR's fuses or an STM32's option bytes.
enum { FLASH_SPAN = 0x800000, AVR_EEPROM_BASE = 0x810000 };

static void put_eeprom(image_t *image, uint32_t offset, bytes_t bytes) {
    const size_t room = IMAGE_EEPROM_SIZE - offset;
    const size_t count = bytes.size < room ? bytes.size : room;
    memcpy(image->eeprom + offset, bytes.at, count);
    if (offset + bytes.size > image->eeprom_size) {
        image->eeprom_size = (uint32_t)(offset + count);
    }
}

void loader_put(image_loader_t *loader, uint32_t address, bytes_t bytes) {
    if (bytes.size == 0) {
        return;
    }
    const uint64_t end = (uint64_t)address + bytes.size;
    if (loader->pass == FIND_START) {
        loader->start = address < loader->start ? address : loader->start;
    } else if (address - loader->start >= FLASH_SPAN) {
        if (address >= AVR_EEPROM_BASE && address < AVR_EEPROM_BASE + IMAGE_EEPROM_SIZE) {
            put_eeprom(loader->image, address - AVR_EEPROM_BASE, bytes);
        }
    } else if (loader->pass == FIND_END) {
        loader->end = end > loader->end ? end : loader->end;
    } else {
        memcpy(loader->image->flash + (address - loader->start), bytes.at, bytes.size);
    }
}

bool loader_refuse(const image_loader_t *loader, const char *cause) {
    return problem_set(loader->problem, "%s: %s", loader->path, cause);
}

bool loader_run(image_loader_t *loader, bool (*read)(image_loader_t *loader, bytes_t file),
                bytes_t file) {
    loader->pass = FIND_START;
    loader->start = UINT64_MAX;
    if (!read(loader, file)) {
        return false;
    }
    loader->pass = FIND_END;
    read(loader, file);
    if (loader->end == 0) {
        return loader_refuse(
            loader, "the file contains no program; use the file that you would flash to the board");
    }
    if (loader->end > UINT32_MAX) {
        return loader_refuse(loader, "the image extends past the end of the 32-bit address space");
    }
    image_t *image = loader->image;
    image->start = (uint32_t)loader->start;
    image->size = (uint32_t)(loader->end - loader->start);
    if ((image->flash = malloc(image->size)) == NULL) {
        return loader_refuse(loader, "there is not enough memory to load the image");
    }
    memset(image->flash, 0xFF, image->size);
    loader->pass = FILL;
    return read(loader, file);
}
