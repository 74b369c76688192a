// Defines the SNLED27351 for the rest of the simulator: its matrix, electrical data and timing, and
// the table of the functions that implement its behaviour.
#include "model/matrix.h"
#include "model/snled27351/engine.h"

static const matrix_spec_t MATRIX = {
    .kind = MATRIX_ROWS_SINK,
    .row_prefix = "CB",
    .column_prefix = "CA",
    .pins = {{"CB", SNLED_CA, SNLED_CB}, {"CA", 0, SNLED_CA}},
    .leds_per_switch = SNLED_CA,
    .led_pins = row_column_led_pins,
    .pin_drive = row_column_pin_drive,
};

static const limits_t UNKNOWN_LIMITS;

const family_t SNLED27351_FAMILY = {
    .map = &SNLED27351_MAP,
    .function_page = SNLED_PAGE_FUNCTION,
    .matrix = &MATRIX,
    .limits = &UNKNOWN_LIMITS,
    .run_bit = {SNLED_PAGE_FUNCTION, SNLED_SHUTDOWN, SNLED_SSD},
    .scan_rows = {SNLED_PAGE_FUNCTION, SNLED_SCAN_PHASE, SNLED_SP},
    .power_on = snled27351_power_on,
    .write = snled27351_write,
    .tick = snled27351_tick,
    .advance = snled27351_advance,
    .skip = snled27351_advance,
    .rate = snled27351_rate,
    .scan_setup = snled27351_scan_setup,
    .pictures = snled27351_pictures,
    .scaling = snled27351_scaling,
};

// The only known supply currents are those for software shutdown and for sleep. We use the first
// for a running chip too, and the second for a chip whose SDB is low [snled-current].
static const electrical_t ELECTRICAL = {
    .fixed_ua = SNLED_STEP_UA * UNITY_GAIN,
    .quiescent_na = {2100000, 2100000, 1500},
};

// One driver gives 418.5 us for a whole scan. That is twelve slots of 279 ticks at 8 MHz
// [snled-scan].
static const rate_t RATE = {32000, 23, 0};

// The CKLED2001 is assumed to be the same part under another name [snled-ckled].
const part_t SNLED27351 = {
    .name = "snled27351",
    .alias = "ckled2001",
    .family = &SNLED27351_FAMILY,
    .electrical = &ELECTRICAL,
    .rates = &RATE,
    .rate_count = 1,
    .rows = SNLED_CB,
    .slot_columns = SNLED_CA,
    .columns = 0xFFFF,
    .base_address = 0x74,
    .addresses = 0x000F,
    .assumed = FIGURE_SCAN_TIME | FIGURE_CURRENT,
    .unknown = FIGURE_HEADROOM | FIGURE_GHOSTS | FIGURE_HEAT,
};
