// Test firmware that runs a function from RAM, modifies its code, and runs it again.
#include "chip.h"

static volatile uint16_t code[2];

int main(void) {
    enum { MOVS_R0 = 0x2000, BX_LR = 0x4770 };
    pin_set_mode(GPIOA, 0, OUTPUT);
    for (uint16_t value = 1; value <= 3; value++) {
        code[0] = MOVS_R0 | value;
        code[1] = BX_LR;
        __asm__ volatile("dsb\nisb");
        print_hex(((uint32_t(*)(void))((uintptr_t)code | 1))(), 1);
    }
    return 0;
}
