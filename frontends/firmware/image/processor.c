// Works out which processor an image is for, from its vector table and from the peripheral
// addresses that appear in its code.
#include "frontends/firmware/image/formats.h"

enum { CORE_VECTORS = 16, MAX_VECTORS = 128, TABLE_ALIGNMENT = 0x100 };
enum { STM32_FLASH = 0x08000000, MAX_BOOTLOADER = 0x100000 };
enum { RP2040_FLASH = 0x10000000, RP2040_BOOT_SIZE = 0x100 };

static bool is_rjmp(uint32_t word) {
    return (word & 0xF000) == 0xC000;
}

// Returns whether the code begins with an AVR's vector table, which consists of jumps. On a larger
// AVR, each vector is a JMP, or an RJMP followed by a NOP. On a small AVR, each is an RJMP. Unused
// vectors all jump to the same handler, so their relative offsets decrease by one each.
static bool is_avr_code(bytes_t code) {
    enum { LOOKED_AT = 8 };
    unsigned long_jumps = 0;
    unsigned short_jumps = 0;
    unsigned counting_down = 0;
    for (size_t i = 0; i < LOOKED_AT; i++) {
        const uint32_t first = u16_at(code, 4 * i);
        long_jumps +=
            (first & 0xFE0E) == 0x940C || (is_rjmp(first) && u16_at(code, 4 * i + 2) == 0);
        short_jumps += is_rjmp(u16_at(code, 2 * i));
        counting_down += u16_at(code, 2 * i) == u16_at(code, 2 * i + 2) + 1;
    }
    return (long_jumps == LOOKED_AT && u32_at(code, 0) != u32_at(code, 4)) ||
           (short_jumps == LOOKED_AT && counting_down >= 3);
}

static bool is_near(uint32_t address, uint32_t other) {
    return (address ^ other) >> 24 == 0;
}

// Returns whether the code begins with a Cortex-M vector table: an initial stack pointer that is in
// RAM, followed by the Thumb addresses of the reset and fault handlers.
static bool has_cortex_m_vectors(bytes_t code) {
    const uint32_t stack = u32_at(code, 0);
    const uint32_t reset = u32_at(code, 4);
    const uint32_t fault = u32_at(code, 12);
    return code.size >= 4 * (size_t)CORE_VECTORS && stack % 4 == 0 && stack > 0x10000000 &&
           stack < 0x25000000 && reset & 1 && reset < 0x20000000 &&
           (fault == 0 || (fault & 1 && is_near(fault, reset)));
}

// Returns whether the Thumb instruction at `offset` is one that handlers usually start with: PUSH,
// a branch to itself, BL, CPSID, BX LR, or the load of a constant.
static bool begins_function(bytes_t code, uint32_t offset) {
    const uint32_t first = u16_at(code, offset);
    return (first & 0xFF00) == 0xB500 || first == 0xE92D || first == 0xE7FE || first == 0xB672 ||
           first == 0x4770 || (first & 0xF800) == 0x4800 || first == 0xF8DF ||
           ((first & 0xF800) == 0xF000 && u16_at(code, offset + 2ULL) & 0x8000);
}

static bool mentions(bytes_t code, uint32_t address) {
    for (size_t at = 0; at < code.size; at += 4) {
        if (u32_at(code, at) == address) {
            return true;
        }
    }
    return false;
}

// Scores `start` as the code's load address, by counting the vectors that would then point at the
// start of a function. Returns 0 if any vector would point outside the code.
static unsigned count_handlers(bytes_t code, uint32_t start) {
    const uint32_t reset = u32_at(code, 4);
    unsigned count = 1;
    for (size_t i = 1; i < MAX_VECTORS; i++) {
        const uint32_t vector = u32_at(code, 4 * i);
        const uint32_t offset = vector - 1 - start;
        if (vector & 1 && is_near(vector, reset)) {
            if (offset < 4 * i || offset >= code.size) {
                return 0;
            }
            count += vector != u32_at(code, 4 * i - 4) && begins_function(code, offset);
        } else if (vector != 0 && i >= CORE_VECTORS) {
            break;
        }
    }
    return count;
}

// Finds the address that Cortex-M code was linked for, which may leave room for a bootloader. It
// tries each possible address, and chooses the one at which the most vectors point at functions.
static uint32_t find_start(bytes_t code) {
    const uint32_t reset = u32_at(code, 4);
    const uint32_t flash = reset & 0xFF000000;
    uint32_t best = flash;
    unsigned best_count = 0;
    for (uint32_t start = flash; start < reset && start <= flash + MAX_BOOTLOADER;
         start += TABLE_ALIGNMENT) {
        const unsigned count = count_handlers(code, start);
        if (count > best_count) {
            best = start;
            best_count = count;
        }
    }
    return best;
}

static const char *name_other_cortex_m(bytes_t code) {
    enum { KINETIS_WATCHDOG = 0x40052000, KINETIS_CLOCKS = 0x40064000 };
    enum { SAM_FLASH_CONTROL = 0x41004000 };
    if (u32_at(code, 4) >> 24 == RP2040_FLASH >> 24) {
        return "an RP2040";
    }
    if (mentions(code, KINETIS_WATCHDOG) || mentions(code, KINETIS_CLOCKS)) {
        return "a Kinetis";
    }
    return mentions(code, SAM_FLASH_CONTROL) ? "a SAMD" : "an ARM processor other than an STM32";
}

recognition_t recognise_code(bytes_t code) {
    if (has_cortex_m_vectors(code)) {
        const uint32_t start = find_start(code);
        return is_near(start, STM32_FLASH)
                   ? (recognition_t){PROCESSOR_STM32, "an STM32", start}
                   : (recognition_t){PROCESSOR_OTHER, name_other_cortex_m(code), start};
    }
    if (is_avr_code(code)) {
        return (recognition_t){PROCESSOR_AVR, "an AVR", 0};
    }
    if (code.size > RP2040_BOOT_SIZE && is_near(u32_at(code, RP2040_BOOT_SIZE + 4), RP2040_FLASH) &&
        has_cortex_m_vectors((bytes_t){code.at + RP2040_BOOT_SIZE, code.size - RP2040_BOOT_SIZE})) {
        return (recognition_t){PROCESSOR_OTHER, "an RP2040", RP2040_FLASH};
    }
    // An ESP32 application starts with the byte E9h, and has a magic word after its first headers.
    if (u32_at(code, 32) == 0xABCD5432 && code.at[0] == 0xE9) {
        return (recognition_t){PROCESSOR_OTHER, "an ESP32", 0};
    }
    return (recognition_t){PROCESSOR_UNKNOWN, "an unknown processor", 0};
}
