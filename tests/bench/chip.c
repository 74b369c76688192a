// Measures chip_tick on a 3733 with every LED lit, and prints its speed as a multiple of real time.
#include "model/chip.h"

#include <stdio.h>

#include "base/wall_clock.h"
#include "model/is31fl3733/engine.h"

enum { TICKS = 100000000, TICK_NS = 500 };

static void fill(chip_t *chip, uint8_t reg, uint8_t value, unsigned count) {
    chip_start(chip, (uint8_t)(chip->address << 1));
    chip_write(chip, reg);
    while (count-- > 0) {
        chip_write(chip, value);
    }
}

static void fill_page(chip_t *chip, uint8_t page, uint8_t value, unsigned count) {
    fill(chip, REG_LOCK, UNLOCK_KEY, 1);
    fill(chip, REG_COMMAND, page, 1);
    fill(chip, 0, value, count);
}

int main(void) {
    static chip_t chip;
    chip_init(&chip, PART_3733, 0x50, 0);
    fill_page(&chip, PAGE_CONTROL, 0xFF, LED_SLOTS / 8);
    fill_page(&chip, PAGE_PWM, 0xFF, LED_SLOTS);
    fill_page(&chip, PAGE_FUNCTION, CONFIG_SSD, 2);
    uint64_t seen = 0; // sums the pins, so that the compiler cannot optimise them away
    const uint64_t start_ns = wall_ns();
    for (unsigned tick = 0; tick < TICKS; tick++) {
        const pins_t pins = chip_tick(&chip);
        seen += (unsigned)pins.columns + pins.rows + pins.intb;
    }
    printf("%f\n", (double)TICKS * (double)TICK_NS / (double)(wall_ns() - start_ns));
    return seen > 0 && scan_meter(&chip.scan, 0).on_ticks > 0 ? 0 : 1;
}
