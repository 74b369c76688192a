// Stores and solves the linear equations of a network (see network.h), which relate the charge
// added to each node to the change in the nodes' voltages.
#ifndef SIM_LIGHT_NETWORK_MATRIX_H
#define SIM_LIGHT_NETWORK_MATRIX_H

#include "model/part.h"

// The nodes of the row wires are called hubs, and are numbered first. Every LED has a hub at one
// end or at both. No LED joins two of the other nodes, so most of the matrix is zeros, and is not
// stored.
enum { MAX_NODES = MAX_PINS, MAX_HUBS = 2 * MAX_ROWS };

// A symmetric matrix with a row and a column for each node. Only the diagonal is stored, and the
// entries below it in the first `hub_count` columns, which belong to the row wires.
typedef struct {
    unsigned node_count, hub_count;
    double diagonal[MAX_NODES];
    double to_hub[MAX_NODES][MAX_HUBS];
} node_matrix_t;

// Adds a capacitor between nodes `a` and `b` to the matrix.
static inline void matrix_join(node_matrix_t *matrix, unsigned a, unsigned b, double farads) {
    matrix->diagonal[a] += farads;
    matrix->diagonal[b] += farads;
    matrix->to_hub[a > b ? a : b][a > b ? b : a] -= farads;
}

void matrix_copy(node_matrix_t *to, const node_matrix_t *from);

// Factorises the matrix in place, ready for matrix_solve.
void matrix_factorise(node_matrix_t *matrix);

// Solves the equations. On entry, `values` holds the charge added to each node. On return, it holds
// the change in each node's voltage.
void matrix_solve(const node_matrix_t *factors, double values[MAX_NODES]);

#endif
