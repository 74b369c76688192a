// Implements is31sim_report, which prints a run's findings and returns an exit status.
#include <is31sim_companions.h>

int is31sim_report(is31sim_board *board, FILE *out, bool strict) {
    const char *text;
    if (out == NULL || is31sim_get_text(board, IS31SIM_TEXT_WARNINGS, &text) != IS31SIM_OK) {
        return 2;
    }
    fputs(text, out);
    return is31sim_fails(board, strict);
}
