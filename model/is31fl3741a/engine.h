// The IS31FL3741A's register addresses and constants, and the functions that implement its
// behaviour. The names come from the datasheet. model/chip.h describes the model as a whole.
#ifndef MODEL_IS31FL3741A_ENGINE_H
#define MODEL_IS31FL3741A_ENGINE_H

#include "model/chip.h"

enum { PG_PWM_1, PG_PWM_2, PG_SCALING_1, PG_SCALING_2, PG_FUNCTION };

// The duties fill two pages, and so do the scaling values. Each pair of pages holds CS1-CS30 of
// every row first, and then CS31-CS39 of every row (Figures 8 and 9). The first page of a pair ends
// after SW6-CS30.
enum { IS31FL3741A_SW = 9, IS31FL3741A_CS = 39 };
enum { PG_LOW_CS = 30, PG_HIGH_CS = IS31FL3741A_CS - PG_LOW_CS, PG_FIRST_PAGE_SW = 6 };
enum { PG_FIRST_HIGH_CS = (IS31FL3741A_SW - PG_FIRST_PAGE_SW) * PG_LOW_CS };
enum { PG_FIRST_PAGE_BYTES = PG_FIRST_PAGE_SW * PG_LOW_CS };
enum { PG_SECOND_PAGE_BYTES = IS31FL3741A_SW * IS31FL3741A_CS - PG_FIRST_PAGE_BYTES };

// The ID register, which is on every page, and the auto-clear bit of F0h (interrupt mask).
enum { IS31FL3741A_ID = 0xFC, IS31FL3741A_IAC = 0x10 };

// The registers of page 4 (function).
enum {
    PG4_CONFIGURATION = 0x00,
    PG4_GCC = 0x01,
    PG4_PULLS = 0x02,
    PG4_PWM_FREQUENCY = 0x36,
    PG4_RESET = 0x3F
};
enum { PG4_SSD = 0x01, PG4_OSDE = 0x06, PG4_OSDE_SHORT = 0x04 };
enum { PG4_SWS = 0xF0, PG4_SWS_SHIFT = 4, PG4_SWS_NO_SCAN = 8 };
enum { PG4_PDR_SHIFT = 4, PG4_PFS = 0x0F, PG4_RESET_KEY = 0xAE };
enum { PG4_DETECTION_GCC = 0x01, PG4_DETECTION_SCANS = 2 };

extern const family_t IS31FL3741A_FAMILY;
extern const register_map_t IS31FL3741A_MAP;

// Decoded settings, in settings.c.
const rate_t *is31fl3741a_rate(const chip_t *chip);
// Tells whether the datasheet lists this value of register 36h (PWM frequency).
bool is31fl3741a_pfs_is_defined(uint8_t value);
// Returns the number of rows to scan, as set by the SWS field.
uint8_t is31fl3741a_rows(const chip_t *chip);
detection_t is31fl3741a_detection(const chip_t *chip);
scan_setup_t is31fl3741a_scan_setup(const chip_t *chip);

// Power-on and register accesses, in access.c.
void is31fl3741a_power_on(chip_t *chip, uint32_t seed);
void is31fl3741a_write(chip_t *chip, access_t *access);
void is31fl3741a_read(chip_t *chip, access_t *access);

// Queries about what the chip shows, in pictures.c.
void is31fl3741a_row_duties(const chip_t *chip, unsigned row, uint16_t *restrict duty);
unsigned is31fl3741a_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);
void is31fl3741a_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]);

// The passage of time, in run.c. Call these only for a chip that is awake.
pins_t is31fl3741a_tick(chip_t *chip);
void is31fl3741a_advance(chip_t *chip, uint64_t ticks);
uint64_t is31fl3741a_ticks_to_event(const chip_t *chip);

#endif
