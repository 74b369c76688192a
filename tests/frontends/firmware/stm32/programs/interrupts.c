// Test firmware that prints the order in which interrupt handlers run, and whether they preserve
// the state of the code that they interrupt.
#include "chip.h"

static volatile uint32_t ticks;
static uint64_t process_stack[64];

static void pend(uint32_t irqs) {
    NVIC_ISPR = irqs;
    __asm__ volatile("dsb\nisb" ::: "memory");
}

// Interrupt 2 has the higher priority, so it preempts this handler.
void on_irq_1(void) {
    print("(1");
    pend(1 << 2);
    SCB_ICSR = 1 << 28;
    __asm__ volatile("isb");
    print(")");
}

void on_irq_2(void) {
    print(SCB_ICSR & 1 << 11 ? "2" : "+2");
}

void on_pend_sv(void) {
    print("P");
}

void on_nmi(void) {
    print("N");
}

void on_svc(void) {
    uintptr_t stack;
    __asm__ volatile("mov %0, sp" : "=r"(stack));
    print(stack > (uintptr_t)(process_stack + 64) ? "S on the main stack" : "S on another stack");
}

void on_sys_tick(void) {
    ticks++;
#ifdef __ARM_FP
    __asm__ volatile("vmov s0, %0\nvmov s15, %0\nvcmp.f32 s0, #0" ::"r"(ticks) : "s0", "s15");
#endif
}

// A calculation that goes wrong if an interrupt corrupts the core's state. It makes heavy use of
// conditional instructions, the flags and, if there is an FPU, its registers.
__attribute__((noinline)) static uint32_t work(uint32_t seed) {
#ifdef __ARM_FP
    float sum = 0;
#else
    uint32_t sum = 0;
#endif
    for (int i = 0; i < 20000; i++) {
        seed = seed & 1 ? seed >> 1 ^ 0xEDB88320 : seed >> 1;
        sum += (int32_t)seed < 0 ? 3 : 1;
    }
    return seed ^ (uint32_t)sum;
}

static void run_on_process_stack(void) {
    __asm__ volatile("svc 0");
    const uint32_t undisturbed = work(ticks + 1);
    SYST_RVR = 210;
    SYST_CSR = 7;
    const uint32_t disturbed = work(1);
    SYST_CSR = 0;
    print(undisturbed == disturbed && ticks > 500 ? "\nunharmed\n" : "\nharmed\n");
    __asm__ volatile("cpsid i\n1: b 1b");
}

int main(void) {
    SCB_CPACR = 0xF << 20;
    REG(0xE000ED20) = 0xC0 << 16; // Give PendSV the lowest priority.
    NVIC_IPR = 0x80 << 8 | 0x40 << 16;
    pend(1 << 1);
    print("disabled ");
    NVIC_ISER = 3 << 1;
    pend(0);

    __asm__ volatile("cpsid i");
    pend(3 << 1);
    print("\nmasked ");
    SCB_ICSR = 1U << 31;
    __asm__ volatile("isb\ncpsie i\nisb");
#ifndef F0
    __asm__ volatile("msr basepri, %0" ::"r"(0x80));
    pend(3 << 1);
    print(" based ");
    __asm__ volatile("msr basepri, %0\nisb" ::"r"(0));
#endif
    print("\n");
    __asm__ volatile("msr psp, %0\nmsr control, %1\nisb\nbx %2" ::"r"(process_stack + 63), "r"(2),
                     "r"(run_on_process_stack));
    return 0;
}
