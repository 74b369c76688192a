// AVR ELF files.
#include "frontends/firmware/avr/firmware.h"

#include <stdlib.h>

#include "tests/fuzz/bundle.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static firmware_t firmware;
    problem_t problem;
    put_file("input", (text_t){(const char *)data, size});
    if (firmware_read(&firmware, "input", &problem) &&
        (firmware.flash_start >= firmware.flash_end || firmware.flash_end > FLASH_SIZE)) {
        abort();
    }
    require_printable(firmware.device);
    return 0;
}
