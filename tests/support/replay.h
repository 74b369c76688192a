// Helps to write a test as a trace: macros for common pieces of trace text, and functions that run
// `is31sim replay` on the text.
#ifndef TESTS_SUPPORT_REPLAY_H
#define TESTS_SUPPORT_REPLAY_H

#include <cJSON.h>

#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define PAGE(number) "w2@0x50 0xFE 0xC5\nw2@0x50 0xFD " #number "\n"

// Wakes a 3733 with every LED on at duty 255 and GCC 255, and leaves page 3 selected.
#define ALL_LIT PAGE(0) "w25 0 0xFF=\n" PAGE(1) "w193 0 0xFF=\n" PAGE(3) "w3 0 0x01 0xFF\n"
#define LIT_3733 "chip 3733 0x50\n" ALL_LIT

#define FRAME(number) "w2@0x74 0xFD " #number "\n"
#define FUNCTIONS FRAME(0x0B)

// LIT_3731 wakes a 3731 and leaves page 11 (function) selected. In frame f, every LED is on at duty
// 10 * (f + 1), and none blinks.
#define FILL(f, duty) FRAME(f) "w19 0 0xFF=\nw19 0x12 0=\nw145 0x24 " #duty "=\n"
#define LOW_FRAMES FILL(0, 10) FILL(1, 20) FILL(2, 30) FILL(3, 40)
#define HIGH_FRAMES FILL(4, 50) FILL(5, 60) FILL(6, 70) FILL(7, 80)
#define LIT_3731 "chip 3731 0x74\n" LOW_FRAMES HIGH_FRAMES FUNCTIONS "w2 0x0A 1\n"

// Replays the text as t.trace, and fails unless it has expect lines and they all hold.
void holds(const char *trace);

// Replays the text, fails the test unless the status is 0, and returns the JSON report. The result
// is valid until the next call.
const cJSON *replay_json(const char *trace, const char *options);

// Parses what a command printed, and fails the test unless that is one JSON document. The result is
// valid until the next call, or the next call of replay_json.
const cJSON *json_of(outcome_t outcome);

// These look up a JSON value by a path such as "chips/0/leds/SW1-CS1/duty". In a list, a step such
// as "rule=headroom" picks the first item with that text. If there is no such value, json_at
// returns null, number_at returns NaN and text_at returns an empty string.
const cJSON *json_at(const cJSON *root, const char *path);
double number_at(const cJSON *root, const char *path);
const char *text_at(const cJSON *root, const char *path);

// Returns the duty that `is31sim why` gives for arguments such as "t.trace SW1-CS1 --at 1s".
double duty_from_why(const char *arguments);

// Replays the text, and fails the test unless the status is 2, standard output is empty and the
// error contains the pattern `message`.
void is_refused(const char *trace, const char *options, const char *message);

#endif
