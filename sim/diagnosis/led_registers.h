// Where an LED's on/off bit and duty now come from, and what they are.
#ifndef SIM_DIAGNOSIS_LED_REGISTERS_H
#define SIM_DIAGNOSIS_LED_REGISTERS_H

#include "model/is31fl3731/engine.h"
#include "model/is31fl3733/engine.h"

typedef struct {
    uint8_t on_page, on_reg, pwm_page, pwm_reg, duty;
    bool on;
} led_registers_t;

static inline led_registers_t chip_led_registers(const chip_t *chip, unsigned led) {
    const register_bits_t on = chip_led_bits(chip, led, ROLE_ON_OFF);
    const register_bits_t pwm = chip_led_bits(chip, led, ROLE_PWM);
    return (led_registers_t){
        on.page, on.reg, pwm.page, pwm.reg, chip_bits(chip, pwm), chip_bits(chip, on) != 0};
}

static inline bool is_3733(const chip_t *chip) {
    return chip_family(chip)->id == FAMILY_IS31FL3733;
}

#endif
