// Test firmware that waits many times, in ways and for times that SEED chooses at random, while two
// timers interrupt it. After each wait it prints the cycle counter and a timer's count. It ends in
// an endless loop, during which the handlers keep recording when they run.
#include "chip.h"

enum { WAITS = 150, TIM3 = 0x40000400 };

static uint32_t seed;
static volatile uint32_t ticks, updates, handler_times;

static uint32_t random_below(uint32_t bound) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 8) % bound;
}

void on_sys_tick(void) {
    ticks++;
    handler_times = handler_times * 31 + DWT_CYCCNT;
}

void on_tim2(void) {
    REG(TIM2 + TIM_SR) = 0;
    handler_times = handler_times * 31 + SYST_CVR;
    if (++updates % 16 == 0) {
        print_hex(handler_times, 8);
    }
}

// Starts a timer with random settings. It may count up, down or centre-aligned.
static void start_timer(uint32_t timer) {
    static const uint8_t MODES[] = {0x00, 0x10, 0x60};
    const uint32_t mode = MODES[random_below(3)];
    const uint32_t top = 200 + random_below(300);
    REG(timer + TIM_CR1) = 0;
    REG(timer + TIM_CR1) = mode;
    REG(timer + TIM_PSC) = 4 + random_below(40);
    REG(timer + TIM_ARR) = top;
    REG(timer + TIM_CCR1) = random_below(top);
    REG(timer + TIM_EGR) = TIM_UPDATE;
    REG(timer + TIM_SR) = 0;
    REG(timer + TIM_CR1) = mode | 1;
}

static void wait_somehow(void) {
    const uint32_t kind = random_below(7);
    const uint32_t first_tick = ticks;
    const uint32_t first_count = REG(TIM3 + TIM_CNT);
    const uint32_t flag = 1 + random_below(3);
    if (kind == 0) {
        while (ticks - first_tick < 2) {
        }
    } else if (kind == 1) {
        while (!(SYST_CSR & SYST_COUNTFLAG)) {
        }
    } else if (kind == 2) {
        while (!(REG(TIM3 + TIM_SR) & flag)) {
        }
    } else if (kind == 3) {
        while (REG(TIM3 + TIM_CNT) / 64 == first_count / 64) {
        }
    } else if (kind == 4) {
        while (ticks == first_tick) {
            __asm__ volatile("wfe");
        }
    } else if (kind == 5) {
        __asm__ volatile("cpsid i");
        while (!(REG(TIM3 + TIM_SR) & flag)) {
        }
        __asm__ volatile("cpsie i");
    } else {
        i2c_transfer(0x50, (const uint8_t *)&seed, 1, NULL, 0);
    }
}

int main(void) {
    seed = SEED;
    pin_set_mode(GPIOA, 0, OUTPUT);
    i2c_init();
    DWT_CTRL = 1;
    SYST_RVR = 3000 + random_below(6000);
    SYST_CSR = SYST_ENABLE | SYST_TICKINT;
    start_timer(TIM2);
    REG(TIM2 + TIM_DIER) = TIM_UPDATE;
    NVIC_ISER = 1U << TIM2_IRQ;
    for (int i = 0; i < WAITS; i++) {
        start_timer(TIM3);
        wait_somehow();
        print_hex(DWT_CYCCNT, 8);
        print_hex(REG(TIM3 + TIM_CNT), 4);
        print("\n");
    }
    print("idle\n");
    for (;;) {
    }
}
