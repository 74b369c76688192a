// Prints the text that firmware sends on a serial port. Each line is classified as text or as
// binary data, such as the traffic between the halves of a split keyboard. Only text is printed.
#ifndef FRONTENDS_FIRMWARE_STM32_CONSOLE_H
#define FRONTENDS_FIRMWARE_STM32_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CONSOLE_LINE_SIZE = 1024 };

// The state of one port's console. Initialise it to zero.
typedef struct {
    char line[CONSOLE_LINE_SIZE];
    size_t length;
    bool follows_binary, has_printed;
    uint64_t bytes_left_out;
} console_t;

void console_add(console_t *console, uint8_t byte);

// Prints any final line that has no line feed. If the port sent both text and binary data, this
// also tells the user how many bytes were left out. `name` is the port's name, such as "USART1".
void console_finish(console_t *console, const char *name);

#endif
