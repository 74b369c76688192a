// Implements is31sim_match_snapshot. The library creates and compares the text of a snapshot. This
// file reads and writes the snapshot file, and prints the result.
#include <errno.h>
#include <is31sim_companions.h>
#include <stdlib.h>
#include <string.h>

#include "base/atomic_file.h"
#include "base/whole_file.h"
#include "frontends/common/snapshot_file.h"

enum { MATCHES = 0, DIFFERS = 1, REFUSED = 2 };

static int refuse(FILE *out, const problem_t *problem) {
    fprintf(out, "%s\n", problem->message);
    return REFUSED;
}

static int replace(is31sim_board *board, const char *path, FILE *out) {
    problem_t problem;
    const char *text;
    if (!snapshot_file_may_be_replaced(path, &problem)) {
        return refuse(out, &problem);
    }
    if (is31sim_get_text(board, IS31SIM_TEXT_SNAPSHOT, &text) != IS31SIM_OK) {
        problem_set(&problem, "%s: %s", path, is31sim_error(board));
        return refuse(out, &problem);
    }
    atomic_file_t file;
    const bool is_written =
        atomic_file_open(&file, path) && fputs(text, file.file) >= 0 && atomic_file_commit(&file);
    if (is_written) {
        fprintf(out, "%s\n", printable("Wrote %s.", path).text);
    } else {
        problem_set(&problem, "%s: cannot be written: %s", path, strerror(errno));
        refuse(out, &problem);
    }
    atomic_file_close(&file);
    return is_written ? MATCHES : REFUSED;
}

// Returns the text of a snapshot file, which the caller frees, or null on failure. The text ends at
// a NUL byte, so the comparison reports a file that contains one as truncated.
static char *read_snapshot(const char *path, problem_t *problem) {
    FILE *file = snapshot_file_open(path, problem);
    if (file == NULL) {
        return NULL;
    }
    size_t size;
    char *text = read_whole_file(file, ANY_FILE_SIZE, &size);
    if (text == NULL) {
        problem_set(problem, "%s: cannot be read: %s", path, strerror(errno));
    }
    fclose(file);
    return text;
}

static int compare(is31sim_board *board, const char *path, const char *tolerances, FILE *out) {
    problem_t problem;
    char *snapshot = read_snapshot(path, &problem);
    if (snapshot == NULL) {
        return refuse(out, &problem);
    }
    const char *outcome;
    const is31sim_status status =
        is31sim_compare_snapshot(board, path, snapshot, tolerances, &outcome);
    free(snapshot);
    if (status != IS31SIM_OK && status != IS31SIM_MISMATCH) {
        problem_set(&problem, "%s", is31sim_error(board));
        return refuse(out, &problem);
    }
    fputs(outcome, out);
    return status == IS31SIM_OK ? MATCHES : DIFFERS;
}

int is31sim_match_snapshot(is31sim_board *board, const char *path, const char *tolerances,
                           bool update, FILE *out) {
    if (board == NULL || path == NULL || out == NULL) {
        return REFUSED;
    }
    return update ? replace(board, path, out) : compare(board, path, tolerances, out);
}
