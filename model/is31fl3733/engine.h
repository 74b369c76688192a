// The IS31FL3733 and its relatives. Names are the datasheet's; model/chip.h has the manual.
#ifndef MODEL_IS31FL3733_ENGINE_H
#define MODEL_IS31FL3733_ENGINE_H

#include "model/is31fl3733/breath.h"
#include "model/scan.h"
#include "model/target.h"

enum { PAGE_CONTROL, PAGE_PWM, PAGE_ABM, PAGE_FUNCTION };
enum { LED_BIT_BYTES = MAX_LEDS / 8, ABM_COUNT = 3 };

// On every page.
enum { REG_INTERRUPT_MASK = 0xF0, REG_INTERRUPT_STATUS = 0xF1, REG_LOCK = 0xFE, UNLOCK_KEY = 0xC5 };
enum { MASK_IO = 0x01, MASK_IS = 0x02, MASK_IAB = 0x04, MASK_IAC = 0x08 };
enum { STATUS_OB = 0x01, STATUS_SB = 0x02, STATUS_ABM1 = 0x04 };

// Page 0.
enum { REG_ON_OFF = 0x00, REG_OPEN = 0x18, REG_SHORT = 0x30, CONTROL_SIZE = 0x48 };

// Page 2.
enum { ABMS_MASK = 0x03 };

// Page 3.
enum {
    REG_CONFIGURATION = 0x00,
    REG_GCC = 0x01,
    REG_ABM1 = 0x02,
    REG_TIME_UPDATE = 0x0E,
    REG_PULL_UP = 0x0F,
    REG_PULL_DOWN = 0x10,
    REG_RESET = 0x11,
    REG_TEST_ENABLE = 0xE0,
    REG_TEST_SCAN = 0xE1,
    TEST_REGISTERS = 4
};
enum { CONFIG_SSD = 0x01, CONFIG_B_EN = 0x02, CONFIG_OSD = 0x04 };
enum { CONFIG_PFS = 0x38, CONFIG_PFS_SHIFT = 3, CONFIG_SYNC_SHIFT = 6 };
enum { TEST_PT = 0x01, TEST_SW_S = 0x0F };
enum { DETECTION_GCC = 0x01, DETECTION_SCANS = 2, AUTO_CLEAR_NS = 8000000 };

typedef enum { SYNC_OFF, SYNC_MASTER, SYNC_SLAVE } sync_role_t;

typedef struct {
    uint8_t control[CONTROL_SIZE];
    uint8_t pwm[MAX_LEDS];
    uint8_t abm[MAX_LEDS];
    uint8_t function[REG_RESET];
    uint8_t test[TEST_REGISTERS];
    uint8_t interrupt_mask, interrupt_status, lock;
} paged_registers_t;

typedef struct {
    part_id_t part;
    paged_registers_t reg;
    breath_t breath[ABM_COUNT];
    uint8_t level[ABM_COUNT]; // each machine's level as this scan began
    uint8_t detection_gcc;    // as the last detection ended
    uint32_t breath_ticks;    // towards the machines' next step
    uint32_t detection_ticks; // until open/short detection is done; 0: idle
    uint32_t intb_low_ticks;  // counts up to the auto-clear time
    uint8_t open_leds[LED_BIT_BYTES], shorted_leds[LED_BIT_BYTES]; // the board's faults
} paged_t;

// registers.c
void paged_reset(paged_t *chip, scan_t *scan);
void paged_write(paged_t *chip, scan_t *scan, target_t *target, access_t *access);
void paged_read(paged_t *chip, scan_t *scan, access_t *access);
bool paged_peek(const paged_t *chip, uint8_t page, uint8_t reg, uint8_t *value);
const rate_t *paged_rate(const paged_t *chip);
sync_role_t paged_sync_role(const paged_t *chip);
pull_t paged_pull_up(const paged_t *chip);
pull_t paged_pull_down(const paged_t *chip);
int paged_held_row(const paged_t *chip); // by test mode, or -1

static inline bool paged_config(const paged_t *chip, uint8_t bit) {
    return (chip->reg.function[REG_CONFIGURATION] & bit) != 0;
}

// run.c: for a chip that is awake.
pins_t paged_tick(paged_t *chip, scan_t *scan);
void paged_advance(paged_t *chip, scan_t *scan, uint64_t ticks);
uint64_t paged_ticks_to_event(const paged_t *chip, const scan_t *scan);

// The duty of each LED of a row, with the machines at these levels.
void paged_row_duties(const paged_t *chip, unsigned row, const uint8_t levels[ABM_COUNT],
                      uint16_t duty[restrict COLUMNS]);

// The machine that drives an LED, from 0, or -1 for its PWM register.
int paged_machine_of(const paged_t *chip, unsigned led);

#endif
