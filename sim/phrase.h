// Builds the sentences of the diagnosis. A text that does not fit its buffer is cut.
#ifndef SIM_PHRASE_H
#define SIM_PHRASE_H

#include <stddef.h>

#include "sim/board/board.h"

// A few words, returned by value so that they can stand among printf's arguments.
typedef struct {
    char text[48];
} phrase_t;

phrase_t phrase_duration(uint64_t ns);                    // "290 ms"
phrase_t phrase_count(uint64_t count, const char *noun);  // "1 LED", "2 LEDs"
phrase_t phrase_led(const board_t *board, led_ref_t led); // as board_led_name
phrase_t phrase_pin(const part_t *part, unsigned pin);    // "CS3"

// Names a place in the input: "line 8", or "transfer 8" if the input has no lines of text.
phrase_t phrase_place(const input_evidence_t *input, uint32_t line);

void text_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// For a text that is an array.
#define APPEND(text, ...) text_append((text), sizeof(text), __VA_ARGS__)

#endif
