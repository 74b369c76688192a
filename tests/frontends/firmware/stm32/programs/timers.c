// Test firmware that runs TIM1 in each of its modes, counting 100 times per millisecond. For each
// mode it prints one line: either the times of three events in whole milliseconds, or the count
// after a delay.
#include "chip.h"

enum { TIM1 = 0x40012C00, CEN = 1 << 0, OPM = 1 << 3, DOWN = 1 << 4, ARPE = 1 << 7 };
enum { CENTRED_FLAGS_DOWN = 1 << 5, CENTRED_FLAGS_BOTH = 3 << 5 };

static uint32_t start_cycles;

static void start(uint32_t mode, uint32_t top, uint32_t repetitions) {
    REG(TIM1 + TIM_CR1) = 0;
    REG(TIM1 + TIM_CR1) = mode;
    REG(TIM1 + TIM_PSC) = CYCLES_PER_MS / 100 - 1;
    REG(TIM1 + TIM_ARR) = top;
    REG(TIM1 + TIM_RCR) = repetitions;
    REG(TIM1 + TIM_CCR1) = 100;
    REG(TIM1 + TIM_EGR) = TIM_UPDATE;
    REG(TIM1 + TIM_SR) = 0;
    REG(TIM1 + TIM_CR1) = mode | CEN;
    start_cycles = DWT_CYCCNT;
}

static void print_times_of(uint32_t flag) {
    for (int i = 0; i < 3; i++) {
        while (!(REG(TIM1 + TIM_SR) & flag)) {
        }
        REG(TIM1 + TIM_SR) = 0;
        print_hex((DWT_CYCCNT - start_cycles + CYCLES_PER_MS / 2) / CYCLES_PER_MS, 2);
        print(i < 2 ? " " : "\n");
    }
}

// Waits without accessing the timer, and then prints its count divided by 50, rounded to the
// nearest whole number.
static void print_count_after(uint32_t ms) {
    while (DWT_CYCCNT - start_cycles < ms * CYCLES_PER_MS) {
    }
    print_hex((REG(TIM1 + TIM_CNT) + 25) / 50, 2);
    print("\n");
}

int main(void) {
    pin_set_mode(GPIOA, 0, OUTPUT);
    DWT_CTRL = 1;
    start(DOWN, 399, 0);
    print_times_of(TIM_COMPARE);
    start(CENTRED_FLAGS_BOTH, 400, 0);
    print_times_of(TIM_COMPARE);
    start(CENTRED_FLAGS_DOWN, 400, 0);
    print_times_of(TIM_COMPARE);
    start(0, 199, 2);
    print_times_of(TIM_UPDATE);
    start(ARPE, 399, 0);
    REG(TIM1 + TIM_ARR) = 99;
    print_times_of(TIM_UPDATE);

    start(0, 399, 0);
    REG(TIM1 + TIM_PSC) = CYCLES_PER_MS / 50 - 1;
    print_count_after(4 + 8 * 10 + 2);
    start(CENTRED_FLAGS_BOTH, 400, 1);
    print_count_after(8 * 10 + 5);
    start(OPM, 399, 0);
    print_count_after(6);
    return 0;
}
