// Generates prototypes for a sketch's functions. The Arduino IDE does this too, which is why a
// sketch can call a function above its definition.
#ifndef FRONTENDS_FIRMWARE_SKETCH_PROTOTYPES_H
#define FRONTENDS_FIRMWARE_SKETCH_PROTOTYPES_H

#include <stdio.h>

// Writes the preprocessed sketch to `out`, adding a prototype for each function that is used above
// its definition. The prototype goes just before the first use. The IDE puts all prototypes above
// the first function, but our later position also works if a parameter's type is defined in
// between.
//
// Default arguments move to the prototype, so this overwrites them with spaces in `preprocessed`.
void write_with_prototypes(FILE *out, char *preprocessed);

#endif
