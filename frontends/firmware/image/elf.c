// Reads a firmware image from a 32-bit little-endian ELF file. The result has the same bytes that
// `objcopy -O binary` would extract.
#include <ctype.h>
#include <string.h>

#include "frontends/firmware/image/formats.h"

// The offsets of fields in the file header, a program header and a section header. The names are
// those of the ELF standard.
enum { EI_CLASS = 4, E_TYPE = 16, E_MACHINE = 18, E_PHOFF = 28, E_SHOFF = 32 };
enum { E_PHNUM = 44, E_SHNUM = 48, HEADER_SIZE = 52 };
enum { P_TYPE = 0, P_OFFSET = 4, P_PADDR = 12, P_FILESZ = 16, SEGMENT_SIZE = 32 };
enum { SH_TYPE = 4, SH_FLAGS = 8, SH_ADDR = 12, SH_OFFSET = 16, SH_SIZE = 20, SECTION_SIZE = 40 };

enum { CLASS_32 = 1, TYPE_REL = 1, TYPE_EXEC = 2, MACHINE_ARM = 40, MACHINE_AVR = 83 };
enum { MACHINE_XTENSA = 94, MACHINE_RISCV = 243 };
enum { PT_LOAD = 1, PT_INTERP = 3, SHF_ALLOC = 2 };
enum { SHT_RELA = 4, SHT_NOTE = 7, SHT_NOBITS = 8, SHT_REL = 9 };
enum { MAX_SEGMENTS = 64, AVR_RAM_BASE = 0x800000 };

bool is_elf(bytes_t file) {
    return file.size >= 4 && memcmp(file.at, "\177ELF", 4) == 0;
}

// Finds the name of the device, such as "atmega32u4", in an ELF note. avr-libc writes it there,
// after a table of the device's memories.
static void find_device(image_t *image, bytes_t note) {
    for (size_t at = 0; at + 3 < note.size && image->device[0] == '\0'; at++) {
        if (memcmp(note.at + at, "\0at", 3) != 0) {
            continue;
        }
        for (size_t i = 0;
             ++at < note.size && isalnum(note.at[at]) && i + 1 < sizeof image->device;) {
            image->device[i++] = (char)note.at[at];
        }
    }
}

static uint64_t section_at(bytes_t file, uint64_t index) {
    return u32_at(file, E_SHOFF) + index * SECTION_SIZE;
}

static bool is_loaded(bytes_t file, uint64_t section) {
    return u32_at(file, section + SH_FLAGS) & SHF_ALLOC &&
           u32_at(file, section + SH_TYPE) != SHT_NOBITS;
}

// Returns whether an object file is really a whole image that `objcopy -I ihex` converted to ELF.
// Unlike a compiler's object file, such a file has no .bss and no relocations.
static bool is_wrapped_image(bytes_t file) {
    for (uint64_t i = 0; i < u16_at(file, E_SHNUM); i++) {
        const uint32_t type = u32_at(file, section_at(file, i) + SH_TYPE);
        if (type == SHT_REL || type == SHT_RELA || type == SHT_NOBITS) {
            return false;
        }
    }
    return u16_at(file, E_TYPE) == TYPE_REL;
}

static void put_sections(image_loader_t *loader, bytes_t file) {
    for (uint64_t i = 0; i < u16_at(file, E_SHNUM); i++) {
        const uint64_t section = section_at(file, i);
        const uint32_t offset = u32_at(file, section + SH_OFFSET);
        const uint32_t size = u32_at(file, section + SH_SIZE);
        if (is_loaded(file, section) && bytes_contain(file, offset, size)) {
            loader_put(loader, u32_at(file, section + SH_ADDR), (bytes_t){file.at + offset, size});
        }
    }
}

static bool check_machine(const image_loader_t *loader, bytes_t file) {
    const uint32_t machine = u16_at(file, E_MACHINE);
    if (file.at[EI_CLASS] == CLASS_32 && (machine == MACHINE_AVR || machine == MACHINE_ARM)) {
        return u16_at(file, E_TYPE) == TYPE_EXEC || is_wrapped_image(file) ||
               loader_refuse(
                   loader, "this ELF file contains no program that can be flashed; use the linked "
                           "file, not an object file. To run a Linux program, use `is31sim run`");
    }
    if (machine == MACHINE_XTENSA) {
        return loader_refuse(loader,
                             "the image is for an ESP32 or ESP8266, which is not simulated");
    }
    if (machine == MACHINE_RISCV) {
        return loader_refuse(loader, "the image is for a RISC-V processor, which is not simulated");
    }
    return loader_refuse(
        loader,
        "this ELF file is not for an AVR or an STM32; to run a Linux program, use `is31sim run`");
}

// Loads one segment. A segment can begin with the ELF file's own headers, so if the file has
// sections, only the sections within the segment are loaded.
static void put_segment(image_loader_t *loader, bytes_t file, uint64_t segment) {
    const uint64_t first = u32_at(file, segment + P_OFFSET);
    const uint32_t address = u32_at(file, segment + P_PADDR);
    const bytes_t content = {file.at + first, u32_at(file, segment + P_FILESZ)};
    const uint32_t sections = u16_at(file, E_SHNUM);
    if (loader->image->kind == PROCESSOR_AVR && loader->pass == FIND_START &&
        address >= AVR_RAM_BASE) {
        return;
    }
    if (sections == 0) {
        loader_put(loader, address, content);
    }
    for (uint64_t i = 0; i < sections; i++) {
        const uint64_t section = section_at(file, i);
        const uint64_t offset = u32_at(file, section + SH_OFFSET) - first;
        const uint32_t size = u32_at(file, section + SH_SIZE);
        if (is_loaded(file, section) && bytes_contain(content, offset, size)) {
            loader_put(loader, address + (uint32_t)offset, (bytes_t){content.at + offset, size});
        }
    }
}

static void read_avr_notes(image_t *image, bytes_t file) {
    for (uint64_t i = 0; i < u16_at(file, E_SHNUM); i++) {
        const uint64_t section = section_at(file, i);
        const uint32_t offset = u32_at(file, section + SH_OFFSET);
        const uint32_t size = u32_at(file, section + SH_SIZE);
        if (u32_at(file, section + SH_TYPE) == SHT_NOTE && bytes_contain(file, offset, size)) {
            find_device(image, (bytes_t){file.at + offset, size});
        }
    }
}

bool read_elf(image_loader_t *loader, bytes_t file) {
    static const char CUT[] = "the ELF file is cut short; build it again";
    if (file.size < HEADER_SIZE) {
        return loader_refuse(loader, CUT);
    }
    if (!check_machine(loader, file)) {
        return false;
    }
    const uint64_t segments = u16_at(file, E_PHNUM);
    if (segments > MAX_SEGMENTS) {
        return loader_refuse(loader, "the ELF file's list of segments is damaged; build it again");
    }
    if (!bytes_contain(file, u32_at(file, E_PHOFF), segments * SEGMENT_SIZE) ||
        !bytes_contain(file, u32_at(file, E_SHOFF),
                       (uint64_t)u16_at(file, E_SHNUM) * SECTION_SIZE)) {
        return loader_refuse(loader, CUT);
    }
    if (u16_at(file, E_MACHINE) == MACHINE_AVR) {
        loader->image->kind = PROCESSOR_AVR;
        loader->image->built_for = "an AVR";
        read_avr_notes(loader->image, file);
    }
    if (segments == 0) {
        put_sections(loader, file);
    }
    for (uint64_t i = 0; i < segments; i++) {
        const uint64_t segment = u32_at(file, E_PHOFF) + i * SEGMENT_SIZE;
        const uint32_t type = u32_at(file, segment + P_TYPE);
        const uint32_t size = u32_at(file, segment + P_FILESZ);
        if (type == PT_INTERP) {
            return loader_refuse(
                loader, "this file is a Linux program, not firmware; run it with `is31sim run`");
        }
        if (type == PT_LOAD && size > 0) {
            if (!bytes_contain(file, u32_at(file, segment + P_OFFSET), size)) {
                return loader_refuse(loader, CUT);
            }
            put_segment(loader, file, segment);
        }
    }
    return true;
}
