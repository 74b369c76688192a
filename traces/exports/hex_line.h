// One line of a log that firmware printed for itself, and the layout that all its lines share.
#ifndef TRACES_EXPORTS_HEX_LINE_H
#define TRACES_EXPORTS_HEX_LINE_H

#include "traces/text.h"

typedef enum {
    FIRST_IS_ADDRESS, // 50 FE C5
    FIRST_IS_COUNTER, // 1234 50 FE C5
    FIRST_IS_DATA     // FE C5
} first_column_t;

typedef struct {
    first_column_t first_column;
    bool is_decimal;
} hex_layout_t;

// "[stamp] [counter] [I2C:] ADDRESS[:] [R|W] BYTE... [# comment]"
typedef struct {
    bool is_empty, has_stamp, has_tag;
    int64_t time_ns;
    text_t address_word, data;
    bool has_address, read;
    uint8_t address, first_bytes[2];
    size_t count, padded_count; // of the data bytes, and of those with two digits
    bool is_whole;              // it has all that the layout asks for, and nothing else
} hex_line_t;

hex_line_t parse_hex_line(text_t text, hex_layout_t layout);

// "1234", "1234:", "[1234]" or "1.234".
bool is_counter(text_t word);

bool parse_logged_byte(text_t word, hex_layout_t layout, uint8_t *value);

// The layout that explains the most lines of the text. `page_selections` tells how many of them
// select an LED driver's page in it.
hex_layout_t find_hex_layout(text_t text, size_t *page_selections);

#endif
