// The STM32 registers and helper functions that the test firmware uses. Select the series by
// defining one of F0, F1, F3, F4 and L4.
#ifndef TESTS_FRONTENDS_FIRMWARE_STM32_PROGRAMS_CHIP_H
#define TESTS_FRONTENDS_FIRMWARE_STM32_PROGRAMS_CHIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REG(address) (*(volatile uint32_t *)(uintptr_t)(address))

#if defined(F1)
enum { RCC = 0x40021000, FLASH = 0x40022000, GPIOA = 0x40010800, SYSCFG = 0x40010000 };
#elif defined(F4)
enum { RCC = 0x40023800, FLASH = 0x40023C00, GPIOA = 0x40020000, SYSCFG = 0x40013800 };
#else
enum { RCC = 0x40021000, FLASH = 0x40022000, GPIOA = 0x48000000, SYSCFG = 0x40010000 };
#endif
enum { GPIOB = GPIOA + 0x400, EXTI = SYSCFG + 0x400, TIM2 = 0x40000000, I2C1 = 0x40005400 };

#if defined(F0)
enum { TIM2_IRQ = 15, EXTI0_IRQ = 5 };
#else
enum { TIM2_IRQ = 28, EXTI0_IRQ = 6 };
#endif

#define SYST_CSR REG(0xE000E010)
#define SYST_RVR REG(0xE000E014)
#define SYST_CVR REG(0xE000E018)
#define NVIC_ISER REG(0xE000E100)
#define NVIC_ISPR REG(0xE000E200)
#define NVIC_IPR REG(0xE000E400)
#define SCB_ICSR REG(0xE000ED04)
#define SCB_AIRCR REG(0xE000ED0C)
#define SCB_SCR REG(0xE000ED10)
#define SCB_CPACR REG(0xE000ED88)
#define DWT_CTRL REG(0xE0001000)
#define DWT_CYCCNT REG(0xE0001004)

enum { SYST_ENABLE = 1 << 0 | 1 << 2, SYST_TICKINT = 1 << 1, SYST_COUNTFLAG = 1 << 16 };

// The byte offsets of a timer's registers, and its status flags.
enum { TIM_CR1 = 0x00, TIM_DIER = 0x0C, TIM_SR = 0x10, TIM_EGR = 0x14, TIM_CNT = 0x24 };
enum { TIM_PSC = 0x28, TIM_ARR = 0x2C, TIM_RCR = 0x30, TIM_CCR1 = 0x34 };
enum { TIM_UPDATE = 1 << 0, TIM_COMPARE = 1 << 1 };

// The core's clock rate after a reset, in cycles per millisecond.
#if defined(F4)
enum { CYCLES_PER_MS = 16000 };
#elif defined(L4)
enum { CYCLES_PER_MS = 4000 };
#else
enum { CYCLES_PER_MS = 8000 };
#endif

// The entry points that start.c refers to. Each program defines main, and any handlers that it
// needs. When main returns, the firmware halts.
int main(void);
void reset(void);
void on_nmi(void);
void on_svc(void);
void on_pend_sv(void);
void on_sys_tick(void);
void on_irq_1(void);
void on_irq_2(void);
void on_exti0(void);
void on_tim2(void);

typedef enum { OUTPUT, PULLED_UP, PULLED_DOWN } pin_mode_t;
void pin_set_mode(uint32_t port, unsigned pin, pin_mode_t mode);
void pin_write(uint32_t port, unsigned pin, bool high);
bool pin_read(uint32_t port, unsigned pin);

// Print text, or a number in hexadecimal, on USART1.
void print(const char *text);
void print_hex(uint32_t value, unsigned digits);

// The I2C driver, in i2c_v1.c or i2c_v2.c. i2c_transfer writes, and then reads if `in_size` is not
// 0. It returns false if a byte is not acknowledged. If DMA is defined, the data is moved by DMA.
void i2c_init(void);
bool i2c_transfer(uint8_t address, const uint8_t *out, size_t out_size, uint8_t *in,
                  size_t in_size);

// The DMA driver for I2C1, in dma.c.
void dma_start(bool to_memory, uint32_t peripheral_register, const uint8_t *memory, size_t size);
bool dma_is_complete(bool to_memory);

// The polled USB driver, in usb_device.c or usb_otg.c.
void usb_init(void);

// Receives a packet from endpoint 0. Returns its size, or -1 if no packet is waiting.
int usb_receive(uint8_t *bytes, bool *is_setup);

// Queues a packet for the host. Returns false if the endpoint is still busy with the previous one.
bool usb_send(unsigned endpoint, const uint8_t *bytes, size_t size);

#endif
