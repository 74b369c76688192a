// Parses the lines that a Bus Pirate's I2C sniffer prints. A + is an ACK and a - is a NACK. The
// syntax depends on the version and the flags. These examples show the address byte A0h followed by
// the data byte FEh:
//
//   [0xA0+0xFE+]           Bus Pirate 3 and 4
//   [ 0xA0+ 0xFE+]         Bus Pirate 5 and later, firmware of 2025 (`sniff -q` omits each +)
//   [ [0xA0]+ [0xFE]+]     Bus Pirate 5 and later, firmware since 2026
//   [ 0x[A0] 0x[FE-]]      `sniff -q` (quiet) since 2026, here with a NACK of FEh
//   [ W[0x50]+ [0xFE]+]    `sniff -7`, which shows 7-bit addresses
//    0xA0+ 0xFE+           `sniff -r` (raw), which shows no START, and with -7 no direction
#ifndef TRACES_EXPORTS_PIRATE_SNIFFER_H
#define TRACES_EXPORTS_PIRATE_SNIFFER_H

#include "traces/exports/log.h"

typedef enum {
    SNIFFED_NOTHING,
    SNIFFED_FRAMED,   // The line has a START and a byte, and perhaps other text too.
    SNIFFED_FRAGMENT, // The line looks like the continuation of a wrapped line.
    SNIFFED_RAW,      // The line has only bytes separated by blanks, and some have a + or -.
    SNIFFED_RAW_QUIET // The line has only bytes with no + or -, so it could be any list of bytes.
} sniffed_t;

// Returns true if the line could come from `sniff -r`, with or without -q.
static inline bool may_be_raw(sniffed_t kind) {
    return kind == SNIFFED_RAW || kind == SNIFFED_RAW_QUIET;
}

sniffed_t sniffed_kind(text_t line);

// Passes a line of sniffer output to the log. `*started` is true if the next byte is an address,
// and the caller keeps it from one line to the next.
void play_sniffed(log_t *log, text_t line, bool *started);

// Passes a line of `sniff -r` output to the log as one transfer. `address_bits` is 7 or 8, or 0 to
// use the width that was detected for the log.
bool play_raw_sniffed(log_t *log, text_t line, unsigned address_bits);

#endif
