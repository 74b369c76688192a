// A sketch may use a function above its definition, because the Arduino IDE declares them all.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_PROTOTYPES_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_PROTOTYPES_H

#include <stdio.h>

// Writes the preprocessed sketch, with a prototype before the first use of each such function. The
// IDE puts them all above the first function; this later place also suits the types between.
// Default arguments move to the prototype, so they are blanked in `preprocessed`.
void write_with_prototypes(FILE *out, char *preprocessed);

#endif
