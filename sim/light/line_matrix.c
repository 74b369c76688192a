// Ghosts need thousands of solutions, each in loops of about a dozen turns. So the loops over hubs
// are unrolled to their greatest length and left early, and take two hubs at a time.
#include "sim/light/line_matrix.h"

#include <stddef.h>
#include <string.h>

// Two neighbours in an array of doubles, which most processors add or multiply in one instruction.
typedef double pair_t __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));

enum { LINES_AT_ONCE = 4 };

void matrix_copy(line_matrix_t *to, const line_matrix_t *from) {
    memcpy(to, from, offsetof(line_matrix_t, to_hub) + from->line_count * sizeof from->to_hub[0]);
}

static unsigned hubs_before(const line_matrix_t *matrix, unsigned line) {
    return line < matrix->hub_count ? line : matrix->hub_count;
}

// Takes `count` lines, from `first` on, out of the equations of the hubs before them, and inverts
// their diagonal. The lines must not be joined to each other. A hub's row is changed as far as its
// own place, which stands in for its diagonal, and perhaps one further, which nothing reads.
static inline __attribute__((always_inline)) void eliminate(line_matrix_t *matrix, unsigned first,
                                                            unsigned count) {
    const unsigned hubs = hubs_before(matrix, first);
    double(*pivot_rows)[MAX_HUBS] = &matrix->to_hub[first];
    double inverses[LINES_AT_ONCE];
    for (unsigned i = 0; i < count; i++) {
        inverses[i] = matrix->diagonal[first + i] = 1 / matrix->diagonal[first + i];
    }
#pragma GCC unroll 24
    for (unsigned hub = 0; hub < MAX_HUBS; hub++) {
        if (hub == hubs) {
            return;
        }
        double weights[LINES_AT_ONCE];
        for (unsigned i = 0; i < count; i++) {
            weights[i] = pivot_rows[i][hub] * inverses[i];
        }
#pragma GCC unroll 12
        for (unsigned other = 0; other <= hub; other += 2) {
            pair_t rest = *(pair_t *)&matrix->to_hub[hub][other];
            for (unsigned i = 0; i < count; i++) {
                rest -= weights[i] * *(pair_t *)&pivot_rows[i][other];
            }
            *(pair_t *)&matrix->to_hub[hub][other] = rest;
        }
    }
}

// Gaussian elimination from the last line to the first.
void matrix_factorise(line_matrix_t *matrix) {
    for (unsigned hub = 0; hub < matrix->hub_count; hub++) {
        matrix->to_hub[hub][hub] = matrix->diagonal[hub];
    }
    unsigned line = matrix->line_count;
    for (; line >= matrix->hub_count + LINES_AT_ONCE; line -= LINES_AT_ONCE) {
        eliminate(matrix, line - LINES_AT_ONCE, LINES_AT_ONCE);
    }
    while (line-- > 0) {
        if (line < matrix->hub_count) {
            matrix->diagonal[line] = matrix->to_hub[line][line];
            matrix->to_hub[line][line] = 0;
        }
        eliminate(matrix, line, 1);
    }
}

// After an odd number of hubs, a row has a 0 to fill its last pair.
void matrix_solve(const line_matrix_t *factors, double values[MAX_LINES]) {
    for (unsigned line = factors->line_count; line-- > 0;) {
        const unsigned hubs = hubs_before(factors, line);
        const double volts = values[line] * factors->diagonal[line];
#pragma GCC unroll 12
        for (unsigned hub = 0; hub < MAX_HUBS; hub += 2) {
            if (hub >= hubs) {
                break;
            }
            *(pair_t *)&values[hub] -= volts * *(const pair_t *)&factors->to_hub[line][hub];
        }
    }
    for (unsigned line = 0; line < factors->hub_count; line++) { // singly, as each needs the last
        double coulombs = values[line];
        for (unsigned hub = 0; hub < line; hub++) {
            coulombs -= factors->to_hub[line][hub] * values[hub];
        }
        values[line] = coulombs * factors->diagonal[line];
    }
    for (unsigned line = factors->hub_count; line < factors->line_count; line++) {
        pair_t coulombs = {0, 0};
#pragma GCC unroll 12
        for (unsigned hub = 0; hub < MAX_HUBS; hub += 2) {
            if (hub >= factors->hub_count) {
                break;
            }
            coulombs += *(pair_t *)&values[hub] * *(const pair_t *)&factors->to_hub[line][hub];
        }
        values[line] = (values[line] - coulombs[0] - coulombs[1]) * factors->diagonal[line];
    }
}
