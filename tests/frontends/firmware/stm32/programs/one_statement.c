// Test firmware that runs the C code in the macro STATEMENT. Most tests use it to make a deliberate
// mistake.
#include "chip.h"

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    STATEMENT;
    return 0;
}
