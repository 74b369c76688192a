// Test firmware for the guessing of the crystal. It starts SysTick, and then switches the core to
// the PLL, configured with PLL_SETTING. It assumes that the core now runs at CORE_MHZ_EXPECTED,
// waits for 100 ms on that assumption, and halts.
#include "chip.h"

enum { CR = RCC, HSEON = 1 << 16, PLLON = 1 << 24, SW_PLL = 2 };

#if defined(F4)
enum { PLLCFGR = RCC + 4, CFGR = RCC + 8 };
#else
enum { PLLCFGR = RCC + 4, CFGR = RCC + 4 };
#endif

static volatile uint32_t ticks;

void on_sys_tick(void) {
    ticks++;
}

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    SYST_RVR = CORE_MHZ_EXPECTED * 1000 - 1;
    SYST_CSR = SYST_ENABLE | SYST_TICKINT;
    REG(CR) |= HSEON;
    REG(PLLCFGR) = PLL_SETTING;
    REG(CR) |= PLLON;
    REG(CFGR) |= SW_PLL;
    while (ticks < 100) {
    }
    return 0;
}
