#include "tests/sim/diagnosis/plants.h"

#include <stdlib.h>

const plant_t PLANTS[] = {
    {WAKES_FIRST, ON(CHIP_3731), "unwritten-ram", STAYS_LIT, "a brief flash"},
    {SKIPS_ON_OFF, ON(CHIP_3731), "unwritten-ram", BY_CAUSE, "on/off registers (00h-11h)"},
    {SKIPS_ON_OFF, PAGED, "never-lit", BY_GATE, "on/off bit*never written"},
    {SKIPS_SCALING, ON(CHIP_3741A), "never-lit", BY_GATE, "scaling"},
    {SKIPS_RUN_BIT, ALL, "never-lit", BY_GATE, "(SSD) is 0"},
    {SKIPS_CURRENT, LOCKED, "never-lit", BY_GATE, "(GCC) is 0"},
    {WRITES_RESET, ON(CHIP_3733), "reset-written", STAYS_LIT, "only a read"},
    {IS_REPLUGGED, ALL, "power-lost", BY_CAUSE, "not set up"},
    {LEAVES_SDB_LOW, ALL, "never-lit", BY_GATE, "SDB*low"},
    {LOSES_UNLOCK, LOCKED, "page-locked", BY_CAUSE, "was ignored"},
    {COMPUTES_PAGE_0, PAGED, "wrong-page", BY_CAUSE, "never selected"},
    {FORGETS_PAGE, MASKED, "wrong-page", BY_CAUSE, "duties went to"},
    {ADDS_COUNT, ALL, "smbus-count", UNJUDGED, "SMBus"},
    {ADDS_ZERO, ALL, "stray-byte", BY_CAUSE, "00h"},
    {SENDS_ONE_SHORT, ALL, "burst-short", BY_CAUSE, "one byte short"},
    {OVERFLOWS_WIRE, ALL, "burst-cut", BY_CAUSE, "32 bytes"},
    {LOOPS_TOO_FAR, PAGED, "past-the-end", STAYS_LIT, "past*last writable"},
    {OVERWRITES_RUN_BIT, ON(CHIP_3733), "config-overwritten", BY_CAUSE, "run bit"},
    {CLEARS_ONE_BIT, MASKED, "masked-leds", BY_GATE, "on/off bit"},
    {SHIFTS_MASK, ON(CHIP_3731), "never-lit", BY_GATE, "on/off bit is 0"},
    {ENABLES_UNFITTED, ON(CHIP_3731), "unfitted-on", UNJUDGED, "39 positions"},
    {MASKS_ONE_FRAME, ON(CHIP_3731), "frame-masks-differ", STAYS_LIT, "only in frame 0"},
    {NEVER_FLIPS, ON(CHIP_3731), "frame-not-shown", BY_CAUSE, "drawn in frame 1"},
    {IGNORES_GAPS, ON(CHIP_3733), "wrong-layout", STAYS_LIT, "no LED*is31fl3736"},
    {SCALES_TO_ZERO, ALL, "all-zero", BY_CAUSE, "every duty"},
    {SKIPS_DE_GHOSTING, ON(CHIP_3733), "ghosts", STAYS_LIT, "stray current"},
    {RUNS_BRIGHT, ON(CHIP_3733), "supply-budget", STAYS_LIT, "500 mA"},
    {BREATHES_ON_STILL, ON(CHIP_3731), "still-breath", STAYS_LIT, "pause 28 ms"},
    {RESENDS_ALL, ALL, "wasted-bytes", STAYS_LIT, "to PWM registers"},
    {SELECTS_EACH_BYTE, ALL, "page-overhead", STAYS_LIT, "selected again"},
    {NEVER_PAUSES, ALL, "long-busy", STAYS_LIT, "without a pause"},
    {USES_OTHER_LIBRARY, ON(CHIP_3733) | ON(CHIP_3731), "no-chip", UNJUDGED, "for another part"},
    {SHIFTS_ADDRESS_RIGHT, ALL, "no-chip", NO_CURE, "shifted right"},
    {SHIFTS_ADDRESS_LEFT, ALL, "no-chip", NO_CURE, "8-bit form"},
    {SHARES_WITH_EEPROM, ON(CHIP_3733), "shared-address", STAYS_LIT, "EEPROM"},
    {FORGETS_SECOND_CHIP, ALL, "chip-unused", BY_CAUSE, "no transfer"},
    {HAS_OPEN_JOINT, ON(CHIP_3733), "faulty-leds", UNJUDGED, "the pin CS1"},
    {IS_REFUSED_ONCE, ALL, "ack-differs", STAYS_LIT, "did not acknowledge"},
    {UNLOCK_IS_REFUSED, LOCKED, "ack-differs", BY_CAUSE, "did not acknowledge"},
    {RESETS_LATE, LOCKED, "reset-after-set-up", BY_CAUSE, "erased"},
    {STARVES_SECOND_CHIP, ALL, "no-pictures", BY_CAUSE, "never got"},
};

const size_t PLANT_COUNT = COUNT_OF(PLANTS);

unsigned rounds(unsigned usual) {
    const char *factor = getenv("IS31SIM_ROUNDS");
    return usual * (factor != NULL ? (unsigned)strtoul(factor, NULL, 10) : 1);
}

void require(bool holds, const char *what, unsigned round, const char *command) {
    if (!holds) {
        shell("cp ?.trace " BUILD_DIR "/");
        ck_abort_msg("round %u: %s; see a.trace in the build folder\n%.2500s", round, what,
                     shell_unchecked("is31sim %s 2>&1", command).out);
    }
}

void adapt_to_mistake(mistake_t mistake, show_t *show, style_t *style) {
    const bool is_advice = mistake == RESENDS_ALL || mistake == SELECTS_EACH_BYTE ||
                           mistake == NEVER_PAUSES || mistake == RUNS_BRIGHT ||
                           mistake == SKIPS_DE_GHOSTING || mistake == LOOPS_TOO_FAR;
    const bool is_unanswered = mistake == USES_OTHER_LIBRARY || mistake == SHIFTS_ADDRESS_RIGHT ||
                               mistake == SHIFTS_ADDRESS_LEFT;
    const bool cuts_bursts =
        mistake == SENDS_ONE_SHORT || mistake == OVERFLOWS_WIRE || mistake == ADDS_COUNT;
    show->by_on_off_bits = false;
    show->chip_count = mistake == FORGETS_SECOND_CHIP || mistake == STARVES_SECOND_CHIP ? 2 : 1;
    if (mistake == RESENDS_ALL) {
        show->frame_count = 30;
    } else if (mistake == NEVER_PAUSES) {
        show->frame_count = 9;
    } else if (mistake == MASKS_ONE_FRAME) {
        show->frame_count = 4;
    }
    if (mistake == IGNORES_GAPS || mistake == NEVER_PAUSES) {
        show->pattern = NOISE;
    } else if (mistake == SKIPS_DE_GHOSTING) {
        show->pattern = SPARSE;
    } else if (mistake == HAS_OPEN_JOINT || mistake == ENABLES_UNFITTED || is_advice) {
        show->pattern = SOLID;
    }
    style->names_chips =
        (style->names_chips || is_unanswered || mistake == FORGETS_SECOND_CHIP ||
         mistake == IGNORES_GAPS || mistake == COMPUTES_PAGE_0 ||
         (mistake == ADDS_ZERO && show->kind == CHIP_SNLED) || mistake == HAS_OPEN_JOINT) &&
        mistake != USES_OTHER_LIBRARY && mistake != ENABLES_UNFITTED;
    style->is_capture = style->is_capture && !is_unanswered;
    style->only_changes =
        style->only_changes && !is_advice && !cuts_bursts && mistake != SCALES_TO_ZERO;
    style->double_buffered = mistake == MASKS_ONE_FRAME || mistake == NEVER_FLIPS ||
                             (style->double_buffered && mistake != BREATHES_ON_STILL &&
                              mistake != FORGETS_PAGE && mistake != RESENDS_ALL);
    style->resends_on_off = style->resends_on_off && mistake != FORGETS_PAGE;
    if (is_advice) {
        style->selects_each_time = mistake == SELECTS_EACH_BYTE;
        style->burst = mistake == SELECTS_EACH_BYTE ? 1 : style->burst < 16 ? 16 : style->burst;
        style->frame_ms = mistake == NEVER_PAUSES ? 0 : 16;
        style->speed_khz = mistake == NEVER_PAUSES ? 100 : 400;
        style->pause_us = 0;
        style->has_other_devices = false;
    }
    if (cuts_bursts) {
        // Avoid bursts that are a multiple of 32 bytes. If each lost a byte, they would look
        // exactly like the result of a full Wire buffer.
        const bool fills_wire = mistake == OVERFLOWS_WIRE || style->burst % 32 == 0;
        style->burst = fills_wire || style->burst % 4 != 0 ? 255 : style->burst;
    }
}
