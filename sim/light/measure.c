#include "sim/light/measure.h"

#include <string.h>

#include "sim/light/led.h"

static void run_ticks(device_t *device, const sim_t *sim, uint64_t ticks) {
    device_run_to(device, sim, device->time_ns + clock_time_for(&device->clock, ticks));
}

static bool is_scanning(const sim_t *sim, size_t chip) {
    return chip_awake(&sim->devices[chip].chip) && sim_has_clock(sim, chip);
}

// Copies the LED faults into `drive`. If two outputs feed one LED, a fault at either output applies
// to both.
static void copy_faults(const chip_config_t *config, const device_t *device, drive_t *drive) {
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        drive->fault[led] = (uint8_t)device->faults[led];
    }
    for (unsigned led = 0; config->parallel && led < part_led_slots(part_get(config->part));
         led++) {
        const unsigned first = led_of_output(config, led);
        if (drive->fault[first] < drive->fault[led]) {
            drive->fault[first] = drive->fault[led];
        }
        drive->fault[led] = drive->fault[first];
    }
}

// Fills in all of `drive` except the duties and the set currents. The fields that it fills in
// change only through input, and never just because time passes.
static void copy_conditions(const sim_t *sim, size_t index, drive_t *drive) {
    const device_t *device = &sim->devices[index];
    const chip_t *chip = &device->chip;
    const rate_t *rate = chip_rate(chip);
    const scan_setup_t setup = chip_scan_setup(chip);
    const double tick_s = device->clock.ticks != 0
                              ? 1e-9 * (double)device->clock.ns / (double)device->clock.ticks
                              : 1e-9 * rate->t_scan_ns / (double)PWM_TICKS;
    // Clear the struct's padding too, because drive_t values are compared with memcmp.
    memset(drive, 0, sizeof *drive);
    drive->power = !chip->sdb       ? POWER_HARDWARE_SHUTDOWN
                   : chip_ssd(chip) ? POWER_RUNNING
                                    : POWER_SOFTWARE_SHUTDOWN;
    drive->held_row = setup.held_row;
    drive->t_scan_s = tick_s * (double)PWM_TICKS;
    drive->t_nol_s = tick_s * rate->blanking_ticks;
    drive->pull_up.ohms = setup.pull_up.ohms;
    drive->pull_up.always = setup.pull_up.always;
    drive->pull_down.ohms = setup.pull_down.ohms;
    drive->pull_down.always = setup.pull_down.always;
    drive->slots = is_scanning(sim, index) ? chip->scan.rows : 0;
    drive->ghost_prevention = setup.blanks_to_half_vcc;
    drive->scaled = chip_scaling(chip, drive->scaling);
    for (unsigned column = 0; column < MAX_COLUMNS; column++) {
        drive->delay[column] = (uint8_t)chip->scan.delay[column];
    }
    copy_faults(&sim->board->chips[index], device, drive);
}

unsigned list_possible_pictures(const sim_t *sim, size_t chip, picture_t pictures[MAX_PICTURES]) {
    return is_scanning(sim, chip) ? chip_pictures(&sim->devices[chip].chip, pictures) : 0;
}

void drive_for_picture(const sim_t *sim, size_t chip, const picture_t *picture, drive_t *drive) {
    const double set_ma = set_current_ma(&sim->board->chips[chip], picture->gain);
    copy_conditions(sim, chip, drive);
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        drive->duty[led] = (uint8_t)picture->duty[led];
    }
    for (unsigned row = 0; row < MAX_ROWS; row++) {
        drive->set_ma[row] = set_ma;
    }
}

void light_for_picture(const sim_t *sim, size_t chip, const picture_t *picture, light_t *light) {
    drive_t drive;
    drive_for_picture(sim, chip, picture, &drive);
    physics_currents(&sim->board->chips[chip], &drive, light);
}

double scan_rate_hz(const sim_t *sim, size_t chip) {
    const device_t *device = &sim->devices[chip];
    return is_scanning(sim, chip) ? 1e9 * (double)device->clock.ticks / (double)device->clock.ns /
                                        scan_length(&device->chip.scan)
                                  : 0;
}

static meter_t meter_between(const scan_t *from, const scan_t *to, unsigned led) {
    const meter_t before = scan_meter(from, led);
    const meter_t after = scan_meter(to, led);
    return (meter_t){after.on_ticks - before.on_ticks, after.charge - before.charge};
}

// Measures each row's set current, averaged over the time for which the row's LEDs were on.
static void measure_set_current(const chip_config_t *config, const scan_t *from, const scan_t *to,
                                drive_t *drive) {
    for (unsigned row = 0; row < to->rows; row++) {
        uint64_t on_ticks = 0;
        uint64_t charge = 0;
        for (unsigned led = row * to->columns; led < (row + 1) * to->columns; led++) {
            const meter_t meter = meter_between(from, to, led);
            on_ticks += meter.on_ticks;
            charge += meter.charge;
        }
        const double gain = on_ticks > 0 ? (double)charge / (double)on_ticks : to->gain;
        drive->set_ma[row] = set_current_ma(config, gain);
    }
}

static bool copy_device(const sim_t *sim, size_t chip, device_t *copy) {
    sim_device(sim, chip, copy);
    return is_scanning(sim, chip);
}

bool copy_at_next_scan(const sim_t *sim, size_t chip, device_t *copy) {
    const scan_t *scan = &copy->chip.scan;
    const bool scanning = copy_device(sim, chip, copy);
    if (scanning) {
        run_ticks(copy, sim, (scan_length(scan) - scan_position(scan)) % scan_length(scan));
    }
    return scanning;
}

void measure_drive_during(const sim_t *sim, size_t chip, uint64_t ns, drive_t *drive) {
    device_t device;
    const bool scanning = copy_device(sim, chip, &device);
    copy_conditions(sim, chip, drive);
    const scan_t start = device.chip.scan;
    tick_clock_t clock = device.clock;
    uint64_t ticks = clock_run(&clock, ns);
    ticks += ticks == 0;
    if (scanning) {
        run_ticks(&device, sim, ticks);
    }
    for (unsigned led = 0; led < part_led_slots(chip_part(&device.chip)); led++) {
        const uint64_t on_ticks = meter_between(&start, &device.chip.scan, led).on_ticks;
        drive->duty[led] =
            (uint8_t)min_u64(on_ticks * PWM_TICKS / min_u64(ticks, PWM_TICKS), UINT8_MAX);
    }
    measure_set_current(&sim->board->chips[chip], &start, &device.chip.scan, drive);
}

void measure_drive(const sim_t *sim, size_t chip, drive_t *drive) {
    device_t device;
    const bool scanning = copy_at_next_scan(sim, chip, &device);
    copy_conditions(sim, chip, drive);
    const scan_t *scan = &device.chip.scan;
    const scan_t start = *scan;
    if (scanning) {
        run_ticks(&device, sim, scan_length(scan));
    }
    const unsigned slots = drive->held_row >= 0 ? scan->rows : 1;
    for (unsigned led = 0; led < part_led_slots(chip_part(&device.chip)); led++) {
        drive->duty[led] = (uint8_t)(meter_between(&start, scan, led).on_ticks / slots);
    }
    measure_set_current(&sim->board->chips[chip], &start, scan, drive);
}

void measure_chip_light(const sim_t *sim, size_t chip, light_t *light) {
    drive_t drive;
    measure_drive(sim, chip, &drive);
    physics_currents(&sim->board->chips[chip], &drive, light);
}

void measure_board_light(const sim_t *sim, bool ghosts, light_t *lights) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        drive_t drive;
        measure_drive(sim, chip, &drive);
        physics_currents(&sim->board->chips[chip], &drive, &lights[chip]);
        if (ghosts) {
            physics_ghosts(&sim->board->chips[chip], &drive, &lights[chip]);
        }
    }
}
