// The code that every test program links: the vector table, the start-up code, the GPIO helpers,
// and printing on USART1.
#include "chip.h"

static void unhandled(void) {
    for (;;) {
    }
}

#define OPTIONAL __attribute__((weak, alias("unhandled")))
void on_nmi(void) OPTIONAL;
void on_svc(void) OPTIONAL;
void on_pend_sv(void) OPTIONAL;
void on_sys_tick(void) OPTIONAL;
void on_irq_1(void) OPTIONAL;
void on_irq_2(void) OPTIONAL;
void on_exti0(void) OPTIONAL;
void on_tim2(void) OPTIONAL;

__attribute__((section(".vectors"), used)) static void (*const VECTORS[48])(void) = {
    (void (*)(void))0x20001800,
    reset,
    on_nmi,
    unhandled,
    [11] = on_svc,
    [14] = on_pend_sv,
    [15] = on_sys_tick,
    [16 + 1] = on_irq_1,
    [16 + 2] = on_irq_2,
    [16 + EXTI0_IRQ] = on_exti0,
    [16 + TIM2_IRQ] = on_tim2};

void reset(void) {
    extern char bss_start[], bss_end[];
    for (volatile char *at = bss_start; at < bss_end; at++) {
        *at = 0;
    }
#ifdef START_DELAY_MS
    SYST_RVR = CYCLES_PER_MS - 1;
    SYST_CSR = SYST_ENABLE;
    for (int ms = 0; ms < START_DELAY_MS; ms++) {
        while (!(SYST_CSR & SYST_COUNTFLAG)) {
        }
    }
#endif
#if defined(F1)
    REG(RCC + 0x18) |= 3 << 2;
#elif defined(F4)
    REG(RCC + 0x30) |= 3;
#elif defined(L4)
    REG(RCC + 0x4C) |= 3;
#else
    REG(RCC + 0x14) |= 3 << 17;
#endif
    main();
    __asm__ volatile("cpsid i\n1: b 1b");
}

static void set_field(uint32_t address, unsigned first_bit, uint32_t mask, uint32_t value) {
    REG(address) = (REG(address) & ~(mask << first_bit)) | value << first_bit;
}

#if defined(F1)
enum { IDR = 0x08, BSRR = 0x10 };

void pin_set_mode(uint32_t port, unsigned pin, pin_mode_t mode) {
    set_field(port + pin / 8 * 4, pin % 8 * 4, 15, mode == OUTPUT ? 2 : 8);
    if (mode != OUTPUT) {
        pin_write(port, pin, mode == PULLED_UP);
    }
}
#else
enum { IDR = 0x10, BSRR = 0x18 };

void pin_set_mode(uint32_t port, unsigned pin, pin_mode_t mode) {
    set_field(port, 2 * pin, 3, mode == OUTPUT);
    set_field(port + 0x0C, 2 * pin, 3, mode);
}
#endif

void pin_write(uint32_t port, unsigned pin, bool high) {
    REG(port + BSRR) = 1U << (high ? pin : pin + 16);
}

bool pin_read(uint32_t port, unsigned pin) {
    return REG(port + IDR) >> pin & 1;
}

#if defined(F1)
enum { USART_STATUS = 0x40013800, USART_DATA = 0x40013804 };
#elif defined(F4)
enum { USART_STATUS = 0x40011000, USART_DATA = 0x40011004 };
#else
enum { USART_STATUS = 0x4001381C, USART_DATA = 0x40013828 };
#endif

static void put(char c) {
    enum { TXE = 1 << 7 };
    while (!(REG(USART_STATUS) & TXE)) {
    }
    REG(USART_DATA) = (uint8_t)c;
}

void print(const char *text) {
    while (*text != '\0') {
        put(*text++);
    }
}

void print_hex(uint32_t value, unsigned digits) {
    while (digits-- > 0) {
        put("0123456789ABCDEF"[value >> 4 * digits & 15]);
    }
}
