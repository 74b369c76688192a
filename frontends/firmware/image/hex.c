// Reads Intel HEX files. Each line is one record, which has a length, an address, a type, the data
// and a checksum.
#include "base/digits.h"
#include "base/text.h"
#include "frontends/firmware/image/formats.h"

enum { DATA, END_OF_FILE, SEGMENT_ADDRESS, START_SEGMENT, LINEAR_ADDRESS, START_LINEAR };
enum { LENGTH_AT = 0, ADDRESS_AT = 1, TYPE_AT = 3, DATA_AT = 4, FRAMING = 5 };

typedef struct {
    uint8_t bytes[FRAMING + UINT8_MAX];
    const char *fault;
    size_t fault_at; // the position of the fault, in characters from the record's start
} hex_record_t;

static text_t text_without_mark(bytes_t file) {
    const text_t text = {(const char *)file.at, file.size};
    return text_starts(text, "\xEF\xBB\xBF") ? text_after(text, 3) : text;
}

bool is_intel_hex(bytes_t file) {
    text_t text = text_without_mark(file);
    const text_t word = text_word(&text);
    size_t digits = 0;
    for (size_t i = 1; i < word.length; i++) {
        digits += digit_of(word.at[i]) < 16;
    }
    return digits >= 2 * FRAMING - 2 && word.at[0] == ':';
}

static bool find_fault(hex_record_t *record, size_t at, const char *fault) {
    record->fault = fault;
    record->fault_at = at;
    return false;
}

static bool parse_record(hex_record_t *record, text_t line) {
    if (line.at[0] != ':') {
        return find_fault(record, 0, "this line does not begin with a colon");
    }
    for (size_t at = 1; at < line.length; at++) {
        if (digit_of(line.at[at]) >= 16) {
            return find_fault(record, at, "this character is not a hexadecimal digit");
        }
    }
    const size_t count = (line.length - 1) / 2;
    uint8_t sum = 0;
    for (size_t i = 0; i < count && i < sizeof record->bytes; i++) {
        record->bytes[i] =
            (uint8_t)(digit_of(line.at[1 + 2 * i]) << 4 | digit_of(line.at[2 + 2 * i]));
        sum = (uint8_t)(sum + record->bytes[i]);
    }
    const size_t length = record->bytes[LENGTH_AT];
    if (line.length != 1 + 2 * (FRAMING + length)) {
        return count < FRAMING + length
                   ? find_fault(record, line.length,
                                "this line is shorter than its byte count requires")
                   : find_fault(record, 1 + 2 * (FRAMING + length),
                                "this line is longer than its byte count allows");
    }
    if (sum != 0) {
        return find_fault(record, line.length - 2, "this line's checksum is wrong");
    }
    const uint8_t type = record->bytes[TYPE_AT];
    if (type > START_LINEAR) {
        return find_fault(record, 1 + 2 * TYPE_AT, "this is not a valid Intel HEX record type");
    }
    return (type != SEGMENT_ADDRESS && type != LINEAR_ADDRESS) || length == 2 ||
           find_fault(record, 1, "an address record must have exactly two data bytes");
}

static uint32_t big_endian_at(const hex_record_t *record, size_t at) {
    return (uint32_t)record->bytes[at] << 8 | record->bytes[at + 1];
}

// Reading continues after an end-of-file record, because another file, such as a bootloader's, may
// have been appended.
bool read_intel_hex(image_loader_t *loader, bytes_t file) {
    static const char ADVICE[] = "the file is damaged, so download or build it again";
    uint32_t base = 0;
    size_t number = 0;
    bool ended = false;
    for (text_t rest = text_without_mark(file); rest.length > 0;) {
        const text_t whole = text_line(&rest);
        const text_t line = text_trim(whole);
        number++;
        if (line.length == 0 || (ended && line.at[0] != ':')) {
            continue;
        }
        hex_record_t record = {0};
        if (!parse_record(&record, line)) {
            return problem_set(loader->problem, "%s:%zu:%zu: %s; %s", loader->path, number,
                               (size_t)(line.at - whole.at) + record.fault_at + 1, record.fault,
                               ADVICE);
        }
        const uint8_t type = record.bytes[TYPE_AT];
        ended = type == END_OF_FILE;
        if (type == DATA) {
            loader_put(loader, base + big_endian_at(&record, ADDRESS_AT),
                       (bytes_t){record.bytes + DATA_AT, record.bytes[LENGTH_AT]});
        } else if (type == SEGMENT_ADDRESS || type == LINEAR_ADDRESS) {
            base = big_endian_at(&record, DATA_AT) << (type == LINEAR_ADDRESS ? 16 : 4);
        } else if (ended) {
            base = 0;
        }
    }
    return ended || problem_set(loader->problem,
                                "%s:%zu:1: the end-of-file record is missing after this line; %s",
                                loader->path, number, ADVICE);
}
