// What a family of chips gives the rest of the simulator: its facts as data, and its engine.
// Each folder of model/ defines one. Nothing else needs to know which family a chip is of.
#ifndef MODEL_FAMILY_H
#define MODEL_FAMILY_H

#include "model/scan.h"
#include "model/target.h"

typedef struct chip chip_t;

typedef enum {
    FAMILY_IS31FL3733,
    FAMILY_IS31FL3731,
    FAMILY_IS31FL3741A,
    FAMILY_SNLED27351,
    FAMILY_COUNT
} family_id_t;

typedef enum {
    MATRIX_ROWS_SINK,    // the columns are current sources, and each row is a switch to ground
    MATRIX_ROWS_SOURCE,  // each row is a switch to the supply, and the columns are current sinks
    MATRIX_CHARLIEPLEXED // each pin sinks in its own slot, and may source in the others
} matrix_kind_t;

typedef enum {
    DRIVE_FLOATING,
    DRIVE_SOURCE,
    DRIVE_SINK,
    DRIVE_HALF_VCC,
    DRIVE_PULLED_UP,
    DRIVE_PULLED_DOWN
} pin_drive_t;

// Matrix pins that share a name, such as SW1-SW12. `first` is their place among all of them.
typedef struct {
    const char *name;
    uint8_t first, count;
} pin_group_t;

typedef struct {
    uint8_t anode, cathode;
} led_pins_t;

typedef struct {
    matrix_kind_t kind;
    const char *row_prefix, *column_prefix; // of an LED's name: "SW" and "CS" give SW1-CS1
    pin_group_t pins[2];                    // rows, then columns, unless it is charlieplexed
    uint8_t leds_per_switch;                // so many LEDs in a row share one row switch
    bool can_be_parallel; // an LED may also be fed by the output leds_per_switch further on
    led_pins_t (*led_pins)(const part_t *part, unsigned led);
    pin_drive_t (*pin_drive)(const chip_t *chip, pins_t pins, unsigned pin);
} matrix_spec_t;

// The shortest times that the bus may have, in nanoseconds.
typedef struct {
    uint16_t period, t_low, t_high, t_buf, t_hd_sta, t_su, t_su_dat;
} i2c_limits_t;

// A limit of 0 is not known, and is not judged.
typedef struct {
    i2c_limits_t i2c;
    uint16_t least_vcc_mv, most_vcc_mv, most_junction_c;
    uint32_t least_rext_ohms;
} limits_t;

typedef enum { SYNC_OFF, SYNC_MASTER, SYNC_SLAVE } sync_role_t;

// How the registers have set up the scan.
typedef struct {
    int held_row; // -1, or the row that test mode drives in every slot
    pull_t pull_up, pull_down;
    bool blanks_to_half_vcc;
} scan_setup_t;

// A picture that a chip holds, with any effect at its brightest.
typedef struct {
    uint16_t duty[MAX_LEDS];
    uint16_t gain;
    uint8_t page; // of its on/off bits
} picture_t;

// The state of the open/short detection.
typedef struct {
    const char *field; // that starts it, by its name in the datasheet
    bool is_running;
    uint8_t gcc; // the global current as the last one ended
} detection_t;

enum { MAX_PICTURES = 8, MAX_SIGNALS = 3 };

// Some inner state that is worth showing beside the pins.
typedef struct {
    const char *name;
    uint8_t bits, value;
} signal_t;

struct family {
    family_id_t id;
    const register_map_t *map;
    uint8_t function_page; // the only one that has a say in the chip's timers
    const matrix_spec_t *matrix;
    const limits_t *limits;
    bool has_iicrst;
    bool sdb_resets_i2c; // a rising edge of SDB ends the message under way

    // The chip is dark while all the bits of one of these are 0.
    register_bits_t run_bit, current;

    register_bits_t scan_rows; // the number of rows that the scan leaves out, if it can

    // The engine. By the time of power_on, each register has its initial value. `write` gets each
    // byte for a register that takes writes and is no LED's. Time passes only for a chip that is
    // awake.
    void (*power_on)(chip_t *chip, uint32_t seed);
    void (*write)(chip_t *chip, access_t *access);
    pins_t (*tick)(chip_t *chip);
    void (*advance)(chip_t *chip, uint64_t ticks);
    void (*skip)(chip_t *chip, uint64_t ticks);

    // What can be asked of it: see chip.h.
    const rate_t *(*rate)(const chip_t *chip);
    scan_setup_t (*scan_setup)(const chip_t *chip);
    unsigned (*pictures)(const chip_t *chip, picture_t pictures[MAX_PICTURES]);

    // These may be null, in a family that has no such thing. `read` gets each byte that was
    // read, with what the table alone makes of it.
    void (*read)(chip_t *chip, access_t *access);
    bool (*intb)(const chip_t *chip);
    uint64_t (*ticks_to_event)(const chip_t *chip);
    void (*scaling)(const chip_t *chip, uint8_t scaling[MAX_LEDS]);
    detection_t (*detection)(const chip_t *chip);
    sync_role_t (*sync_role)(const chip_t *chip);
    uint8_t (*status)(const chip_t *chip, uint8_t reg); // that is worked out when read
    uint8_t (*page_in_use)(const chip_t *chip, register_role_t role); // of several that have it
    bool (*is_animated)(const chip_t *chip);
    bool (*listens)(const chip_t *chip);
    unsigned (*signals)(const chip_t *chip, signal_t signals[MAX_SIGNALS]);
};

#endif
