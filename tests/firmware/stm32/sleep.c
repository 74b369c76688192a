// Sleeps in each way, and prints the millisecond at which it woke and how many handlers had run.
// SysTick interrupts it every 10 ms, and TIM2 becomes pending after 3 ms but has no handler.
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
    REG(0xE000E280) = 1U << TIM2_IRQ; // NVIC_ICPR
    REG(TIM2 + TIM_DIER) = TIM_COMPARE;
    REG(TIM2 + TIM_CR1) = 1;
    __asm__ volatile("sev\nwfe"); // which leaves no event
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

    // The handler's return is an event, so the second WFE does not sleep.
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
    // TIM2 is enabled, and less urgent than BASEPRI allows.
    start("basepri");
    REG(0xE000E400 + TIM2_IRQ) = 0x80;
    __asm__ volatile("msr basepri, %0" ::"r"(0x40));
    NVIC_ISER = 1U << TIM2_IRQ;
    __asm__ volatile("wfi");
    report();
#endif
    return 0;
}
