// The register addresses and constants of the 3733 family, and the functions that implement its
// behaviour. The family is the IS31FL3733, 3736 and 3737, and their B versions. The names come from
// the datasheet. model/chip.h describes the model as a whole.
#ifndef MODEL_IS31FL3733_ENGINE_H
#define MODEL_IS31FL3733_ENGINE_H

#include "model/interrupts.h"

enum { PAGE_CONTROL, PAGE_PWM, PAGE_ABM, PAGE_FUNCTION };
enum { SW_COUNT = 12, CS_COUNT = 16, LED_SLOTS = SW_COUNT * CS_COUNT };

// The bits of F0h (interrupt mask) and F1h (interrupt status) that model/interrupts.h does not
// define.
enum { MASK_IAB = 0x04, MASK_IAC = 0x08, STATUS_ABM1 = 0x04 };

// The first register of each block on page 0 (LED control).
enum { REG_ON_OFF = 0x00, REG_OPEN = 0x18, REG_SHORT = 0x30 };

// On page 2 (auto breath mode), these bits of an LED's byte select its mode.
enum { ABMS_MASK = 0x03 };

// The registers of page 3 (function).
enum {
    REG_CONFIGURATION = 0x00,
    REG_GCC = 0x01,
    REG_ABM1 = 0x02,
    REG_TIME_UPDATE = 0x0E,
    REG_PULL_UP = 0x0F,
    REG_PULL_DOWN = 0x10,
    REG_TEST_ENABLE = 0xE0,
    REG_TEST_SCAN = 0xE1
};
enum { CONFIG_SSD = 0x01, CONFIG_B_EN = 0x02, CONFIG_OSD = 0x04 };
enum { CONFIG_PFS = 0x38, CONFIG_PFS_SHIFT = 3, CONFIG_SYNC_SHIFT = 6 };
enum { TEST_PT = 0x01, TEST_SW_S = 0x0F };
enum { DETECTION_GCC = 0x01, DETECTION_SCANS = 2 };

extern const family_t IS31FL3733_FAMILY;
extern const register_map_t IS31FL3733_MAP;

static inline bool is31fl3733_config(const chip_t *chip, uint8_t bit) {
    return (chip->registers[PAGE_FUNCTION][REG_CONFIGURATION] & bit) != 0;
}

// Decoded settings, in settings.c.
const rate_t *is31fl3733_rate(const chip_t *chip);
detection_t is31fl3733_detection(const chip_t *chip);
sync_role_t is31fl3733_sync_role(const chip_t *chip);
scan_setup_t is31fl3733_scan_setup(const chip_t *chip);
// Returns the row on which test mode has stopped the scan, or -1.
int is31fl3733_held_row(const chip_t *chip);

// Power-on and register accesses, in access.c.
void is31fl3733_power_on(chip_t *chip, uint32_t seed);
void is31fl3733_write(chip_t *chip, access_t *access);
void is31fl3733_read(chip_t *chip, access_t *access);

// Queries about what the chip shows, in pictures.c.
unsigned is31fl3733_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);
bool is31fl3733_is_animated(const chip_t *chip);
unsigned is31fl3733_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]);

// The passage of time, in run.c. Call these only for a chip that is awake.
pins_t is31fl3733_tick(chip_t *chip);
void is31fl3733_advance(chip_t *chip, uint64_t ticks);
uint64_t is31fl3733_ticks_to_event(const chip_t *chip);

// Fills in the duty of each LED of a row, given the brightness level of each auto breath mode.
void is31fl3733_row_duties(const chip_t *chip, unsigned row, const uint8_t levels[ABM_COUNT],
                           uint16_t duty[restrict CS_COUNT]);

// Returns the auto breath mode that drives an LED, from 0 for ABM-1, or -1 if the LED follows its
// PWM register.
int is31fl3733_abm_of(const chip_t *chip, unsigned led);

#endif
