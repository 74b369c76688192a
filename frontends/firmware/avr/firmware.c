#include "frontends/firmware/avr/firmware.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <gelf.h>
#include <string.h>
#include <unistd.h>

// avr-gcc's linker gives each memory a range of addresses.
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

// avr-libc names the device in a note, after a table of its memories.
static void find_device(firmware_t *firmware, Elf *elf) {
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section)) != NULL;) {
        GElf_Shdr header;
        const bool is_note = gelf_getshdr(section, &header) != NULL && header.sh_type == SHT_NOTE;
        const Elf_Data *data = is_note ? elf_rawdata(section, NULL) : NULL;
        const char *bytes = data != NULL ? data->d_buf : NULL;
        for (size_t at = 0; bytes != NULL && at + 3 < data->d_size; at++) {
            if (memcmp(bytes + at, "\0at", 3) != 0) {
                continue;
            }
            for (size_t i = 0; ++at < data->d_size && isalnum((unsigned char)bytes[at]) &&
                               i + 1 < sizeof firmware->device;) {
                firmware->device[i++] = bytes[at];
            }
            return;
        }
    }
}

static const char *load_segment(firmware_t *firmware, Elf *elf, const GElf_Phdr *segment) {
    size_t size;
    const char *file = elf_rawfile(elf, &size);
    if (file == NULL || segment->p_offset > size || segment->p_filesz > size - segment->p_offset) {
        return "it is cut short; build it again";
    }
    const uint64_t start = segment->p_paddr;
    const uint64_t end = start + segment->p_filesz;
    if (start < RAM_BASE) {
        if (end > FLASH_SIZE) {
            return "it does not fit into 32 KiB of flash; build it for an ATmega328P or 32U4";
        }
        memcpy(firmware->flash + start, file + segment->p_offset, segment->p_filesz);
        firmware->flash_start =
            start < firmware->flash_start ? (uint32_t)start : firmware->flash_start;
        firmware->flash_end = end > firmware->flash_end ? (uint32_t)end : firmware->flash_end;
    } else if (start >= EEPROM_BASE && start < FUSE_BASE) {
        if (end > EEPROM_BASE + EEPROM_SIZE) {
            return "it does not fit into 1 KiB of EEPROM; build it for an ATmega328P or 32U4";
        }
        memcpy(firmware->eeprom + (start - EEPROM_BASE), file + segment->p_offset,
               segment->p_filesz);
    }
    return NULL;
}

// Null, or what is wrong with it.
static const char *load(firmware_t *firmware, Elf *elf) {
    GElf_Ehdr header;
    if (elf == NULL || gelf_getehdr(elf, &header) == NULL) {
        return "it is no ELF file; give the .elf that avr-gcc made, not a .hex or a source file";
    }
    if (header.e_machine != EM_AVR || gelf_getclass(elf) != ELFCLASS32) {
        return "it is an ELF file for another processor than the AVR; a Linux program goes with "
               "`is31sim run`";
    }
    find_device(firmware, elf);
    const char *cause = NULL;
    for (int i = 0; i < header.e_phnum && cause == NULL; i++) {
        GElf_Phdr segment;
        if (gelf_getphdr(elf, i, &segment) == NULL) {
            cause = "it is cut short; build it again";
        } else if (segment.p_type == PT_LOAD && segment.p_filesz > 0) {
            cause = load_segment(firmware, elf, &segment);
        }
    }
    return cause == NULL && firmware->flash_end == 0
               ? "it holds no program; give the linked file, not an object file"
               : cause;
}

bool firmware_read(firmware_t *firmware, const char *path, problem_t *problem) {
    *firmware = (firmware_t){.flash_start = FLASH_SIZE};
    memset(firmware->flash, 0xFF, FLASH_SIZE);
    memset(firmware->eeprom, 0xFF, EEPROM_SIZE);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return problem_set(problem, "%s: cannot be opened: %s", path, strerror(errno));
    }
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ_MMAP, NULL);
    const char *cause = load(firmware, elf);
    elf_end(elf);
    close(file);
    return cause == NULL || problem_set(problem, "%s: %s", path, cause);
}
