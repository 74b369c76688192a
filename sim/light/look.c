#include "sim/light/look.h"

#include <string.h>

static void run_ticks(device_t *device, const sim_t *sim, uint64_t ticks) {
    device_run_to(device, sim, device->time_ns + clock_time_for(&device->clock, ticks));
}

void look_conditions(const device_t *device, drive_t *drive) {
    const chip_t *chip = &device->chip;
    const rate_t *rate = chip_rate(chip);
    const scan_setup_t setup = chip_scan_setup(chip);
    const double tick_s = device->clock.ticks != 0
                              ? 1e-9 * (double)device->clock.ns / (double)device->clock.ticks
                              : 1e-9 * rate->t_scan_ns / PWM_TICKS;
    *drive = (drive_t){
        .power = !chip->sdb       ? POWER_HARDWARE_SHUTDOWN
                 : chip_ssd(chip) ? POWER_RUNNING
                                  : POWER_SOFTWARE_SHUTDOWN,
        .t_scan_s = tick_s * PWM_TICKS,
        .t_nol_s = tick_s * rate->blanking_ticks,
        .held_row = setup.held_row,
        .pull_up = setup.pull_up,
        .pull_down = setup.pull_down,
        .ghost_prevention = setup.blanks_to_half_vcc,
    };
    memcpy(drive->fault, device->faults, sizeof drive->fault);
}

static meter_t meter_between(const scan_t *from, const scan_t *to, unsigned led) {
    const meter_t before = scan_meter(from, led);
    const meter_t after = scan_meter(to, led);
    return (meter_t){after.on_ticks - before.on_ticks, after.charge - before.charge};
}

// Each row's set current is the mean over the time that its LEDs were on.
static void measure_set_current(const chip_config_t *config, const scan_t *from, const scan_t *to,
                                drive_t *drive) {
    for (unsigned row = 0; row < to->rows; row++) {
        meter_t sum = {0};
        for (unsigned led = row * to->columns; led < (row + 1) * to->columns; led++) {
            const meter_t meter = meter_between(from, to, led);
            sum.on_ticks += meter.on_ticks;
            sum.charge += meter.charge;
        }
        const double gain = sum.on_ticks > 0 ? (double)sum.charge / (double)sum.on_ticks : to->gain;
        drive->set_ma[row] = set_current_ma(config, gain);
    }
}

static bool copy_device(const sim_t *sim, size_t chip, device_t *copy) {
    sim_device(sim, chip, copy);
    return chip_awake(&copy->chip) && sim_has_clock(sim, chip);
}

bool look_ahead(const sim_t *sim, size_t chip, device_t *copy) {
    const scan_t *scan = &copy->chip.scan;
    const bool scanning = copy_device(sim, chip, copy);
    if (scanning) {
        run_ticks(copy, sim, (scan_length(scan) - scan_position(scan)) % scan_length(scan));
    }
    return scanning;
}

void look_moment(const sim_t *sim, size_t chip, uint64_t ns, drive_t *drive) {
    device_t device;
    const bool scanning = copy_device(sim, chip, &device);
    look_conditions(&device, drive);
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
            (uint8_t)sooner(on_ticks * PWM_TICKS / sooner(ticks, PWM_TICKS), UINT8_MAX);
    }
    measure_set_current(&sim->board->chips[chip], &start, &device.chip.scan, drive);
}

void look_drive(const sim_t *sim, size_t chip, drive_t *drive) {
    device_t device;
    const bool scanning = look_ahead(sim, chip, &device);
    look_conditions(&device, drive);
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

void look_chip(const sim_t *sim, size_t chip, light_t *light) {
    drive_t drive;
    look_drive(sim, chip, &drive);
    physics_currents(&sim->board->chips[chip], &drive, light);
}

void look_board(const sim_t *sim, bool ghosts, light_t *lights) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        drive_t drive;
        look_drive(sim, chip, &drive);
        physics_currents(&sim->board->chips[chip], &drive, &lights[chip]);
        if (ghosts) {
            physics_ghosts(&sim->board->chips[chip], &drive, &lights[chip]);
        }
    }
}
