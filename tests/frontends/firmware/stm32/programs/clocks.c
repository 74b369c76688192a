// Test firmware that runs the core at CORE_MHZ from a crystal of CRYSTAL_MHZ, with APB1 at half the
// core's rate. It then waits for 100 ms three times, using SysTick, a timer's update event and a
// compare event, and halts.
#include "chip.h"

enum { CR = RCC, HSEON = 1 << 16, PLLON = 1 << 24 };

#if defined(F4)
enum { CFGR = RCC + 8, PLLCFGR = RCC + 4, SW_PLL = 2, HALF_APB1 = 4 << 10, CORE_MHZ = 84 };
enum { PLL = 7 << 24 | 1 << 22 | 1 << 16 | 336 << 6 | CRYSTAL_MHZ };
#elif defined(L4)
enum { CFGR = RCC + 8, PLLCFGR = RCC + 12, SW_PLL = 3, HALF_APB1 = 4 << 8, CORE_MHZ = 80 };
enum { PLL = 1 << 24 | 160 / CRYSTAL_MHZ << 8 | 3 };
#else
#if defined(F0)
enum { CORE_MHZ = 48 };
#else
enum { CORE_MHZ = 72 };
#endif
enum { CFGR = RCC + 4, PLLCFGR = CFGR, SW_PLL = 2, HALF_APB1 = 4 << 8 };
enum { PLL = (CORE_MHZ / CRYSTAL_MHZ - 2) << 18 | 1 << 16 };
#endif

static volatile uint32_t interrupts;

static void switch_on(uint32_t oscillator) {
    REG(CR) |= oscillator;
    while (!(REG(CR) & oscillator << 1)) {
    }
}

static void sleep_for_interrupts(uint32_t count) {
    for (interrupts = 0; interrupts < count;) {
        __asm__ volatile("wfi");
    }
}

void on_sys_tick(void) {
    interrupts++;
}

void on_tim2(void) {
    REG(TIM2 + TIM_SR) = 0;
    interrupts++;
}

int main(void) {
    switch_on(HSEON);
    REG(PLLCFGR) = PLL;
    switch_on(PLLON);
    REG(CFGR) |= HALF_APB1 | SW_PLL;
    while ((REG(CFGR) >> 2 & 3) != SW_PLL) {
    }

    SYST_RVR = CORE_MHZ * 1000 - 1;
    SYST_CSR = 7;
    sleep_for_interrupts(100);
    SYST_CSR = 0;

    // When an APB's clock is divided, its timers run at twice that clock. So TIM2 gets the core's
    // rate, and this prescaler makes it count microseconds.
    REG(TIM2 + TIM_PSC) = CORE_MHZ - 1;
    REG(TIM2 + TIM_ARR) = 9999;
    REG(TIM2 + TIM_EGR) = 1;
    REG(TIM2 + TIM_SR) = 0;
    REG(TIM2 + TIM_DIER) = 1;
    NVIC_ISER = 1U << TIM2_IRQ;
    REG(TIM2 + TIM_CR1) = 1;
    sleep_for_interrupts(10);

    // The compare event comes 5 ms into each 10 ms period, so the tenth is at 95 ms. The loop waits
    // for the remaining 5 ms.
    REG(TIM2 + TIM_CCR1) = 5000;
    REG(TIM2 + TIM_DIER) = 2;
    sleep_for_interrupts(10);
    while (REG(TIM2 + TIM_CNT) >= 5000) {
    }
    return 0;
}
