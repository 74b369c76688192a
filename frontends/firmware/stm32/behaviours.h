// The behaviour (see mcu.h) of every kind of peripheral that is simulated. Where ST has two
// designs, V1 is the older one, which the F1 and often the F4 use, and V2 is the newer one.
#ifndef FRONTENDS_FIRMWARE_STM32_BEHAVIOURS_H
#define FRONTENDS_FIRMWARE_STM32_BEHAVIOURS_H

#include "frontends/firmware/stm32/mcu.h"

extern const behaviour_t DWT, SYSTICK, NVIC_REGISTERS, SCB;
extern const behaviour_t RCC_F0, RCC_F1, RCC_F3, RCC_F4, RCC_L4;
extern const behaviour_t FLASH_F1, FLASH_F4, FLASH_L4;
extern const behaviour_t GPIO_V1, GPIO_V2, EXTI, EXTI_F0, SYSCFG, SYSCFG_F0;
extern const behaviour_t TIMER, TIMER_32_BIT;
extern const behaviour_t DMA_CHANNELS, DMA_STREAMS;
extern const behaviour_t I2C_V1, I2C_V2, SPI, USART_V1, USART_V2;
extern const behaviour_t ADC_F1, ADC_F4, ADC_V2;
extern const behaviour_t USB_DEVICE_V1, USB_DEVICE_V2, USB_OTG;
extern const behaviour_t PLAIN_REGISTERS, BACKUP_REGISTERS, DBGMCU, PWR_F4, RTC, RTC_F1;

#endif
