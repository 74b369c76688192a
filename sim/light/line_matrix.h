// The linear equations of a network's lines, and their solution.
#ifndef SIM_LIGHT_LINE_MATRIX_H
#define SIM_LIGHT_LINE_MATRIX_H

#include "model/part.h"

// The first lines are hubs, and every LED has a hub at one end at least. Rows are hubs and columns
// are not, which leaves the equations mostly zeros.
enum { MAX_LINES = MAX_PINS, MAX_HUBS = 2 * MAX_ROWS };

// A symmetric matrix over the lines, of which only the part below the diagonal is kept.
typedef struct {
    unsigned line_count, hub_count;
    double diagonal[MAX_LINES];
    double to_hub[MAX_LINES][MAX_HUBS];
} line_matrix_t;

// Adds what a capacitor between two lines adds.
static inline void matrix_join(line_matrix_t *matrix, unsigned a, unsigned b, double farads) {
    matrix->diagonal[a] += farads;
    matrix->diagonal[b] += farads;
    matrix->to_hub[a > b ? a : b][a > b ? b : a] -= farads;
}

void matrix_copy(line_matrix_t *to, const line_matrix_t *from);

// Turns the matrix into the factors that matrix_solve takes.
void matrix_factorise(line_matrix_t *matrix);

// Turns the charge that each line is given into the change of its volts.
void matrix_solve(const line_matrix_t *factors, double values[MAX_LINES]);

#endif
