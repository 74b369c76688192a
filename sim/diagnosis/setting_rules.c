// Mistakes with settings that some families have in common. Their files call these.
#include "sim/diagnosis/family_rules.h"

// Every datasheet that describes the detection asks for this current.
enum { GCC_FOR_DETECTION = 0x01 };

void check_run_bit_kept(const inspection_t *at, const access_t *access) {
    const unsigned raised = access->value & ~(unsigned)access->previous;
    if ((access->previous & ~access->value & chip_family(at->chip)->run_bit.mask) && raised != 0) {
        report(
            at, &RULES[RULE_CONFIG_OVERWRITTEN], at->now,
            "this write to %02Xh sets bits %02Xh, but also clears the run bit (SSD), so the chip "
            "shut down",
            access->reg, raised);
    }
}

// A capture that starts late may have missed the start of the detection.
void check_detection_read(const inspection_t *at, origin_t started, bool is_running, uint8_t gcc,
                          const char *how_to_wait) {
    if (is_running || (!has_happened(started) && !at->sim->devices[at->index].warmed)) {
        report(at, &RULES[RULE_DETECTION_EARLY], at->now, "open/short results were read %s",
               has_happened(started) ? "before the detection had ended"
                                     : "with no detection started")
            ->fix = how_to_wait;
    } else if (has_happened(started) && gcc != GCC_FOR_DETECTION) {
        report(at, &RULES[RULE_DETECTION_GCC], at->now,
               "open/short detection ran with the global current (GCC) at %02Xh, not 01h", gcc);
    }
}

// One duty for all is a fill, which takes no account of which LEDs are in use.
void judge_scaling_and_rows(const inspection_t *at) {
    const part_t *part = chip_part(at->chip);
    const uint8_t first_duty = chip_bits(at->chip, chip_led_bits(at->chip, 0, ROLE_PWM));
    uint8_t scaling[MAX_LEDS];
    chip_scaling(at->chip, scaling);
    bool is_fill = true;
    unsigned count = 0;
    unsigned first = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        const uint8_t duty = chip_bits(at->chip, chip_led_bits(at->chip, led, ROLE_PWM));
        is_fill = is_fill && duty == first_duty;
        if (duty != 0 && at->config->fitted[led] &&
            (scaling[led] == 0 || part_row_of(part, led) >= at->chip->scan.rows)) {
            first = count++ == 0 ? led : first;
        }
    }
    if (count == 0 || !at->record->epoch.has_lit || !chip_awake(at->chip) ||
        (is_fill && !at->sim->board->has_layout)) {
        return;
    }
    const bool is_scanned = part_row_of(part, first) < at->chip->scan.rows;
    const register_bits_t bits = is_scanned ? chip_led_bits(at->chip, first, ROLE_SCALING)
                                            : chip_family(at->chip)->scan_rows;
    const origin_t origin = history_changed(&at->record->history, at->chip, bits);
    finding_t *finding =
        report(at, &RULES[RULE_LEDS_WITHOUT_CURRENT],
               has_happened(origin) ? origin : at->record->epoch.last_duty,
               "%s, from %s on, %s a duty but no current: ", phrase_count(count, "LED").text,
               name_of(at, first).text, count == 1 ? "has" : "have");
    if (is_scanned) {
        APPEND(finding->message, "that one's %s (page %u, %02Xh) is 0",
               chip_register(at->chip, bits.page, bits.reg)->name, bits.page, bits.reg);
    } else {
        APPEND(finding->message, "only %u of the %u rows are scanned (page %u, %02Xh)",
               at->chip->scan.rows, part->rows, bits.page, bits.reg);
    }
}
