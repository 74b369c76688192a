// This code is tuned for speed, because computing ghosts takes thousands of solutions, and each
// loop runs only about a dozen times. The loops over the hubs (the row wires' nodes) are therefore
// fully unrolled with an early exit, and process two hubs at a time.
#include "sim/light/network_matrix.h"

#include <stddef.h>
#include <string.h>

// Two adjacent doubles of an array, which most processors can add or multiply in one instruction.
typedef double pair_t __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));

enum { NODES_AT_ONCE = 4 };

void matrix_copy(node_matrix_t *to, const node_matrix_t *from) {
    memcpy(to, from, offsetof(node_matrix_t, to_hub) + from->node_count * sizeof from->to_hub[0]);
}

static unsigned hubs_before(const node_matrix_t *matrix, unsigned node) {
    return node < matrix->hub_count ? node : matrix->hub_count;
}

// One stage of Gaussian elimination. It eliminates `count` nodes, starting at `first`, from the
// equations of the hubs (the row wires' nodes) that come before them, and replaces their diagonal
// entries by their reciprocals. The eliminated nodes must not be connected to each other.
//
// Each hub's row of the matrix is updated up to to_hub[hub][hub], which holds its diagonal entry
// during elimination. The loop updates two entries at a time, so it may also change the entry after
// that, which is never read.
static inline __attribute__((always_inline)) void eliminate(node_matrix_t *matrix, unsigned first,
                                                            unsigned count) {
    const unsigned hubs = hubs_before(matrix, first);
    double(*pivot_rows)[MAX_HUBS] = &matrix->to_hub[first];
    double inverses[NODES_AT_ONCE];
    for (unsigned i = 0; i < count; i++) {
        inverses[i] = matrix->diagonal[first + i] = 1 / matrix->diagonal[first + i];
    }
#pragma GCC unroll 24
    for (unsigned hub = 0; hub < MAX_HUBS; hub++) {
        if (hub == hubs) {
            return;
        }
        double weights[NODES_AT_ONCE];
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

// This is Gaussian elimination, from the last node to the first.
void matrix_factorise(node_matrix_t *matrix) {
    for (unsigned hub = 0; hub < matrix->hub_count; hub++) {
        matrix->to_hub[hub][hub] = matrix->diagonal[hub];
    }
    unsigned node = matrix->node_count;
    for (; node >= matrix->hub_count + NODES_AT_ONCE; node -= NODES_AT_ONCE) {
        eliminate(matrix, node - NODES_AT_ONCE, NODES_AT_ONCE);
    }
    while (node-- > 0) {
        if (node < matrix->hub_count) {
            matrix->diagonal[node] = matrix->to_hub[node][node];
            matrix->to_hub[node][node] = 0;
        }
        eliminate(matrix, node, 1);
    }
}

// The hubs (the row wires' nodes) are processed in pairs. If their number is odd, the extra entry
// in each row of the matrix is 0, and has no effect.
void matrix_solve(const node_matrix_t *factors, double values[MAX_NODES]) {
    for (unsigned node = factors->node_count; node-- > 0;) {
        const unsigned hubs = hubs_before(factors, node);
        const double volts = values[node] * factors->diagonal[node];
#pragma GCC unroll 12
        for (unsigned hub = 0; hub < MAX_HUBS; hub += 2) {
            if (hub >= hubs) {
                break;
            }
            *(pair_t *)&values[hub] -= volts * *(const pair_t *)&factors->to_hub[node][hub];
        }
    }
    // Solve for the row wires' nodes one at a time, because each depends on those before it.
    for (unsigned node = 0; node < factors->hub_count; node++) {
        double coulombs = values[node];
        for (unsigned hub = 0; hub < node; hub++) {
            coulombs -= factors->to_hub[node][hub] * values[hub];
        }
        values[node] = coulombs * factors->diagonal[node];
    }
    for (unsigned node = factors->hub_count; node < factors->node_count; node++) {
        pair_t coulombs = {0, 0};
#pragma GCC unroll 12
        for (unsigned hub = 0; hub < MAX_HUBS; hub += 2) {
            if (hub >= factors->hub_count) {
                break;
            }
            coulombs += *(pair_t *)&values[hub] * *(const pair_t *)&factors->to_hub[node][hub];
        }
        values[node] = (values[node] - coulombs[0] - coulombs[1]) * factors->diagonal[node];
    }
}
