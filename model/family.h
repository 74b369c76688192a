// The interface between a family of chips and the rest of the simulator. A family_t holds the
// family's data, such as its register map and its limits, and its engine: the functions that
// implement its behaviour. Each folder of model/ defines one family_t, so other code need not know
// which family a chip belongs to.
#ifndef MODEL_FAMILY_H
#define MODEL_FAMILY_H

#include "model/scan.h"
#include "model/target.h"

typedef struct chip chip_t;

typedef enum {
    MATRIX_ROWS_SINK,    // The columns are current sources, and each row is a switch to ground.
    MATRIX_ROWS_SOURCE,  // Each row is a switch to the supply, and the columns are current sinks.
    MATRIX_CHARLIEPLEXED // Each pin sinks current in its own slot, and may source it in the others.
} matrix_kind_t;

typedef enum {
    DRIVE_FLOATING,
    DRIVE_SOURCE,
    DRIVE_SINK,
    DRIVE_HALF_VCC,
    DRIVE_PULLED_UP,
    DRIVE_PULLED_DOWN
} pin_drive_t;

// A group of matrix pins that share a name, such as SW1-SW12. All of a part's matrix pins are
// numbered from 0, and `first` is the number of the group's first pin.
typedef struct {
    const char *name;
    uint8_t first, count;
} pin_group_t;

typedef struct {
    uint8_t anode, cathode;
} led_pins_t;

typedef struct {
    matrix_kind_t kind;
    // The two parts of an LED's name. For example, "SW" and "CS" give SW1-CS1.
    const char *row_prefix, *column_prefix;
    // The row pins, then the column pins. On a charlieplexed part: matrix A's pins, then matrix
    // B's.
    pin_group_t pins[2];
    uint8_t leds_per_switch; // The number of LEDs in a row that share one row switch.
    // True if two outputs of a row, leds_per_switch columns apart, may be wired to the same LED, as
    // when a 3731's two matrices are in parallel.
    bool can_be_parallel;
    led_pins_t (*led_pins)(const part_t *part, unsigned led);
    pin_drive_t (*pin_drive)(const chip_t *chip, pins_t pins, unsigned pin);
} matrix_spec_t;

// The datasheet's minimum I2C timings, in nanoseconds.
typedef struct {
    uint16_t period, t_low, t_high, t_buf, t_hd_sta, t_su, t_su_dat;
} i2c_limits_t;

// A part's operating limits. A limit of 0 is unknown, and is not checked.
typedef struct {
    i2c_limits_t i2c;
    uint16_t least_vcc_mv, most_vcc_mv, most_junction_c;
    uint32_t least_rext_ohms;
} limits_t;

typedef enum { SYNC_OFF, SYNC_MASTER, SYNC_SLAVE } sync_role_t;

// The scan's settings, decoded from the registers.
typedef struct {
    int held_row; // The row that test mode drives in every slot, or -1 in a normal scan.
    pull_t pull_up, pull_down;
    bool blanks_to_half_vcc;
} scan_setup_t;

// The duties of a picture that a chip can show, and the gain that scales the current of all its
// LEDs. An LED that breathes, blinks or fades is given at its brightest.
typedef struct {
    uint16_t duty[MAX_LEDS];
    uint16_t gain;
    uint8_t page; // The page that holds this picture's on/off bits.
    // On a chip with frames, the page that holds this picture's duties. With a 3731's intensity
    // control on, every frame uses the duties of frame 0.
    uint8_t duty_page;
} picture_t;

// The global current that a detection needs, according to every datasheet that describes one.
enum { GCC_FOR_DETECTION = 0x01 };

// The state of the open/short detection.
typedef struct {
    const char *field; // The datasheet's name for the register field that starts a detection.
    bool is_running;
    uint8_t gcc; // The global current at the moment when the last detection ended.
    // On a part that looks for one kind of fault at a time, "open" or "short". Otherwise null.
    const char *fault;
} detection_t;

enum { MAX_PICTURES = 8, MAX_SIGNALS = 3 };

// A piece of a chip's internal state, such as the frame number, that waveforms show beside the
// pins.
typedef struct {
    const char *name;
    uint8_t bits, value;
} signal_t;

struct family {
    const register_map_t *map;
    // The page of the settings. No write to another page affects the chip's timers.
    uint8_t function_page;
    const matrix_spec_t *matrix;
    const limits_t *limits;
    bool has_iicrst;
    bool sdb_resets_i2c; // True if a rising edge on SDB ends the current I2C message.

    // Where to find the run bit and the global current. The chip is dark while either of them is 0.
    // The mask of `current` is 0 in a family that has no global current.
    register_bits_t run_bit, current;

    // The field that sets how many rows the scan leaves out. Its mask is 0 if the family always
    // scans every row.
    register_bits_t scan_rows;

    // The functions that change a chip. Every register already has its initial value when
    // `power_on` is called. `write` is called for each byte that goes to a writable register, other
    // than FDh and the per-LED registers. `tick`, `advance` and `skip` are called only while the
    // chip is awake.
    void (*power_on)(chip_t *chip, uint32_t seed);
    void (*write)(chip_t *chip, access_t *access);
    pins_t (*tick)(chip_t *chip);
    void (*advance)(chip_t *chip, uint64_t ticks);
    void (*skip)(chip_t *chip, uint64_t ticks);

    // Queries that every family must provide. See chip_rate, chip_scan_setup and chip_pictures in
    // chip.h.
    const rate_t *(*rate)(const chip_t *chip);
    scan_setup_t (*scan_setup)(const chip_t *chip);
    unsigned (*pictures)(const chip_t *chip, picture_t pictures[MAX_PICTURES]);

    // The remaining functions are null in a family that lacks the feature. `read` is called for
    // each byte read from a readable register. `access` then already holds the register's value,
    // and `read` may change that or add side effects.
    void (*read)(chip_t *chip, access_t *access);
    bool (*intb)(const chip_t *chip);
    uint64_t (*ticks_to_event)(const chip_t *chip);
    void (*scaling)(const chip_t *chip, uint8_t scaling[MAX_LEDS]);
    detection_t (*detection)(const chip_t *chip);
    sync_role_t (*sync_role)(const chip_t *chip);
    // Computes the value of a status register that is not stored.
    uint8_t (*status)(const chip_t *chip, uint8_t reg);
    // Where several pages have registers with this role, as a 3731's frames do, returns the page
    // that is in use.
    uint8_t (*page_in_use)(const chip_t *chip, register_role_t role);
    bool (*is_animated)(const chip_t *chip);
    bool (*listens)(const chip_t *chip);
    unsigned (*signals)(const chip_t *chip, signal_t signals[MAX_SIGNALS]);
};

#endif
