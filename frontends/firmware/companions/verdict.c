#include <is31sim_companions.h>

int is31sim_report(is31sim_board *board, FILE *out, bool strict) {
    size_t count;
    if (out == NULL || is31sim_check(board, &count) != IS31SIM_OK) {
        return 2;
    }
    bool failed = false;
    is31sim_finding finding;
    for (size_t i = 0;
         is31sim_get_finding(board, i, &finding) == IS31SIM_OK && finding.severity != IS31SIM_NOTE;
         i++) {
        const bool is_error = finding.severity == IS31SIM_ERROR;
        fprintf(out, "transfer %u, at %.6f s: %s: 0x%02X: %s [%s]\n    %s\n    Fix: %s\n",
                finding.transfer, (double)finding.time_ns / IS31SIM_S,
                is_error ? "error" : "warning", finding.address, finding.message, finding.rule,
                finding.effect, finding.fix);
        failed = failed || is_error || strict;
    }
    return failed;
}
