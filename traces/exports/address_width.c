#include "traces/exports/address_width.h"

#include "traces/led_driver.h"

// A message that only one width explains counts once. One that also makes sense of another, or of
// an LED driver's address, counts twice, so that it outweighs a stray line.
enum { STRONG = 2 };

// Plain writes to an LED driver's address count a little, as a log may start after the set-up.
enum { WRITES_TO_A_VOTE = 4 };

typedef struct {
    uint64_t messages, reads;
    uint64_t over_7_bits;
    uint64_t wrong_parity; // on the wire, a write's address byte is even and a read's is odd
    uint64_t paging_7, paging_8;
    uint64_t paired_reads;  // at the odd address above one that is only written
    uint64_t lone_reads;    // at another odd address that is never written
    uint64_t driver_writes; // at a 7-bit driver's address, with no reads at the next
    bool has_driver;
} signs_t;

static signs_t add_up(const address_counts_t *counts) {
    signs_t signs = {0};
    for (unsigned address = 0; address <= UINT8_MAX; address++) {
        const uint64_t writes = counts->writes[address];
        const uint64_t reads = counts->reads[address];
        const bool is_odd = address & 1;
        signs.messages += writes + reads;
        signs.reads += reads;
        signs.has_driver = signs.has_driver || (writes + reads > 0 && is_driver_address(address));
        if (is_driver_address(address)) {
            signs.paging_7 += counts->page_selections[address];
            signs.driver_writes += counts->reads[address + 1] == 0 ? writes : 0;
        } else if (!is_odd && is_driver_address(address >> 1)) {
            signs.paging_8 += counts->page_selections[address];
        }
        if (address > 0x7F) {
            signs.over_7_bits += writes + reads;
            continue;
        }
        signs.wrong_parity += is_odd ? writes : reads;
        if (is_odd && writes == 0 && counts->writes[address - 1] > 0) {
            signs.paired_reads += reads;
        } else if (is_odd && writes == 0) {
            signs.lone_reads += reads;
        }
    }
    return signs;
}

// Reads at odd addresses are common in both widths, so they count only while the parity holds
// throughout, but for one stray line.
static uint64_t weight_of_parity(const signs_t *signs) {
    if (signs->wrong_parity > 1) {
        return 0;
    }
    const bool has_lone_reads =
        signs->lone_reads > 0 && signs->reads < signs->messages && signs->wrong_parity == 0;
    return STRONG * (signs->paired_reads + has_lone_reads);
}

unsigned find_address_bits(trace_t *trace, const address_counts_t *counts) {
    const signs_t signs = add_up(counts);
    const uint64_t for_7 =
        signs.wrong_parity + STRONG * signs.paging_7 + signs.driver_writes / WRITES_TO_A_VOTE;
    const uint64_t for_8 = signs.over_7_bits + STRONG * signs.paging_8 + weight_of_parity(&signs);
    if (for_8 > for_7 && (for_8 > 1 || signs.messages == 1)) {
        if (signs.over_7_bits == 0 && signs.reads == 0) {
            trace_warn(
                trace, 0,
                "the addresses are taken as 8-bit and halved, as that gives an LED "
                "driver's; if they are the 7-bit ones that were sent, give --address-bits 7");
        }
        return 8;
    }
    const bool is_shown = signs.wrong_parity + signs.paging_7 > signs.over_7_bits ||
                          (signs.has_driver && signs.over_7_bits <= 1);
    if (!is_shown && signs.messages > 0) {
        trace_warn(trace, 0,
                   "the file does not show how it writes addresses, so they are taken as 7-bit; if "
                   "not, give --address-bits 8");
    }
    return 7;
}
