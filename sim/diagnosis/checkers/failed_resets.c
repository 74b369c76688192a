#include "sim/diagnosis/checkers/failed_resets.h"

// Only a single write to the reset register counts as an attempt to reset. A burst that merely runs
// across the register does not.
void note_failed_reset(const inspection_t *at, failed_resets_t *failures, const access_t *access) {
    if (access->role == ROLE_RESET && access->outcome != ACCESS_RESET &&
        at->bus->message.length == 2 && !is_misdirected(at)) {
        note_repeat(&failures->writes, at->now);
        failures->last = *access;
    }
}

// Returns a lit LED whose duty was written before the failed reset, or -1 if there is none. Such an
// LED would be dark if the reset had worked.
static int find_led_lit_from_before(const inspection_t *at, origin_t reset) {
    for (unsigned led = 0; at->facts->shown.has_light && led < MAX_LEDS; led++) {
        if (at->facts->shown.picture.duty[led] > 0 && at->config->fitted[led]) {
            const origin_t written =
                history_written(&at->facts->history, chip_led_bits(at->chip, led, ROLE_PWM));
            if (has_happened(written) && is_after(reset, written)) {
                return (int)led;
            }
        }
    }
    return -1;
}

void judge_failed_resets(const inspection_t *at, const failed_resets_t *failures,
                         const rule_t *rule, const char *mistake) {
    if (failures->writes.count == 0) {
        return;
    }
    finding_t finding =
        new_finding(at, rule, failures->writes.first, "the reset register (%02Xh on page %u) %s",
                    failures->last.reg, failures->last.page, mistake);
    const int survivor = find_led_lit_from_before(at, failures->writes.last);
    if (survivor >= 0) {
        APPEND(finding.message,
               "; LEDs such as %s still show the picture from before the attempted reset",
               name_of(at, (unsigned)survivor).text);
        finding.severity = SEVERITY_WARNING;
        finding.explains = true;
    }
    depend_on_writes(&finding, &failures->writes, &failures->last);
    emit(at, &finding);
}
