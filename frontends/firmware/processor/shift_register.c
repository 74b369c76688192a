#include "frontends/firmware/processor/shift_register.h"

// The latch is handled first. If the clock and the latch rise together, the outputs get the
// contents from before the shift.
void shift_register_follow(shift_register_t *chain, const pin_set_t *high) {
    const bool clock_is_high = pin_set_has(high, chain->clock);
    const bool latch_is_high = pin_set_has(high, chain->latch);
    if (latch_is_high && !chain->latch_is_high) {
        chain->output_lows = chain->shifted_lows;
    }
    if (clock_is_high && !chain->clock_is_high) {
        chain->shifted_lows = chain->shifted_lows << 1 | !pin_set_has(high, chain->data);
    }
    chain->clock_is_high = clock_is_high;
    chain->latch_is_high = latch_is_high;
}

void shift_register_take_word(shift_register_t *chain, uint32_t word, unsigned count) {
    chain->shifted_lows = chain->shifted_lows << count | (~word & ((UINT32_C(1) << count) - 1));
    chain->output_lows = chain->shifted_lows;
}
