// Test firmware that sleeps in each possible way, and prints after how many milliseconds it woke
// and how many handlers had run. SysTick interrupts it every 10 ms. TIM2's interrupt becomes
// pending after 3 ms, but its handler never runs.
#include "chip.h"

enum { SLEEPONEXIT = 1 << 1, SEVONPEND = 1 << 4, EXTI_EMR = EXTI + 4, EXTI_SWIER = EXTI + 0x10 };

static volatile uint32_t ticks;

void on_sys_tick(void) {
    if (++ticks == 3) {
        SCB_SCR = 0;
    }
}

static void start(const char *name) {
    print(name);
    ticks = 0;
    SYST_RVR = 10 * CYCLES_PER_MS - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_ENABLE | SYST_TICKINT;
    REG(TIM2 + TIM_PSC) = CYCLES_PER_MS - 1;
    REG(TIM2 + TIM_CCR1) = 3;
    REG(TIM2 + TIM_EGR) = TIM_UPDATE;
    REG(TIM2 + TIM_SR) = 0;
    REG(0xE000E280) = 1U << TIM2_IRQ; // Clear TIM2's pending bit, through NVIC_ICPR.
    REG(TIM2 + TIM_DIER) = TIM_COMPARE;
    REG(TIM2 + TIM_CR1) = 1;
    // Set the event register and then consume it, so that it is certainly clear.
    __asm__ volatile("sev\nwfe");
}

static void report(void) {
    const uint32_t handlers = ticks;
    print(" ");
    print_hex(REG(TIM2 + TIM_CNT), 2);
    print(" ");
    print_hex(handlers, 1);
    print("\n");
    SCB_SCR = 0;
    __asm__ volatile("cpsie i\nisb");
}

__attribute__((noinline)) static void send_event(void) {
    __asm__ volatile("sev");
}

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    start("wfe");
    __asm__ volatile("wfe");
    report();

    start("sev");
    send_event();
    __asm__ volatile("wfe");
    report();

    // Returning from a handler sets the event register, so the WFE after the WFI does not sleep.
    start("return");
    __asm__ volatile("wfi\nwfe");
    report();

    start("sevonpend");
    SCB_SCR = SEVONPEND;
    __asm__ volatile("wfe");
    report();

    start("exti");
    REG(EXTI_EMR) = 1;
    REG(EXTI_SWIER) = 1;
    __asm__ volatile("wfe");
    report();

    start("sleeponexit");
    SCB_SCR = SLEEPONEXIT;
    __asm__ volatile("wfi");
    report();

    start("primask");
    __asm__ volatile("cpsid i\nwfi");
    report();

#ifndef F0
    // TIM2's interrupt is enabled here, but BASEPRI masks it, so it must not wake the core.
    start("basepri");
    REG(0xE000E400 + TIM2_IRQ) = 0x80;
    __asm__ volatile("msr basepri, %0" ::"r"(0x40));
    NVIC_ISER = 1U << TIM2_IRQ;
    __asm__ volatile("wfi");
    report();
#endif
    return 0;
}
