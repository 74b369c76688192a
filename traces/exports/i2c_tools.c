#include "traces/exports/i2c_tools.h"

#include "traces/csv.h"

enum { MAX_BLOCK = 32 };

// Takes the flags and the bus. -m would need the chip's answer to work out what it writes.
static bool skip_flags(parser_t *parser, bool *read_back) {
    for (text_t word = parser_word(parser); text_starts(word, "-"); word = parser_word(parser)) {
        if (text_has(word, "m")) {
            return parser_expected(parser, word, "a write of the whole byte, with no -m");
        }
        *read_back = *read_back || text_has(word, "r");
    }
    return true;
}

static bool take_address(parser_t *parser, uint8_t *address) {
    const text_t word = parser_word(parser);
    return parser_byte(parser, word, "a 7-bit address", address) &&
           (*address <= 0x7F || parser_expected(parser, word, "a 7-bit address"));
}

static void read_bytes(master_t *master, uint8_t address, unsigned count) {
    master_start(master, address, true);
    for (unsigned done = 0; done < count; done++) {
        master_read(master, done + 1 == count);
    }
    master_stop(master);
}

// SMBus's CRC-8 over the address byte and the data.
static uint8_t packet_error_code(uint8_t address, const uint8_t *bytes, size_t count) {
    unsigned crc = 0;
    for (size_t i = 0; i <= count; i++) {
        crc ^= i == 0 ? (unsigned)address << 1 : bytes[i - 1];
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc << 1 ^ (crc & 0x80 ? 0x07 : 0)) & 0xFF;
        }
    }
    return (uint8_t)crc;
}

static bool i2cset(parser_t *parser) {
    bool read_back = false;
    uint8_t address;
    uint8_t bytes[MAX_BLOCK + 4];
    if (!skip_flags(parser, &read_back) || !take_address(parser, &address) ||
        !parser_byte(parser, parser_word(parser), "a register", &bytes[0])) {
        return false;
    }
    uint64_t values[MAX_BLOCK + 1];
    size_t count = 0;
    uint64_t all_bits = 0;
    text_t mode = parser_word(parser);
    for (; count < MAX_BLOCK && parse_number(mode, UINT16_MAX, &values[count]);
         mode = parser_word(parser)) {
        all_bits |= values[count++];
    }
    const int kind = mode.length > 0 ? mode.at[0] : count > 0 ? 'b' : 'c';
    const bool block = kind == 'i' || kind == 's';
    const bool fits = kind == 'c' ? count == 0
                      : block     ? count > 0
                                  : (kind == 'b' || kind == 'w') && count == 1;
    if (!fits || (kind != 'w' && all_bits > UINT8_MAX) || mode.length > 2) {
        return parser_expected(
            parser, mode, "a mode that suits the values: b, w, c, or i or s for up to 32 bytes");
    }
    size_t length = 1;
    bytes[length] = (uint8_t)count;
    length += kind == 's';
    for (size_t i = 0; i < count; i++) {
        bytes[length++] = (uint8_t)values[i];
    }
    bytes[length] = (uint8_t)(all_bits >> 8);
    length += kind == 'w';
    bytes[length] = packet_error_code(address, bytes, length);
    length += text_has(mode, "p");
    master_start(&parser->master, address, false);
    for (size_t i = 0; i < length; i++) {
        master_write(&parser->master, bytes[i]);
    }
    master_stop(&parser->master);
    if (read_back && !block && kind != 'c') {
        master_start(&parser->master, address, false);
        master_write(&parser->master, bytes[0]);
    }
    if (read_back && !block) {
        read_bytes(&parser->master, address, kind == 'w' ? 2 : 1);
    }
    return true;
}

static bool i2cget(parser_t *parser) {
    bool unused = false;
    uint8_t address;
    uint8_t reg = 0;
    if (!skip_flags(parser, &unused) || !take_address(parser, &address)) {
        return false;
    }
    const text_t reg_word = parser_word(parser);
    const text_t mode = parser_word(parser);
    const text_t length = parser_word(parser);
    const int kind = mode.length > 0 ? mode.at[0] : 'b';
    uint64_t count = kind == 'w' ? 2 : kind == 'i' ? MAX_BLOCK : 1;
    if (reg_word.length > 0 && !parser_byte(parser, reg_word, "a register", &reg)) {
        return false;
    }
    if ((kind != 'b' && kind != 'w' && kind != 'c' && kind != 'i') ||
        (length.length > 0 && !parse_number(length, MAX_BLOCK, &count))) {
        return parser_expected(parser, mode, "the mode b, w, c, or i with a length of up to 32");
    }
    if (reg_word.length > 0) {
        master_start(&parser->master, address, false);
        master_write(&parser->master, reg);
    }
    if (kind == 'c') {
        master_stop(&parser->master);
    }
    read_bytes(&parser->master, address, (unsigned)count + text_has(mode, "p"));
    return true;
}

static bool i2ctransfer(parser_t *parser) {
    bool unused = false;
    parser->address = -1;
    if (!skip_flags(parser, &unused)) {
        return false;
    }
    const text_t first = parser_word(parser);
    return is_message(first) ? parse_transfer(parser, first)
                             : parser_expected(parser, first, "a message such as w2@0x50");
}

static bool run_sleep(parser_t *parser) {
    text_t word = parser_word(parser);
    word.length -= word.length > 0 && word.at[word.length - 1] == 's';
    int64_t ns;
    if (!parse_scaled(word, SECONDS_TO_NS, &ns) || ns < 0) {
        return parser_expected(parser, word, "a time in seconds");
    }
    parser->master.clock.now_ns += (uint64_t)ns;
    parser_emit(parser, EVENT_WAIT);
    return true;
}

bool (*i2c_tool_named(text_t word))(parser_t *parser) {
    while (text_has(word, "/")) {
        text_split(&word, '/');
    }
    return text_is(word, "i2cset")        ? i2cset
           : text_is(word, "i2cget")      ? i2cget
           : text_is(word, "i2ctransfer") ? i2ctransfer
           : text_is(word, "sleep")       ? run_sleep
                                          : NULL;
}
