// Arduino's Printable class, which the shim defines in Print.h.
#include "Print.h"
