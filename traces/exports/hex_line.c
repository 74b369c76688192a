#include "traces/exports/hex_line.h"

#include "base/arrays.h"
#include "base/numbers.h"
#include "traces/exports/stamp.h"
#include "traces/led_driver.h"

static bool is_padded(text_t word) {
    return word.length == (text_starts(word, "0x") ? 4 : 2);
}

static bool take_word(text_t *rest, const char *one, const char *other) {
    text_t after = *rest;
    const text_t word = text_word(&after);
    const bool found = text_is(word, one) || text_is(word, other);
    *rest = found ? after : *rest;
    return found;
}

static text_t without_colon(text_t word) {
    word.length -= word.length > 0 && word.at[word.length - 1] == ':';
    return word;
}

bool is_counter(text_t word) {
    int64_t number;
    word = without_colon(word);
    if (text_starts(word, "[") && word.at[word.length - 1] == ']') {
        word = (text_t){word.at + 1, word.length - 2};
    }
    return !text_has(word, "e") && parse_scaled(word, 0, &number);
}

bool parse_logged_byte(text_t word, hex_layout_t layout, uint8_t *value) {
    if (!layout.is_decimal || text_starts(word, "0x")) {
        // A trailing * marks a NACK.
        word.length -= word.length > 0 && word.at[word.length - 1] == '*';
        return is_hex_byte(word, value);
    }
    uint64_t number = 0;
    const bool valid = parse_digits(word, 10, &number) && number <= UINT8_MAX;
    *value = (uint8_t)number;
    return valid;
}

hex_line_t parse_hex_line(text_t text, hex_layout_t layout) {
    hex_line_t line = {0};
    text = text_split(&text, '#');
    line.has_stamp = take_stamp(&text, &line.time_ns);
    text_t probe = text;
    line.is_empty = log_hex_word(&probe).length == 0;
    if (layout.first_column == FIRST_IS_COUNTER && !is_counter(log_hex_word(&text))) {
        return line;
    }
    line.has_tag = take_word(&text, "I2C", "I2C:");
    if (layout.first_column != FIRST_IS_DATA) {
        line.address_word = log_hex_word(&text);
        const text_t digits = without_colon(line.address_word);
        line.has_address = (is_padded(digits) || (layout.is_decimal && digits.length > 1)) &&
                           parse_logged_byte(digits, layout, &line.address);
    }
    line.read = take_word(&text, "R", "R:");
    take_word(&text, "W", "W:");
    line.data = text;
    uint8_t value;
    text_t word = log_hex_word(&text);
    for (; parse_logged_byte(word, layout, &value); word = log_hex_word(&text)) {
        if (line.count < sizeof line.first_bytes) {
            line.first_bytes[line.count] = value;
        }
        line.count++;
        line.padded_count += is_padded(word);
    }
    line.is_whole = word.length == 0 &&
                    (layout.first_column == FIRST_IS_DATA ? line.count > 0 : line.has_address);
    return line;
}

typedef struct {
    size_t messages;
    size_t to_drivers;   // Messages to an LED driver's address, read as either 7-bit or 8-bit.
    size_t to_commonest; // Messages to the most frequent address.
    // Writes that unlock or select a page. If the layout has addresses, only writes to an LED
    // driver's address count.
    size_t page_selections;
    bool commonest_is_driver;
} layout_fit_t;

static bool may_be_driver(unsigned address) {
    return is_driver_address(address) || is_driver_address(address >> 1);
}

static layout_fit_t measure_fit(text_t text, hex_layout_t layout) {
    size_t counts[UINT8_MAX + 1] = {0};
    layout_fit_t fit = {0};
    while (text.length > 0) {
        const hex_line_t line = parse_hex_line(text_line(&text), layout);
        if (!line.is_whole || line.count == 0) {
            continue;
        }
        const bool is_driver = !line.has_address || may_be_driver(line.address);
        fit.messages++;
        fit.to_drivers += is_driver;
        fit.page_selections += is_driver && line.count == 2 &&
                               is_driver_paging(line.first_bytes[0], line.first_bytes[1]);
        if (line.address < 0xFD && ++counts[line.address] > fit.to_commonest) {
            fit.to_commonest = counts[line.address];
            fit.commonest_is_driver = is_driver;
        }
    }
    return fit;
}

// Returns true if `layout` explains the log's columns better than the usual layout (hex, address
// first) does. The best sign is that more lines then read as an LED driver's page selections. But
// if most lines start with the same number, that is probably an address, so a single page selection
// is not enough to reject the usual layout.
static bool fits_better(layout_fit_t fit, hex_layout_t layout, layout_fit_t usual) {
    const bool has_usual_address =
        usual.to_commonest > 1 && 2 * usual.to_commonest > usual.messages;
    // If this layout finds no more page selections than the usual layout does, it can win in only
    // one case: the lines start with a counter that is too long to be read as an address.
    if (fit.page_selections <= usual.page_selections) {
        return layout.first_column == FIRST_IS_COUNTER && !layout.is_decimal &&
               usual.page_selections == 0 && fit.to_drivers > usual.messages + 1;
    }
    if (layout.first_column == FIRST_IS_DATA) {
        return !has_usual_address || (fit.page_selections > 1 && !usual.commonest_is_driver);
    }
    return !has_usual_address || 2 * fit.to_drivers > usual.messages + 1;
}

hex_layout_t find_hex_layout(text_t text, size_t *page_selections) {
    static const hex_layout_t OTHERS[] = {{FIRST_IS_COUNTER, false},
                                          {FIRST_IS_DATA, false},
                                          {FIRST_IS_ADDRESS, true},
                                          {FIRST_IS_COUNTER, true},
                                          {FIRST_IS_DATA, true}};
    hex_layout_t best = {FIRST_IS_ADDRESS, false};
    const layout_fit_t usual = measure_fit(text, best);
    *page_selections = usual.page_selections;
    bool is_usual = true;
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++) {
        const layout_fit_t fit = measure_fit(text, OTHERS[i]);
        if (fits_better(fit, OTHERS[i], usual) &&
            (is_usual || fit.page_selections > *page_selections)) {
            best = OTHERS[i];
            *page_selections = fit.page_selections;
            is_usual = false;
        }
    }
    return best;
}
