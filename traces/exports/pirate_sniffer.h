// The lines of a Bus Pirate's sniffer, for an address byte A0h and a data byte FEh:
//
//   [0xA0+0xFE+]           versions 3 and 4
//   [ 0xA0+ 0xFE+]         5 and later, in 2025; `sniff -q` leaves out each +
//   [ [0xA0]+ [0xFE]+]     since 2026
//   [ 0x[A0] 0x[FE-]]      sniff -q, with a NACK
//   [ W[0x50]+ [0xFE]+]    sniff -7
//    0xA0+ 0xFE+           sniff -r, which shows no START; with -7 it shows no direction either
#ifndef TRACES_EXPORTS_PIRATE_SNIFFER_H
#define TRACES_EXPORTS_PIRATE_SNIFFER_H

#include "traces/exports/log.h"

typedef enum {
    SNIFFED_NOTHING,
    SNIFFED_FRAMED,   // it has a START and a byte, and perhaps other text too
    SNIFFED_FRAGMENT, // only what a wrapped line goes on with
    SNIFFED_RAW,      // only bytes, parted by blanks, and some have their acknowledge
    SNIFFED_RAW_QUIET // the same without, as in any list of bytes
} sniffed_t;

sniffed_t sniffed_kind(text_t line);

// `started` says that the next byte is an address, and lasts from line to line.
void play_sniffed(log_t *log, text_t line, bool *started);

// `address_bits` is 7 or 8, or 0 to go by the log's.
bool play_raw_sniffed(log_t *log, text_t line, unsigned address_bits);

#endif
