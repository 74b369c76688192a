// The reader of our own trace format (docs/trace-format.md), as its files share it.
#ifndef TRACES_NATIVE_PARSER_H
#define TRACES_NATIVE_PARSER_H

#include "traces/master.h"

enum { MAX_DECLARATIONS = 32, MAX_MESSAGE = 65535 };

typedef struct {
    master_t master;
    const char *line_start;
    uint16_t columns_before; // in the file, where `line_start` is in a copy of a command
    const char *advice;      // null, or how every error ends
    uint64_t bus, first_bus; // hashes of what the command in hand and the first one name; or 0
    uint64_t bus_of_address[0x80];
    uint32_t decimal_line, bare_hex_line; // the first with a byte such as 10, and such as FE
    text_t rest;                          // of the line
    int address;                          // of the last message, or -1
    bool seen;                            // the line holds what a capture saw
    bool has_read;                        // so there is something for `expect read`
    bool started;                         // past the chip and board lines
    bool states_evidence;                 // so nothing is made of `seen` lines
    bool states_timing;                   // so `speed` lines are not judged
    bool drives_sdb;
    uint32_t speed_line; // of a `speed` that no transfer has used yet
    declaration_t declarations[MAX_DECLARATIONS];
} parser_t;

static inline text_t parser_word(parser_t *parser) {
    return text_word(&parser->rest);
}

uint16_t parser_column(const parser_t *parser, text_t word);

// Fails the trace with "expected WHAT, but found WORD". Returns false.
bool parser_expected(parser_t *parser, text_t word, const char *what);

// These take one word, or fail the trace.
bool parser_byte(parser_t *parser, text_t word, const char *what, uint8_t *value);
bool parser_level(parser_t *parser, bool *level);
bool parser_led(parser_t *parser, char name[LED_NAME_SIZE], uint16_t *column);

// Takes "0x50:" off the front of a word. Without one, the address is ANY_CHIP.
bool parser_chip_prefix(parser_t *parser, text_t *word, uint8_t *address);

// Fails the trace if commands use the address on two buses, whose chips would be taken for one.
bool parser_check_bus(parser_t *parser, text_t word, uint8_t address);

event_t *parser_emit(parser_t *parser, event_kind_t kind);

bool is_message(text_t word);
bool is_expectation(text_t after_expect); // by its first word alone
bool parse_transfer(parser_t *parser, text_t first);
bool parse_expect(parser_t *parser);
bool parse_evidence(parser_t *parser);
bool parse_shortest(parser_t *parser);

#endif
