#include "frontends/firmware/processor/pins.h"

#include <ctype.h>

#include "base/numbers.h"
#include "base/text.h"

bool pin_parse(const char *name, const pin_set_t *existing, mcu_pin_t *pin) {
    const text_t whole = text_of(name);
    const text_t text = text_starts(whole, "P") ? text_after(whole, 1) : whole;
    const int port = toupper((unsigned char)text.at[0]) - 'A';
    uint64_t bit;
    if (port < 0 || port >= PORT_COUNT || !parse_digits(text_after(text, 1), 10, &bit) ||
        bit >= PORT_WIDTH || !(existing->ports[port] >> bit & 1)) {
        return false;
    }
    *pin = (mcu_pin_t){(uint8_t)port, (uint16_t)(1U << bit)};
    return true;
}
