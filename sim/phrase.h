// Helpers for building messages: short phrases for durations, counts and names, and a printf that
// appends to a buffer. Text that does not fit its buffer is silently truncated.
#ifndef SIM_PHRASE_H
#define SIM_PHRASE_H

#include <stddef.h>

#include "sim/board/board.h"

// A short string that is returned by value, so that a call can be used as an argument of printf.
typedef struct {
    char text[48];
} phrase_t;

phrase_t phrase_duration(uint64_t ns);                    // such as "290 ms"
phrase_t phrase_count(uint64_t count, const char *noun);  // such as "1 LED" or "2 LEDs"
phrase_t phrase_led(const board_t *board, led_ref_t led); // such as "SW1-CS1" or "0x50:SW1-CS1"
phrase_t phrase_pin(const part_t *part, unsigned pin);    // such as "CS3"

// Names a place in the input: "line 8", or "transfer 8" if the input has no lines of text.
phrase_t phrase_place(bool counts_transfers, uint32_t line);

// Names a page and its purpose: "page 3 (function)", or just "page 9" if the part has no such page.
phrase_t phrase_page(const chip_t *chip, unsigned page);

void text_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Appends formatted text to a char array. `text` must be an array and not a pointer, because its
// size is taken with sizeof.
#define APPEND(text, ...) text_append((text), sizeof(text), __VA_ARGS__)

#endif
