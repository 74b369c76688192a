// Whether a log writes 7-bit addresses or the whole address byte, by the weight of its messages.
#ifndef TRACES_EXPORTS_ADDRESS_WIDTH_H
#define TRACES_EXPORTS_ADDRESS_WIDTH_H

#include "traces/format.h"

// The messages to each address, as the file writes it. It starts zeroed.
typedef struct {
    uint32_t writes[UINT8_MAX + 1], reads[UINT8_MAX + 1];
    uint32_t page_selections[UINT8_MAX + 1]; // among the writes
} address_counts_t;

// 7 or 8. It warns where the file leaves a doubt.
unsigned find_address_bits(trace_t *trace, const address_counts_t *counts);

#endif
