// A byte in whichever radix Saleae Logic was showing.
#ifndef TRACES_EXPORTS_SALEAE_RADIX_H
#define TRACES_EXPORTS_SALEAE_RADIX_H

#include "traces/exports/log.h"

// "0x3C", "60", "0b 0011 1100", "< (0x3C)", or in ASCII "<" and "'150'". In ASCII, 4 is 34h, so the
// survey settles that for the whole file.
bool saleae_byte(log_t *log, text_t text, uint8_t *value);

// "ACK", "NAK", "Missing ACK/NAK" or nothing.

// Whether it is a byte, but not in the radix of most. Its row is then to be left out.
bool saleae_is_in_other_radix(const log_t *log, text_t text);

bool saleae_ack(log_t *log, text_t text, ack_t *ack);

#endif
