#include "frontends/common/command/terminal_style.h"

#include <stdlib.h>
#include <string.h>

#include "base/system/terminal.h"

bool wants_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (no_colour == NULL || *no_colour == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0) && terminal_obeys_sequences(stream);
}

unsigned terminal_columns(FILE *stream) {
    const unsigned width = terminal_width(stream);
    return width > 0 ? width : 100;
}
