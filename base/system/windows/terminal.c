// Implements base/system/terminal.h for Windows.
#include "base/system/terminal.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/system/windows/handles.h"

// Windows shells do not expand wildcards such as *.csv, and leave that to the program. Setting this
// variable makes MinGW's start-up code expand them.
int _dowildcard = -1; // NOLINT(bugprone-reserved-identifier)

enum { CONSOLE_BUFFER_SIZE = 1 << 16 };

static UINT earlier_code_page;
static HANDLE changed_console; // The console whose mode we changed, or null.
static DWORD earlier_mode;

// Puts back the console's code page and mode at exit, because the user's shell goes on using the
// console.
static void restore_console(void) {
    fflush(stdout);
    fflush(stderr);
    if (earlier_code_page != 0) {
        SetConsoleOutputCP(earlier_code_page);
    }
    if (changed_console != NULL) {
        SetConsoleMode(changed_console, earlier_mode);
    }
}

void prepare_standard_streams(void) {
    _setmode(fileno(stdin), _O_BINARY);
    _setmode(fileno(stdout), _O_BINARY);
    _setmode(fileno(stderr), _O_BINARY);
    // Buffer the output to a console fully, because Windows has no line buffering. Without a
    // buffer, printf would send one byte at a time, which is slow and splits UTF-8 characters.
    if (is_terminal(stdout)) {
        setvbuf(stdout, NULL, _IOFBF, CONSOLE_BUFFER_SIZE);
    }
    if (is_terminal(stderr)) {
        setvbuf(stderr, NULL, _IOFBF, CONSOLE_BUFFER_SIZE);
    }
    earlier_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
}

// Does not use isatty, because the C library's isatty also treats the NUL device as a terminal.
bool is_terminal(FILE *stream) {
    DWORD mode;
    return GetConsoleMode(handle_of(fileno(stream)), &mode);
}

// Switches on the console's support for ANSI escape sequences, which is off by default. This fails
// before Windows 10.
bool terminal_obeys_sequences(FILE *stream) {
    HANDLE console = handle_of(fileno(stream));
    DWORD mode;
    if (!GetConsoleMode(console, &mode)) {
        return false;
    }
    if (changed_console == NULL) {
        changed_console = console;
        earlier_mode = mode;
    }
    return SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

unsigned terminal_width(FILE *stream) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    return GetConsoleScreenBufferInfo(handle_of(fileno(stream)), &screen)
               ? (unsigned)(screen.srWindow.Right - screen.srWindow.Left + 1)
               : 0;
}
