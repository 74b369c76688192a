// Macros that shorten the field definitions in the families' register tables.
#ifndef MODEL_REGISTER_TABLE_H
#define MODEL_REGISTER_TABLE_H

#include "model/registers.h"

#define BITS(name, high, low)                                                                      \
    { name, high, low, CODING_PLAIN, 0 }
#define BIT(name, bit) BITS(name, bit, bit)

#endif
