// Parses the bytes and acknowledges in Saleae Logic's exports. Logic writes each byte in whichever
// radix it was displaying: hex, decimal, binary or ASCII.
#ifndef TRACES_EXPORTS_SALEAE_RADIX_H
#define TRACES_EXPORTS_SALEAE_RADIX_H

#include "traces/exports/log.h"

// Parses a byte such as "0x3C", "60", "0b 0011 1100" or "< (0x3C)", or in ASCII "<" or "'150'". A
// single digit is ambiguous, because "4" means 34h in ASCII. The survey pass (see log.h) therefore
// decides for the whole file whether it is in ASCII.
bool saleae_byte(log_t *log, text_t text, uint8_t *value);

// Returns true if the text is a byte in a different radix from most of the file. The caller should
// then skip its row.
bool saleae_is_in_other_radix(const log_t *log, text_t text);

// Parses an acknowledge: "ACK", "NAK", "Missing ACK/NAK" or an empty cell.
bool saleae_ack(log_t *log, text_t text, ack_t *ack);

#endif
