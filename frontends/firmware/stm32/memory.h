// The memories of an STM32: its flash, RAM and system memory.
#ifndef FRONTENDS_FIRMWARE_STM32_MEMORY_H
#define FRONTENDS_FIRMWARE_STM32_MEMORY_H

#include "frontends/firmware/image/image.h"
#include "frontends/firmware/stm32/model.h"

enum { FLASH_BASE = 0x08000000, RAM_BASE = 0x20000000, ERASED = 0xFF };

// The memory regions. On a real STM32, system memory holds ST's bootloader and data such as the
// flash size. The bootloader is not simulated.
typedef enum {
    REGION_RAM,
    REGION_FLASH,
    REGION_SECOND_RAM,
    REGION_SYSTEM,
    REGION_COUNT
} region_kind_t;

typedef struct {
    uint32_t base, size; // The size is 0 if the model does not have this region.
    uint8_t *bytes;
    bool *is_code; // One flag per halfword, set if Unicorn has translated that halfword as code.
    bool has_code, has_changed_code;
} region_t;

typedef struct {
    region_t regions[REGION_COUNT];
} memory_t;

// Allocates the memories and copies the image into the flash, which must be large enough. Returns
// false if the host is out of memory.
bool memory_open(memory_t *memory, const model_t *model, const image_t *image);
void memory_close(memory_t *memory);

// The flash is also mapped at address 0. This converts an address in that alias to the flash's real
// address.
static inline uint32_t without_flash_alias(uint32_t address) {
    return address < FLASH_BASE ? FLASH_BASE + address : address;
}

// Unicorn translates code once, and does not notice our writes to memory. These functions track
// which bytes have been run as code. memory_note_change returns true if such bytes have been
// overwritten, which makes the translation stale.
void memory_note_code(memory_t *memory, uint32_t address, uint32_t size);
bool memory_note_change(memory_t *memory, uint32_t address, uint32_t size);
void region_forget_code(region_t *region);

// Returns a pointer to `size` bytes at `address`, or null unless they are all inside the region.
static inline uint8_t *region_at(const region_t *region, uint32_t address, uint32_t size) {
    const uint32_t offset = address - region->base;
    return offset < region->size && size <= region->size - offset ? region->bytes + offset : NULL;
}

// Returns a pointer to `size` bytes at `address`, or null unless they are all inside one region.
const uint8_t *memory_to_read(const memory_t *memory, uint32_t address, uint32_t size);

// Like memory_to_read, but returns null unless the bytes are in RAM.
static inline uint8_t *memory_to_write(const memory_t *memory, uint32_t address, uint32_t size) {
    uint8_t *bytes = region_at(&memory->regions[REGION_RAM], address, size);
    return bytes != NULL ? bytes : region_at(&memory->regions[REGION_SECOND_RAM], address, size);
}

static inline uint32_t load_little_endian(const uint8_t *bytes, unsigned size) {
    uint32_t value = 0;
    for (unsigned i = 0; i < size; i++) {
        value |= (uint32_t)bytes[i] << 8 * i;
    }
    return value;
}

// The common case of a 4-byte store is written out, so that the compiler makes it one instruction.
static inline void store_little_endian(uint8_t *bytes, unsigned size, uint64_t value) {
    if (size == 4) {
        bytes[0] = (uint8_t)value;
        bytes[1] = (uint8_t)(value >> 8);
        bytes[2] = (uint8_t)(value >> 16);
        bytes[3] = (uint8_t)(value >> 24);
        return;
    }
    for (unsigned i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
}

#endif
