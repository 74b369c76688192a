// How far a run may stray from its snapshot.
#ifndef SIM_SNAPSHOT_TOLERANCES_H
#define SIM_SNAPSHOT_TOLERANCES_H

#include <stdbool.h>

// Each is a share of the snapshot's figure, or is negative if that figure is not compared.
typedef struct {
    double data, bytes; // growth of the bus cost
    double time;        // for which each picture stands
} tolerances_t;

#define TOLERANCES_EXAMPLE "data=5%,bytes=20%,time=10%"

// From a text such as "data=off,time=10%", or null. Those that it does not name get their defaults.
bool tolerances_parse(const char *text, tolerances_t *tolerances);

#endif
