#include <is31sim_companions.h>

int is31sim_report(is31sim_board *board, FILE *out, bool strict) {
    size_t count;
    if (out == NULL || is31sim_check(board, &count) != IS31SIM_OK) {
        return 2;
    }
    bool failed = false;
    is31sim_finding finding;
    for (size_t i = 0; is31sim_get_finding(board, i, &finding) == IS31SIM_OK; i++) {
        static const char *const SEVERITIES[] = {"error", "warning", "note"};
        const bool is_denied = is31sim_finding_is_denied(board, i);
        const char *cause = is31sim_finding_cause(board, i);
        if (finding.severity == IS31SIM_NOTE && !is_denied) {
            continue;
        }
        fprintf(out, "transfer %u, at %.6f s: %s: 0x%02X: %s [%s]%s\n", finding.transfer,
                (double)finding.time_ns / IS31SIM_S, SEVERITIES[finding.severity], finding.address,
                finding.message, finding.rule, is_denied ? " (denied)" : "");
        if (cause != NULL) {
            fprintf(out, "    Likely a result of [%s].\n", cause);
        } else {
            fprintf(out, "    %s\n    Fix: %s\n", finding.effect, finding.fix);
        }
        failed = failed || finding.severity == IS31SIM_ERROR || strict || is_denied;
    }
    return failed;
}
