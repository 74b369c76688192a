// Only the registers that firmware reads back or partly modifies are listed. The values come from
// ST's reference manuals and SVD files. A value that is the same on every series, such as a timer's
// ARR, is set by that peripheral's `reset` callback instead.
#include "frontends/firmware/stm32/reset_values.h"

// clang-format off

#define WATCHDOG_VALUES \
    {0x40002C00, 0x7F},  /* WWDG_CR */ \
    {0x40002C04, 0x7F},  /* WWDG_CFR */ \
    {0x40003008, 0xFFF}  /* IWDG_RLR */

#define CALENDAR_VALUES \
    {0x40002804, 0x2101},    /* RTC_DR */ \
    {0x40002810, 0x007F00FF} /* RTC_PRER */

const reset_value_t F0_RESET_VALUES[] = {
    {0x40021000, 0x83},       // RCC_CR
    {0x40021014, 0x14},       // RCC_AHBENR
    {0x40021034, 0x80},       // RCC_CR2
    {0x48000000, 0x28000000}, // GPIOA_MODER
    {0x4800000C, 0x24000000}, // GPIOA_PUPDR
    WATCHDOG_VALUES,
    CALENDAR_VALUES,
    {0}};

const reset_value_t F1_RESET_VALUES[] = {
    {0x40021000, 0x83}, // RCC_CR
    {0x40021014, 0x14}, // RCC_AHBENR
    {0x40022000, 0x30}, // FLASH_ACR
    WATCHDOG_VALUES,
    {0}};

const reset_value_t F3_RESET_VALUES[] = {
    {0x40021000, 0x83},       // RCC_CR
    {0x40021014, 0x14},       // RCC_AHBENR
    {0x40022000, 0x30},       // FLASH_ACR
    {0x48000000, 0xA8000000}, // GPIOA_MODER
    {0x4800000C, 0x64000000}, // GPIOA_PUPDR
    {0x48000400, 0x280},      // GPIOB_MODER
    {0x4800040C, 0x100},      // GPIOB_PUPDR
    WATCHDOG_VALUES,
    CALENDAR_VALUES,
    {0}};

const reset_value_t F4_RESET_VALUES[] = {
    {0x40023800, 0x83},       // RCC_CR
    {0x40023804, 0x24003010}, // RCC_PLLCFGR
    {0x40023884, 0x20003000}, // RCC_PLLI2SCFGR
    {0x40020000, 0xA8000000}, // GPIOA_MODER
    {0x4002000C, 0x64000000}, // GPIOA_PUPDR
    {0x40020400, 0x280},      // GPIOB_MODER
    {0x4002040C, 0x100},      // GPIOB_PUPDR
    WATCHDOG_VALUES,
    CALENDAR_VALUES,
    {0}};

// The L4's pins reset to analogue mode, except for the debug pins.
const reset_value_t L4_RESET_VALUES[] = {
    {0x40021000, 0x63},       // RCC_CR
    {0x4002100C, 0x1000},     // RCC_PLLCFGR
    {0x40021010, 0x1000},     // RCC_PLLSAI1CFGR
    {0x40021048, 0x100},      // RCC_AHB1ENR
    {0x40021094, 0x600}, // RCC_CSR. Its MSISRANGE field makes the core start at 4 MHz.
    {0x40007000, 0x200},      // PWR_CR1
    {0x40007008, 0x8000},     // PWR_CR3
    {0x40022000, 0x600},      // FLASH_ACR
    {0x48000000, 0xABFFFFFF}, // GPIOA_MODER
    {0x4800000C, 0x64000000}, // GPIOA_PUPDR
    {0x48000400, 0xFFFFFEBF}, // GPIOB_MODER
    {0x4800040C, 0x100},      // GPIOB_PUPDR
    {0x48000800, 0xFFFFFFFF}, // GPIOC_MODER
    {0x48000C00, 0xFFFFFFFF}, // GPIOD_MODER
    {0x48001000, 0xFFFFFFFF}, // GPIOE_MODER
    WATCHDOG_VALUES,
    CALENDAR_VALUES,
    {0}};

// clang-format on
