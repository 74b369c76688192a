// Fuzzes the reader of snapshot files, by comparing each input with a short run that lights one
// chip. If the snapshot can be read, printing the result of the comparison must work too.
#include <stdlib.h>
#include <string.h>

#include "boards/boards.h"
#include "frontends/common/printing/snapshot_outcome.h"
#include "tests/fuzz/bundle.h"

static void light_some(sim_t *sim) {
    static const uint8_t WRITES[][2] = {{0xFE, 0xC5}, {0xFD, 0}, {0, 0xFF}, {0xFE, 0xC5},
                                        {0xFD, 3},    {0, 1},    {1, 0xFF}, {0xFE, 0xC5},
                                        {0xFD, 1},    {0, 10},   {0, 20},   {0, 30}};
    uint64_t now_ns = 0;
    for (size_t i = 0; i < sizeof WRITES / sizeof WRITES[0]; i++) {
        now_ns += 20 * NS_PER_MS;
        const byte_event_t address = {.start_ns = now_ns, .value = 0x50 << 1};
        sim_apply(sim,
                  &(event_t){.kind = EVENT_ADDRESS, .time_ns = now_ns, .line = 1, .byte = address});
        for (size_t byte = 0; byte < 2; byte++) {
            sim_apply(sim, &(event_t){.kind = EVENT_WRITE,
                                      .time_ns = ++now_ns,
                                      .line = 1,
                                      .byte.value = WRITES[i][byte]});
        }
        sim_apply(sim, &(event_t){.kind = EVENT_STOP, .time_ns = now_ns, .line = 1});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static board_t board;
    static sim_t sim;
    static const findings_t NO_FINDINGS;
    problem_t problem;
    if (size == 0 || (board.chip_count == 0 && !board_load(&board, "is31fl3733", &problem))) {
        return 0;
    }
    sim_init(&sim, &board, (sim_options_t){0});
    FILE *in = fmemopen((void *)data, size, "r");
    FILE *out = fopen("/dev/null", "w");
    snapshot_match_t *match = snapshot_match_new(in, "fuzzed", (tolerances_t){0}, &sim);
    light_some(&sim);
    const snapshot_outcome_t *outcome =
        snapshot_match_end(match, &NO_FINDINGS, size % 2 == 0, &problem);
    if (outcome != NULL) {
        const difference_view_t view = snapshot_view(outcome, &board, "fuzzed", NULL);
        snapshot_outcome_print(out, outcome, &view);
    } else {
        require_printable(problem.message);
    }
    snapshot_match_free(match);
    fclose(out);
    fclose(in);
    return 0;
}
