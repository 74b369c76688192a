// Implements base/system/terminal.h for POSIX systems.
#include "base/system/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

// There is nothing to prepare on POSIX: the streams are already binary, and the terminal chooses
// its own encoding.
void prepare_standard_streams(void) {
}

bool is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

bool terminal_obeys_sequences(FILE *stream) {
    return is_terminal(stream);
}

unsigned terminal_width(FILE *stream) {
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}
