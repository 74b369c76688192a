// A small program that uses the shared library as a user's would. It lights one LED, and exits with
// status 0 if the library reports that LED correctly.
#include <is31sim.h>
#include <stdio.h>
#include <string.h>

static int fail(const is31sim_board *board, const char *step) {
    fprintf(stderr, "%s failed: %s\n", step, is31sim_error(board));
    return 1;
}

int main(void) {
    // These writes start a 3733 at full current, turn SW1-CS1 on, and set its duty to 80h.
    static const uint8_t WRITES[][2] = {{0xFE, 0xC5}, {0xFD, 3},   {0x00, 0x01}, {0x01, 0xFF},
                                        {0xFE, 0xC5}, {0xFD, 0},   {0x00, 0x01}, {0xFE, 0xC5},
                                        {0xFD, 1},    {0x00, 0x80}};
    is31sim_board *board = is31sim_new();
    if (is31sim_load_board(board, "is31fl3733") != IS31SIM_OK) {
        return fail(board, "loading the board");
    }
    for (size_t i = 0; i < sizeof WRITES / sizeof WRITES[0]; i++) {
        is31sim_write(board, 0x50, WRITES[i], sizeof WRITES[i], IS31SIM_STOP);
    }
    is31sim_advance(board, 100 * IS31SIM_MS);
    is31sim_light light;
    if (is31sim_get_led(board, "SW1-CS1", &light) != IS31SIM_OK || light.duty != 0x80) {
        return fail(board, "lighting an LED");
    }
    const char *text;
    if (is31sim_why(board, "SW1-CS1", &text) != IS31SIM_OK || strstr(text, "is lit") == NULL) {
        return fail(board, "asking why");
    }
    if (is31sim_get_text(board, IS31SIM_TEXT_SNAPSHOT, &text) != IS31SIM_OK ||
        is31sim_compare_snapshot(board, "own", text, NULL, &text) != IS31SIM_OK) {
        return fail(board, "matching its own snapshot");
    }
    is31sim_free(board);
    return 0;
}
