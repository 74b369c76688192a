#include "frontends/cli/waves/signals.h"

#include <inttypes.h>

void signals_stamp(signals_t *signals) {
    if (!signals->stamped || signals->stamp_ns != signals->time_ns) {
        fprintf(signals->out, "#%" PRIu64 "\n", signals->time_ns);
    }
    signals->stamped = true;
    signals->stamp_ns = signals->time_ns;
}

// Declaring and setting walk the same code, so names and values cannot get out of step. A number
// of -1 is left off the name.
static void signal(signals_t *signals, size_t *next, const char *name, int number, char level) {
    const size_t id = (*next)++;
    if (!signals->declaring && signals->levels[id] == level) {
        return;
    }
    const char code[] = {(char)('A' + id / SIGNALS_A_CHIP), (char)('A' + id % SIGNALS_A_CHIP),
                         '\0'};
    if (signals->declaring) {
        fprintf(signals->out,
                number < 0 ? "$var wire 1 %s %s $end\n" : "$var wire 1 %s %s%d $end\n", code, name,
                number);
        return;
    }
    signals->levels[id] = level;
    signals_stamp(signals);
    fprintf(signals->out, "%c%s\n", level, code);
}

// Bit by bit, since sigrok's VCD reader stops at a vector.
static void bits(signals_t *signals, size_t *next, const char *name, int width, unsigned value) {
    for (int bit = 0; bit < width; bit++) {
        signal(signals, next, name, bit, (value >> bit) & 1 ? '1' : '0');
    }
}

void signals_set_bus(signals_t *signals, bool scl, bool sda) {
    size_t next = 0;
    signal(signals, &next, "SCL", -1, scl ? '1' : '0');
    signal(signals, &next, "SDA", -1, sda ? '1' : '0');
}

static void set_paged(signals_t *signals, size_t *next, const paged_t *chip, pins_t pins) {
    static const char *const PHASES[ABM_COUNT] = {"ABM1_PHASE", "ABM2_PHASE", "ABM3_PHASE"};
    const part_t *part = part_get(chip->part);
    const pull_t up = paged_pull_up(chip);
    const pull_t down = paged_pull_down(chip);
    const bool scanning = pins.blanking || pins.sinks != 0;
    const char idle_sw = up.ohms > 0 && (up.always ? scanning : pins.blanking) ? '1' : 'z';
    const char idle_cs = down.ohms > 0 && (down.always ? scanning : pins.blanking) ? '0' : 'z';
    for (int row = 0; row < MAX_ROWS; row++) {
        signal(signals, next, "SW", row + 1, (pins.sinks >> row) & 1 ? '0' : idle_sw);
    }
    int pin = 0;
    for (unsigned column = 0; column < COLUMNS; column++) {
        if (part_has_led(part, column)) {
            signal(signals, next, "CS", ++pin, (pins.sources >> column) & 1 ? '1' : idle_cs);
        }
    }
    for (size_t machine = 0; machine < ABM_COUNT; machine++) {
        const unsigned phase =
            paged_config(chip, CONFIG_B_EN) ? chip->breath[machine].phase + 1 : 0;
        bits(signals, next, PHASES[machine], 3, phase);
    }
}

static void set_charlie(signals_t *signals, size_t *next, const charlie_t *chip, pins_t pins) {
    static const char LEVELS[] = {
        [DRIVE_FLOATING] = 'z', [DRIVE_SOURCE] = '1', [DRIVE_SINK] = '0', [DRIVE_HALF_VCC] = 'x'};
    for (unsigned matrix = 0; matrix < 2; matrix++) {
        for (unsigned pin = 0; pin < CHARLIE_ROWS; pin++) {
            signal(signals, next, matrix == 0 ? "CA" : "CB", (int)pin + 1,
                   LEVELS[charlie_pin(chip, pins, matrix, pin)]);
        }
    }
    bits(signals, next, "FRAME", 3, charlie_frame_shown(chip));
}

void signals_set_chip(signals_t *signals, size_t index, const device_t *device) {
    const chip_t *chip = &device->chip;
    const pins_t pins = chip_awake(chip) && device->clock.ticks != 0 ? device->pins : (pins_t){0};
    size_t next = (index + 1) * SIGNALS_A_CHIP;
    signal(signals, &next, "SDB", -1, chip->sdb ? '1' : '0');
    signal(signals, &next, "INTB", -1, chip_intb(chip) ? '1' : '0');
    if (chip->engine == ENGINE_PAGED) {
        set_paged(signals, &next, &chip->paged, pins);
    } else {
        set_charlie(signals, &next, &chip->charlie, pins);
    }
    bits(signals, &next, "PAGE", 4, chip->target.page);
}

void signals_declare(signals_t *signals, const sim_t *sim) {
    signals->declaring = true;
    fputs("$version is31sim $end\n$timescale 1 ns $end\n$scope module board $end\n", signals->out);
    signals_set_bus(signals, true, true);
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        const chip_t *chip = &sim->devices[index].chip;
        fprintf(signals->out, "$scope module %s_0x%02X $end\n", part_get(chip->part)->name,
                chip->address);
        signals_set_chip(signals, index, &sim->devices[index]);
        fputs("$upscope $end\n", signals->out);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", signals->out);
    signals->declaring = false;
}
