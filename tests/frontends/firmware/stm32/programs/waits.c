// Test firmware that waits for 20 ms in each of the ways that real firmware does. A transfer to
// 0x50 marks the start and the end of each wait. The loops that count their iterations also print
// that count.
#include "chip.h"

enum { WAIT_MS = 20, WAIT_CYCLES = WAIT_MS * CYCLES_PER_MS, WAIT_US = WAIT_MS * 1000 };

static const uint8_t UNLOCK[] = {0xFE, 0xC5};

static volatile uint32_t ticks, rounds_in_ram;

void on_sys_tick(void) {
    ticks++;
}

static void start_systick(uint32_t control) {
    ticks = 0;
    SYST_RVR = CYCLES_PER_MS - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_ENABLE | control;
}

// Starts TIM2, counting microseconds.
static void start_timer(uint32_t period_us) {
    REG(TIM2 + TIM_PSC) = CYCLES_PER_MS / 1000 - 1;
    REG(TIM2 + TIM_ARR) = period_us - 1;
    REG(TIM2 + TIM_EGR) = TIM_UPDATE;
    REG(TIM2 + TIM_SR) = 0;
    REG(TIM2 + TIM_CR1) = 1;
}

static void count_flags(void) {
    for (int ms = 0; ms < WAIT_MS; ms++) {
        while (!(SYST_CSR & SYST_COUNTFLAG)) {
        }
    }
}

static void by_countflag(void) {
    start_systick(0);
    count_flags();
}

static void by_countflag_with_interrupt(void) {
    start_systick(SYST_TICKINT);
    count_flags();
}

static void by_sum_of_val(void) {
    start_systick(0);
    for (uint32_t sum = 0, before = SYST_CVR; sum < WAIT_CYCLES;) {
        const uint32_t now = SYST_CVR;
        sum += now <= before ? before - now : before + CYCLES_PER_MS - now;
        before = now;
    }
}

// Returns the tick count. It writes to the stack on purpose, so that each iteration of the calling
// loop changes RAM and then restores it.
__attribute__((noinline)) static uint32_t get_tick(uint32_t noise) {
    volatile uint32_t on_stack = noise;
    return ticks + on_stack - noise;
}

static void by_tick_variable(void) {
    start_systick(SYST_TICKINT);
    while (get_tick(1) < WAIT_MS && get_tick(2) < WAIT_MS) {
    }
}

static void by_pending_bit(void) {
    enum { PENDSTCLR = 1 << 25, PENDSTSET = 1 << 26 };
    __asm__ volatile("cpsid i");
    start_systick(SYST_TICKINT);
    for (int ms = 0; ms < WAIT_MS; ms++) {
        while (!(SCB_ICSR & PENDSTSET)) {
        }
        SCB_ICSR = PENDSTCLR;
    }
    __asm__ volatile("cpsie i");
}

static void by_sleep(void) {
    start_systick(SYST_TICKINT);
    while (ticks < WAIT_MS) {
        __asm__ volatile("wfi");
    }
}

static void by_timer_count(void) {
    start_timer(WAIT_US + 5);
    while (REG(TIM2 + TIM_CNT) < WAIT_US) {
    }
}

static void by_update_flag(void) {
    start_timer(1000);
    for (int ms = 0; ms < WAIT_MS; ms++) {
        while (!(REG(TIM2 + TIM_SR) & TIM_UPDATE)) {
        }
        REG(TIM2 + TIM_SR) = 0;
    }
}

static void by_compare_flag(void) {
    REG(TIM2 + TIM_CCR1) = WAIT_US;
    start_timer(3 * WAIT_US);
    while (!(REG(TIM2 + TIM_SR) & TIM_COMPARE)) {
    }
}

static void by_cycle_counter(void) {
    DWT_CTRL = 1;
    const uint32_t start = DWT_CYCCNT;
    while (DWT_CYCCNT - start < WAIT_CYCLES) {
    }
}

static void counting_in_a_register(void) {
    uint32_t rounds = 0;
    for (start_timer(WAIT_US); !(REG(TIM2 + TIM_SR) & TIM_UPDATE);) {
        rounds++;
    }
    print_hex(rounds, 8);
}

// A loop that changes only the RAM. It clears the registers, so that they are the same at the start
// of each iteration.
static void counting_in_ram(void) {
    for (start_timer(WAIT_US); !(REG(TIM2 + TIM_SR) & TIM_UPDATE);) {
        rounds_in_ram++;
        __asm__ volatile("movs r0, #0\nmovs r1, #0\nmovs r2, #0\nmovs r3, #0" ::
                             : "r0", "r1", "r2", "r3", "cc");
    }
    print_hex(rounds_in_ram, 8);
}

static void counting_in_the_fpu(void) {
    float rounds = 0;
    for (start_timer(WAIT_US); !(REG(TIM2 + TIM_SR) & TIM_UPDATE);) {
        rounds += 1;
    }
    print_hex((uint32_t)rounds, 8);
}

int main(void) {
    static void (*const WAITS[])(void) = {by_countflag,       by_countflag_with_interrupt,
                                          by_sum_of_val,      by_tick_variable,
                                          by_pending_bit,     by_sleep,
                                          by_timer_count,     by_update_flag,
                                          by_compare_flag,    by_cycle_counter,
                                          counting_in_ram,    counting_in_a_register,
                                          counting_in_the_fpu};
    SCB_CPACR = 0xF << 20;
    pin_set_mode(GPIOA, 0, OUTPUT);
    i2c_init();
    i2c_transfer(0x50, UNLOCK, sizeof UNLOCK, NULL, 0);
    for (size_t i = 0; i < sizeof WAITS / sizeof WAITS[0]; i++) {
        WAITS[i]();
        SYST_CSR = 0;
        i2c_transfer(0x50, UNLOCK, sizeof UNLOCK, NULL, 0);
    }
    return 0;
}
