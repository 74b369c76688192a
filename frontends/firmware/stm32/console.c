#include "frontends/firmware/stm32/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "frontends/common/command/messages.h"

// Returns the length of the terminal control sequence at the start of `bytes`, such as ESC [ 3 1 m
// for red, or 0 if there is none.
static size_t control_sequence_length(const char *bytes, size_t size) {
    if (size < 3 || bytes[0] != '\033' || bytes[1] != '[') {
        return 0;
    }
    size_t length = 2;
    while (length < size && bytes[length] >= ' ' && bytes[length] < '@') {
        length++;
    }
    return length < size && bytes[length] >= '@' && bytes[length] <= '~' ? length + 1 : 0;
}

// Copies the buffered line to `text` without terminal controls and without NUL bytes, which
// firmware often sends at the end of a string. Returns the number of NUL bytes.
static size_t copy_visible(char *text, const console_t *console) {
    size_t zeros = 0;
    for (size_t at = 0; at < console->length;) {
        const char byte = console->line[at];
        const size_t sequence = control_sequence_length(console->line + at, console->length - at);
        zeros += byte == '\0';
        if (sequence == 0 && byte != '\0' && byte != '\r' && byte != '\a' && byte != '\f') {
            *text++ = byte;
        }
        at += sequence > 0 ? sequence : 1;
    }
    *text = '\0';
    return zeros;
}

// Replaces each byte that is neither printable UTF-8 nor a tab with a question mark. Returns the
// number of bytes replaced.
static size_t replace_unprintable_bytes(char *text) {
    char printable[CONSOLE_LINE_SIZE + 1];
    memcpy(printable, text, strlen(text) + 1);
    make_printable(printable);
    size_t count = 0;
    for (size_t i = 0; text[i] != '\0'; i++) {
        if (text[i] != printable[i] && text[i] != '\t') {
            text[i] = printable[i];
            count++;
        }
    }
    return count;
}

static void end_line(console_t *console, const char *ending) {
    // Thresholds for telling text from binary data. Text may contain a few unprintable bytes, such
    // as a degree sign in Latin-1. Binary data sometimes has a single letter between two line
    // feeds, so a line that follows binary data needs a minimum length.
    enum { MIN_BYTES_PER_UNPRINTABLE = 10, MIN_LENGTH_AFTER_BINARY = 2 };
    char text[CONSOLE_LINE_SIZE + 1];
    const size_t zeros = copy_visible(text, console);
    const size_t unprintable_bytes = replace_unprintable_bytes(text);
    const size_t length = strlen(text);
    const bool is_text = unprintable_bytes * MIN_BYTES_PER_UNPRINTABLE <= length &&
                         zeros <= length / 2 + 1 &&
                         (!console->follows_binary || length >= MIN_LENGTH_AFTER_BINARY);
    if (is_text) {
        printf("%s%s", text, ending);
        console->has_printed = true;
    } else {
        console->bytes_left_out += console->length;
    }
    console->follows_binary = !is_text;
    console->length = 0;
}

// A line that does not fit the buffer is split, if possible between two UTF-8 characters.
void console_add(console_t *console, uint8_t byte) {
    enum { LONGEST_CHARACTER = 4 };
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (byte == '\n') {
        end_line(console, "\n");
        return;
    }
    if (console->length >= CONSOLE_LINE_SIZE - (continues_character ? 0 : LONGEST_CHARACTER)) {
        end_line(console, "");
    }
    console->line[console->length++] = (char)byte;
}

void console_finish(console_t *console, const char *name) {
    char text[CONSOLE_LINE_SIZE + 1];
    copy_visible(text, console);
    if (text[0] != '\0') {
        end_line(console, "\n");
    }
    if (console->has_printed && console->bytes_left_out > 0) {
        tell_user("as well as text, %s sent %" PRIu64
                  " %s of what seems to be binary data, which is not printed",
                  name, console->bytes_left_out, console->bytes_left_out == 1 ? "byte" : "bytes");
    }
    *console = (console_t){0};
}
