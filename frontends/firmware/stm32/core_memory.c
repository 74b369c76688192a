// Sets up the core's address space in Unicorn: flash, RAM, and the memory-mapped I/O ranges that
// lead to the peripherals. It also handles stores, and accesses to invalid addresses.
#include <inttypes.h>

#include "frontends/firmware/stm32/core_parts.h"
#include "frontends/firmware/stm32/flash.h"

enum { ACCESS_CYCLES = 2, JUST_BELOW_RAM = 1024 };

static void store_outside_ram(core_t *core, uint32_t address, unsigned size, uint64_t value) {
    core_status_t *status = &core->status;
    if (address >= RAM_BASE - JUST_BELOW_RAM && address < RAM_BASE) {
        core_end_with(core, CORE_CRASHED,
                      "it wrote to 0x%08" PRIX32
                      ", just below the RAM, so its stack has probably overflowed",
                      address);
    } else if (!flash_program(core->mcu, without_flash_alias(address), size, value)) {
        core_note_incident(core, address < FLASH_BASE ? &status->null_write : &status->flash_write,
                           address);
    }
}

// The slow path of on_store. It is not inlined, because on_store runs for every store and must stay
// small.
__attribute__((noinline)) static bool store_slow_path(core_t *core, uint32_t address, unsigned size,
                                                      uint64_t value) {
    if (core->idle_loop.is_watching) {
        idle_loop_note_store(&core->idle_loop, &core->mcu->memory, address, size);
    }
    if (!mcu_store(core->mcu, address, size, value)) {
        store_outside_ram(core, address, size, value);
    }
    return core->status.state == CORE_RUNNING;
}

// Performs a store for Unicorn. We map the RAM read-only so that every store comes here, because
// Unicorn's own stores are several times slower: each one searches for translated code to discard.
static bool on_store(uc_engine *uc, uc_mem_type type, uint64_t address, int size, int64_t value,
                     void *context) {
    (void)uc, (void)type;
    core_t *core = context;
    const region_t *ram = &core->mcu->memory.regions[REGION_RAM];
    uint8_t *bytes = region_at(ram, (uint32_t)address, (uint32_t)size);
    if (bytes == NULL || ram->has_code || core->idle_loop.is_watching) {
        return store_slow_path(core, (uint32_t)address, (unsigned)size, (uint64_t)value);
    }
    store_little_endian(bytes, (unsigned)size, (uint64_t)value);
    return true;
}

static bool on_bad_address(uc_engine *uc, uc_mem_type type, uint64_t address, int size,
                           int64_t value, void *context) {
    (void)uc, (void)size, (void)value;
    core_t *core = context;
    if (type == UC_MEM_READ_UNMAPPED || type == UC_MEM_WRITE_UNMAPPED) {
        core_end_with(core, CORE_CRASHED, "it %s 0x%08" PRIX64 ", where an %s has no memory",
                      type == UC_MEM_READ_UNMAPPED ? "read from" : "wrote to", address,
                      core->mcu->model->name);
    } else if (region_at(&core->mcu->memory.regions[REGION_SYSTEM], (uint32_t)address, 2) != NULL) {
        core_end_with(core, CORE_IN_BOOTLOADER, "it jumped to ST's bootloader");
    } else {
        core_end_with(core, CORE_CRASHED, "it jumped to 0x%08" PRIX64 ", where there is no code",
                      address);
    }
    return false;
}

static uint64_t on_read(uc_engine *uc, uint64_t offset, unsigned size, void *context) {
    (void)uc;
    const mmio_window_t *window = context;
    core_t *core = window->core;
    const uint32_t address = window->base + (uint32_t)offset;
    mcu_pass_time(core->mcu, ACCESS_CYCLES * core->mcu->cycle_time);
    if (core->idle_loop.is_watching) {
        idle_loop_note_read(&core->idle_loop, core->mcu, address);
    }
    return access_read(&core->status.accesses, core->mcu, core->status.address, address, size);
}

static void on_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context) {
    (void)uc;
    const mmio_window_t *window = context;
    core_t *core = window->core;
    const bool fpu_was_on = core->mcu->fpu_is_on;
    core_check_floats(core);
    mcu_pass_time(core->mcu, ACCESS_CYCLES * core->mcu->cycle_time);
    idle_loop_rule_out(&core->idle_loop);
    access_write(&core->status.accesses, core->mcu, core->status.address,
                 window->base + (uint32_t)offset, size, (uint32_t)value);
    if (core->mcu->fpu_is_on != fpu_was_on) {
        core->float_address = 0;
        core_forget_plain_blocks(core);
    }
}

// Maps a memory region read-only. The protection has to be set with uc_mem_protect, because only
// then does Unicorn skip its own store after on_store has performed it.
static bool map_region(uc_engine *uc, uint32_t base, const region_t *region, bool has_code) {
    return region->size == 0 ||
           (uc_mem_map_ptr(uc, base, region->size, UC_PROT_ALL, region->bytes) == UC_ERR_OK &&
            uc_mem_protect(uc, base, region->size, UC_PROT_READ | (has_code ? UC_PROT_EXEC : 0)) ==
                UC_ERR_OK);
}

static bool map_memory(core_t *core) {
    static const struct {
        uint32_t base, size;
    } WINDOWS[WINDOW_COUNT] = {
        {0x22000000, 0x02000000}, {0x40000000, 0x20000000}, {0xE0000000, 0x00100000}};
    const region_t *regions = core->mcu->memory.regions;
    bool mapped = map_region(core->uc, 0, &regions[REGION_FLASH], true);
    for (size_t i = 0; i < REGION_COUNT; i++) {
        mapped = mapped && map_region(core->uc, regions[i].base, &regions[i], i != REGION_SYSTEM);
    }
    for (size_t i = 0; i < WINDOW_COUNT; i++) {
        mmio_window_t *window = &core->windows[i];
        *window = (mmio_window_t){core, WINDOWS[i].base};
        mapped = mapped && uc_mmio_map(core->uc, window->base, WINDOWS[i].size, on_read, window,
                                       on_write, window) == UC_ERR_OK;
    }
    return mapped;
}

bool core_connect_memory(core_t *core) {
    return map_memory(core) &&
           core_add_hook(core, UC_HOOK_MEM_WRITE_PROT, (unicorn_hook_t){.memory = on_store}) &&
           core_add_hook(core, UC_HOOK_MEM_UNMAPPED | UC_HOOK_MEM_FETCH_PROT,
                         (unicorn_hook_t){.memory = on_bad_address});
}
