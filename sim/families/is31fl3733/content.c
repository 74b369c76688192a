// Describes in words the auto breath modes that an IS31FL3733, 3736 or 3737 plays by itself.
// Snapshot files store these words, so they must not change.
#include "base/phrase.h"
#include "model/is31fl3733/engine.h"
#include "sim/families/is31fl3733/descriptor.h"
#include "sim/pictures/chip_content.h"

static void describe_breath(const chip_t *chip, const breath_t *breath, char *text) {
    static const char *const PHASES[] = {"rise", "hold", "fall", "off"};
    const uint64_t unit_ns = (uint64_t)breath->unit_steps * scan_length(&chip->scan) *
                             chip_rate(chip)->t_scan_ns / PWM_TICKS;
    text_append(text, EFFECT_WORDS, "auto breath: ");
    for (breath_phase_t phase = PHASE_T1; phase < PHASE_ENDED; phase++) {
        text_append(text, EFFECT_WORDS, "%s %s, ", PHASES[phase],
                    phrase_duration(unit_ns * breath->settings.units[phase]).text);
    }
    text_append(text, EFFECT_WORDS, "from T%u, ", breath->settings.begin + 1);
    if (breath->settings.loops == 0) {
        text_append(text, EFFECT_WORDS, "endless");
    } else {
        text_append(text, EFFECT_WORDS, "%s, ending %s",
                    phrase_count(breath->settings.loops, "loop").text,
                    breath->settings.ends_on ? "on" : "off");
    }
}

void is31fl3733_add_content(const chip_t *chip, chip_content_t *content) {
    for (unsigned led = 0; is31fl3733_config(chip, CONFIG_B_EN) && led < LED_SLOTS; led++) {
        const int abm = is31fl3733_abm_of(chip, led);
        if (abm < 0 || content->pictures[0].duty[led] == 0) {
            continue;
        }
        content->effect_of[0][led] = (uint8_t)(abm + 1);
        if (content->effects[abm + 1][0] == '\0') {
            describe_breath(chip, &chip->is31fl3733.breath[abm], content->effects[abm + 1]);
        }
    }
}
