#include "frontends/firmware/linux/eeprom.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/phrase.h"
#include "base/text.h"
#include "frontends/common/command/messages.h"

enum { SMALL_SIZE = 256 };
#define WRITE_CYCLE_NS (5 * NS_PER_MS)

static bool read_contents(eeprom_t *eeprom, const char *path, problem_t *problem) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return problem_set(problem, "%s: cannot be opened: %s", path, strerror(errno));
    }
    eeprom->size = fread(eeprom->bytes, 1, sizeof eeprom->bytes, file);
    const bool is_whole = fgetc(file) == EOF;
    fclose(file);
    return (eeprom->size > 0 && is_whole) ||
           problem_set(problem, "%s: the file for --eeprom must be from 1 byte to 64 KiB long",
                       path);
}

bool eeprom_init(eeprom_t *eeprom, const char *option, problem_t *problem) {
    text_t path = text_of(option);
    uint64_t address;
    if (!parse_number(text_split(&path, ','), BUS_ADDRESSES - 1, &address)) {
        return problem_set(problem, "is31sim: --eeprom takes a 7-bit address and, optionally, a "
                                    "file with the EEPROM's contents, as in 0x50 or 0x50,spd.bin");
    }
    eeprom->is_fitted = true;
    eeprom->address = (uint8_t)address;
    eeprom->size = SMALL_SIZE;
    memset(eeprom->bytes, UINT8_MAX, sizeof eeprom->bytes);
    const bool is_read = path.length == 0 || read_contents(eeprom, path.at, problem);
    memcpy(eeprom->original, eeprom->bytes, sizeof eeprom->bytes);
    return is_read;
}

static uint8_t *next_byte(eeprom_t *eeprom) {
    uint8_t *byte = &eeprom->bytes[eeprom->pointer % eeprom->size];
    eeprom->pointer = (eeprom->pointer + 1) % eeprom->size;
    return byte;
}

bus_result_t eeprom_answer(eeprom_t *eeprom, const bus_message_t *message, bool stops,
                           uint64_t now_ns) {
    const size_t address_bytes = eeprom->size > SMALL_SIZE ? 2 : 1;
    eeprom->was_addressed = true;
    if (now_ns < eeprom->busy_until_ns) {
        return BUS_ADDRESS_REFUSED;
    }
    for (size_t i = 0; i < message->length; i++) {
        if (message->read) {
            message->in[i] = *next_byte(eeprom);
        } else if (i == 0) {
            eeprom->pointer = (size_t)message->out[0] << 8 * (address_bytes - 1);
        } else if (i < address_bytes) {
            eeprom->pointer |= message->out[i];
        } else if (stops) {
            *next_byte(eeprom) = message->out[i];
            eeprom->bytes_written++;
            eeprom->busy_until_ns = now_ns + WRITE_CYCLE_NS;
        }
    }
    return BUS_DONE;
}

void eeprom_report_writes(const eeprom_t *eeprom) {
    size_t changed = 0;
    for (size_t i = 0; i < eeprom->size; i++) {
        changed += eeprom->bytes[i] != eeprom->original[i];
    }
    if (eeprom->is_fitted) {
        tell_user(
            "the program's effect on the simulated EEPROM at 0x%02X: %s written, and %zu changed",
            eeprom->address, phrase_count(eeprom->bytes_written, "byte").text, changed);
    }
}
