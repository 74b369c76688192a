#include "traces/exports/address_width.h"

#include "traces/led_driver.h"

// Each message that makes sense only with 7-bit addresses, or only with 8-bit ones, is one vote for
// that width. A stronger sign counts as two votes, so that it outweighs one stray line. The strong
// signs are a page selection at an LED driver's address, and a read from an odd address such as 51h
// when the writes go to 50h, which looks like the two address bytes of one device.
enum { STRONG = 2 };

// An ordinary write to an LED driver's 7-bit address is a quarter of a vote. These writes matter
// when a log starts after the set-up, and so has no page selections.
enum { WRITES_TO_A_VOTE = 4 };

typedef struct {
    uint64_t messages, reads;
    uint64_t over_7_bits;
    // Writes to odd addresses and reads from even ones. Neither can occur with 8-bit addresses,
    // whose lowest bit is the direction.
    uint64_t wrong_parity;
    uint64_t paging_7, paging_8;
    // Reads from an odd address that is never written, such as 51h, when the address below it (50h)
    // is written. They suggest 8-bit addresses, whose lowest bit is 1 for a read.
    uint64_t paired_reads;
    // Reads from an odd address, when neither it nor the address below is ever written. They are a
    // weaker sign of 8-bit addresses.
    uint64_t lone_reads;
    // Writes to an LED driver's 7-bit address, which suggest 7-bit addresses. They are not counted
    // if the next address up is read, because the two could then be one device's 8-bit addresses.
    uint64_t driver_writes;
    bool has_driver;
} address_signs_t;

static address_signs_t add_up(const address_counts_t *counts) {
    address_signs_t signs = {0};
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

// Returns the votes for 8-bit addresses that come from reads at odd addresses. Such reads are
// common with 7-bit addresses too, so they count only if at most one message in the log is
// impossible with 8-bit addresses (a write to an odd address, or a read from an even one).
static uint64_t weight_of_parity(const address_signs_t *signs) {
    if (signs->wrong_parity > 1) {
        return 0;
    }
    const bool has_lone_reads =
        signs->lone_reads > 0 && signs->reads < signs->messages && signs->wrong_parity == 0;
    return STRONG * (signs->paired_reads + has_lone_reads);
}

unsigned find_address_bits(trace_t *trace, const address_counts_t *counts) {
    const address_signs_t signs = add_up(counts);
    const uint64_t for_7 =
        signs.wrong_parity + STRONG * signs.paging_7 + signs.driver_writes / WRITES_TO_A_VOTE;
    const uint64_t for_8 = signs.over_7_bits + STRONG * signs.paging_8 + weight_of_parity(&signs);
    if (for_8 > for_7 && (for_8 > 1 || signs.messages == 1)) {
        if (signs.over_7_bits == 0 && signs.reads == 0) {
            trace_warn(trace, 0,
                       "the addresses are assumed to be 8-bit and are halved, because that gives "
                       "an LED driver's address; if they are already 7-bit, use --address-bits 7");
        }
        return 8;
    }
    const bool is_clearly_7_bit = signs.wrong_parity + signs.paging_7 > signs.over_7_bits ||
                                  (signs.has_driver && signs.over_7_bits <= 1);
    if (!is_clearly_7_bit && signs.messages > 0) {
        trace_warn(trace, 0,
                   "the file does not show whether its addresses are 7-bit or 8-bit, so they are "
                   "assumed to be 7-bit; if they include the read/write bit, use --address-bits 8");
    }
    return 7;
}
