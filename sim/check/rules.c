#include "sim/check/rules.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const rule_t RULES[RULE_COUNT] = {
    [RULE_PAGE_LOCKED] =
        {"page-locked",
         "The chip stayed on the old page, so the bytes that follow went to other registers.",
         "Write C5h to FEh before each write to FDh.", "Table 3", SEVERITY_ERROR},
    [RULE_RESERVED_PAGE] = {"reserved-page", "What is written to that page is lost.",
                            "Select a page that the part has.", "Table 2", SEVERITY_ERROR},
    [RULE_NO_CHIP] = {"no-chip", "Nothing acknowledged it.",
                      "Use the 7-bit address that the chip's address pins select.", "Table 1",
                      SEVERITY_ERROR},
    [RULE_CHIP_NOT_SIMULATED] = {"chip-not-simulated", "Its LEDs are missing from the picture.",
                                 "Add it with --chip.", "Table 1", SEVERITY_WARNING},
    [RULE_CHIP_UNUSED] = {"chip-unused", "It stays in shutdown, and its LEDs dark.",
                          "Set up every chip of the board.", "Table 1", SEVERITY_WARNING},
    [RULE_UNREADABLE_REGISTER] = {"unreadable-register",
                                  "The answer is not specified; the model gives 00h.",
                                  "Keep a copy of the value in the firmware.", "Reading operation",
                                  SEVERITY_WARNING},
    [RULE_RESET_WRITTEN] = {"reset-written", "No reset happened, and the old state survives.",
                            "Read 11h of page 3 instead.", "11h Reset Register", SEVERITY_WARNING},
    [RULE_PAST_THE_END] = {"past-the-end", "They were acknowledged and dropped.",
                           "End the burst at the block's last register.", "Register definition",
                           SEVERITY_NOTE},
    [RULE_WRONG_LAYOUT] = {"wrong-layout",
                           "The byte drives nothing, and other LEDs may be shifted.",
                           "Use this part's map, which has gaps.", "Figure 9", SEVERITY_WARNING},
    [RULE_SMBUS_COUNT] = {"smbus-count",
                          "The count was stored as data, and the data one register late.",
                          "Use an I2C block write, which sends no count.", "Address auto increment",
                          SEVERITY_WARNING},
    [RULE_BURST_SHORT] = {"burst-short", "That LED keeps its power-on duty.", "Send one more byte.",
                          "Address auto increment", SEVERITY_WARNING},
    [RULE_NEVER_LIT] = {"never-lit", "It stored the duties, and drove no current.",
                        "Open each gate named; `is31sim why` gives the writes.",
                        "Tables 7, 13 and 14", SEVERITY_WARNING},
    [RULE_HELD_DARK] = {"held-dark", "It drives no current now.",
                        "If that is not meant, `is31sim why` gives the writes.", "Shutdown mode",
                        SEVERITY_NOTE},
    [RULE_ALL_ZERO] = {"all-zero", "It shows darkness, as it was told to.",
                       "Look at the scaling and gamma in the firmware.", "Table 10", SEVERITY_NOTE},
    [RULE_MASKED_LEDS] = {"masked-leds", "They stay dark.",
                          "Set their on/off bits, if they should light.", "Table 7", SEVERITY_NOTE},
    [RULE_UNFITTED_ON] = {"unfitted-on", "Driving an empty place can light other LEDs faintly.",
                          "Clear those on/off bits.", "3731 application note, Q1",
                          SEVERITY_WARNING},
    [RULE_POWER_LOST] = {"power-lost", "It is back in shutdown, with its registers cleared.",
                         "Set it up again after power returns.", "11h Reset Register",
                         SEVERITY_WARNING},
    [RULE_CONFIG_OVERWRITTEN] = {"config-overwritten",
                                 "All eight bits are taken, so the chip shut down.",
                                 "Keep a copy of 00h, and set SSD in each write.", "Table 13",
                                 SEVERITY_NOTE},
    [RULE_SDB_ACCESS] = {"sdb-access",
                         "The model takes it [sdb-access], but the datasheet promises less.",
                         "Raise SDB first.", "Hardware shutdown", SEVERITY_NOTE},
    [RULE_UNAVAILABLE_CODE] = {"unavailable-code",
                               "The model runs the longest time; the real chip may do anything.",
                               "Use T2 codes up to 8, and T4 codes up to 10.", "Tables 15 and 16",
                               SEVERITY_WARNING},
    [RULE_BREATH_NOT_LATCHED] = {"breath-not-latched", "It breathes with the settings from before.",
                                 "Write 00h to 0Eh of page 3 after 02h-0Dh.",
                                 "0Eh Time Update Register", SEVERITY_WARNING},
    [RULE_BREATH_ORDER] = {"breath-order", "The first loop may start at the wrong point.",
                           "Write the times, clear B_EN, set B_EN, then write 0Eh.", "Figure 16",
                           SEVERITY_WARNING},
    [RULE_BREATH_DISABLED] = {"breath-disabled", "They follow their PWM registers.",
                              "Set B_EN, bit 1 of 00h on page 3.", "Table 13", SEVERITY_NOTE},
    [RULE_DETECTION_EARLY] = {"detection-early", "It gave the old results.",
                              "Take OSD from 0 to 1, then wait two scans (3.264 ms).",
                              "Open/short detect function", SEVERITY_WARNING},
    [RULE_DETECTION_GCC] = {"detection-gcc",
                            "The results are not right; the model finds no faults [detection].",
                            "Set GCC to 01h for the detection.", "Open/short detect function",
                            SEVERITY_WARNING},
    [RULE_SYNC_MASTERS] = {"sync-masters", "Both drive the SYNC line.", "Make one chip the master.",
                           "Note 4", SEVERITY_WARNING},
    [RULE_SYNC_ORDER] = {"sync-order", "Its scan will not line up with the master's.",
                         "Configure the slaves before the master.", "Note 4", SEVERITY_NOTE},
    [RULE_TEST_MODE] = {"test-mode",
                        "E1h can hold one row at 12 times its current, and the trims can change "
                        "the chip for good.",
                        "Leave E1h-E3h at 00h.", "Test mode", SEVERITY_WARNING},
    [RULE_UNWRITTEN_RAM] = {"unwritten-ram", "Frame RAM is random at power-on, and shows as noise.",
                            "Clear the frame's on/off and PWM bytes before waking the chip.",
                            "3731 application note, Q17", SEVERITY_WARNING},
    [RULE_NO_REFRESH] = {"no-refresh",
                         "Waking may clear some of them; the model keeps all [3731-retention].",
                         "Write the frame again after waking.", "3731 application note, Q17",
                         SEVERITY_NOTE},
    [RULE_FRAME_MASKS_DIFFER] = {"frame-masks-differ",
                                 "Each frame has its own, so flipping between them can flicker.",
                                 "Give the frames the same on/off bits.",
                                 "3731 application note, Q1", SEVERITY_NOTE},
    [RULE_STILL_BREATH] =
        {"still-breath",
         "The model waits for a change of frame [still-breath]; the evidence is mixed.",
         "Switch frames to get a fade.", "3731 application note, Q12", SEVERITY_NOTE},
    [RULE_AUDIO_MODES] = {"audio-modes", "The result is not specified.",
                          "With AE, use picture mode and clear B_EN.", "3731 application note, Q10",
                          SEVERITY_WARNING},
    [RULE_I2C_TIMING] = {"i2c-timing", "The real chip may miss or mistake bits.",
                         "Slow the bus down.", "Digital input switching characteristics",
                         SEVERITY_WARNING},
    [RULE_STARTS_LATE] = {"starts-late", "The model starts cold, and so stays dark.",
                          "Give --warm to assume a running chip.", "Shutdown mode",
                          SEVERITY_WARNING},
    [RULE_ACK_DIFFERS] = {"ack-differs", "The model followed the capture.",
                          "Check the chip's power, address pins and IICRST.", "I2C interface",
                          SEVERITY_WARNING},
    [RULE_READ_DIFFERS] = {"read-differs", "The board has a fault, or is31sim has.",
                           "Check the board, then docs/assumptions.md.", "Reading operation",
                           SEVERITY_WARNING},
    [RULE_INTB_DIFFERS] = {"intb-differs", "There is a fault, or just an oscillator that is off.",
                           "Try the chip's clock key.", "Interrupt control", SEVERITY_WARNING},
    [RULE_UNWISE_VALUE] = {"unwise-value",
                           "The simulation goes on, outside what the datasheet covers.",
                           "Keep vcc within 2.7 to 5.5 V, and rext at 20k or more (3731: 18k).",
                           "Electrical characteristics", SEVERITY_WARNING},
    [RULE_SUPPLY_BUDGET] = {"supply-budget", "The supply may sag or cut out.",
                            "Lower GCC or the duties.", "Power dissipation", SEVERITY_WARNING},
    [RULE_JUNCTION_HEAT] = {"junction-heat", "That is over the operating limit of 125 C.",
                            "Lower vcc or the current.", "Power dissipation", SEVERITY_WARNING},
    [RULE_HEADROOM] = {"headroom", "They are dimmer than set.", "Raise vcc, or lower the current.",
                       "3731 application note, Q14", SEVERITY_WARNING},
    [RULE_GHOSTS] = {"ghosts",
                     "This is a prediction from the board's capacitances, which may be defaults.",
                     "Set 0Fh and 10h of page 3, or GEN in the 3731's C2h.", "De-ghost function",
                     SEVERITY_NOTE},
    [RULE_WASTED_BYTES] = {"wasted-bytes",
                           "It took them, which also heals any that were corrupted.",
                           "To save bus time, send only what changed.", "Address auto increment",
                           SEVERITY_NOTE},
    [RULE_PAGE_OVERHEAD] = {"page-overhead", "It took them; a page stays selected.",
                            "Select the page once, and send a burst.", "Table 2", SEVERITY_NOTE},
    [RULE_LONG_BUSY] = {"long-busy", "Firmware that blocks on the bus does nothing else meanwhile.",
                        "Spread the writes out, or raise the bus speed.", "I2C interface",
                        SEVERITY_NOTE},
};

const char *severity_name(severity_t severity) {
    return severity == SEVERITY_ERROR ? "error" : severity == SEVERITY_WARNING ? "warning" : "note";
}

void stand_at(checker_t *checker, const sim_t *sim, size_t chip, uint32_t line) {
    checker->address = sim->board->chips[chip].address;
    checker->last_line = line != 0 ? line : checker->transfer_line + (checker->transfer_line == 0);
}

void report(checker_t *checker, const sim_t *sim, rule_id_t rule, const char *format, ...) {
    for (finding_t *old = checker->findings; old < checker->findings + checker->count; old++) {
        if (old->rule == &RULES[rule] && old->address == checker->address) {
            old->count++;
            return;
        }
    }
    if (checker->disabled[rule]) {
        return;
    }
    finding_t *finding = &checker->findings[checker->count++];
    *finding = (finding_t){&RULES[rule], checker->last_line, sim->now_ns, checker->address, 1, ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

static int by_severity_then_rule(const void *first, const void *second) {
    const finding_t *a = first;
    const finding_t *b = second;
    if (a->rule->severity != b->rule->severity) {
        return (int)a->rule->severity - (int)b->rule->severity;
    }
    return a->rule != b->rule ? (int)(a->rule - b->rule) : a->address - b->address;
}

void sort_findings(checker_t *checker) {
    qsort(checker->findings, checker->count, sizeof(finding_t), by_severity_then_rule);
}
