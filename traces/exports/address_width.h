// Decides whether a log shows 7-bit addresses (50h) or whole address bytes that include the
// read/write bit (A0h). The messages vote, so one stray line cannot change the result.
#ifndef TRACES_EXPORTS_ADDRESS_WIDTH_H
#define TRACES_EXPORTS_ADDRESS_WIDTH_H

#include "traces/format.h"

// The number of messages to each address, indexed by the address as the log writes it. Start with
// all counts at zero.
typedef struct {
    uint32_t writes[UINT8_MAX + 1], reads[UINT8_MAX + 1];
    // How many of the writes unlock or select an LED driver's page.
    uint32_t page_selections[UINT8_MAX + 1];
} address_counts_t;

// Returns the width of the log's addresses, 7 or 8. Warns the user if the counts do not show the
// width clearly.
unsigned find_address_bits(trace_t *trace, const address_counts_t *counts);

#endif
