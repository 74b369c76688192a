// Parses one line of a log in which firmware prints its own I2C messages, such as "50 FE C5". Also
// works out the layout of such a log: what its first column is, and whether its numbers are hex or
// decimal.
#ifndef TRACES_EXPORTS_HEX_LINE_H
#define TRACES_EXPORTS_HEX_LINE_H

#include "base/text.h"

typedef enum {
    FIRST_IS_ADDRESS, // For example, "50 FE C5".
    FIRST_IS_COUNTER, // For example, "1234 50 FE C5".
    FIRST_IS_DATA     // For example, "FE C5".
} first_column_t;

typedef struct {
    first_column_t first_column;
    bool is_decimal;
} hex_layout_t;

// A parsed line. Its syntax is "[stamp] [counter] [I2C:] ADDRESS[:] [R|W] BYTE... [# comment]".
typedef struct {
    bool is_empty, has_stamp, has_tag;
    int64_t time_ns;
    text_t address_word, data;
    bool has_address, read;
    uint8_t address, first_bytes[2];
    // The number of data bytes, and how many of them are written with two digits.
    size_t count, padded_count;
    bool is_whole; // The line has everything that the layout requires, and nothing else.
} hex_line_t;

hex_line_t parse_hex_line(text_t text, hex_layout_t layout);

// Returns true if the word could be a counter or a time without a unit, such as "1234", "1234:",
// "[1234]" or "1.234".
bool is_counter(text_t word);

bool parse_logged_byte(text_t word, hex_layout_t layout, uint8_t *value);

// Returns the layout that best explains the lines of the text. `*page_selections` receives the
// number of lines that unlock or select an LED driver's page when they are read in that layout.
hex_layout_t find_hex_layout(text_t text, size_t *page_selections);

#endif
