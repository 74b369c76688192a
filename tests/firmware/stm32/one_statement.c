// Does what STATEMENT says, which is mostly something wrong.
#include "chip.h"

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    STATEMENT;
    return 0;
}
