// Implements base/system/process.h for Windows.
#include "base/system/process.h"

#include <stdio.h>
#include <string.h>

#include "base/system/windows/handles.h"

// There is nothing to do on Windows, where a write to a closed pipe always just returns an error.
void survive_closed_pipes(void) {
}

static char unfinished[4 * MAX_PATH];

// The handler for Ctrl-C, which Windows runs on a separate thread. It returns FALSE so that the
// next handler goes on to end the program.
static BOOL WINAPI remove_unfinished(DWORD event) {
    (void)event;
    DeleteFileA(unfinished);
    return FALSE;
}

void remove_file_on_signals(const char *path) {
    snprintf(unfinished, sizeof unfinished, "%s", path);
    SetConsoleCtrlHandler(remove_unfinished, TRUE);
}

void restore_signals(void) {
    SetConsoleCtrlHandler(remove_unfinished, FALSE);
}

bool load_function(const char *library, const char *name, void *pointer) {
    HMODULE module = LoadLibraryA(library);
    const FARPROC address = module != NULL ? GetProcAddress(module, name) : NULL;
    memcpy(pointer, (const void *)&address, sizeof address);
    return address != NULL;
}

bool send_to_input_socket(const void *bytes, size_t count) {
    (void)bytes, (void)count;
    return false;
}

bool peek_at_input_socket(void *into, size_t room) {
    (void)into, (void)room;
    return false;
}
