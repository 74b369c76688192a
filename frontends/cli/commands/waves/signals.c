#include "frontends/cli/commands/waves/signals.h"

#include <inttypes.h>

void signals_stamp(signals_t *signals) {
    if (!signals->stamped || signals->stamp_ns != signals->time_ns) {
        fprintf(signals->out, "#%" PRIu64 "\n", signals->time_ns);
    }
    signals->stamped = true;
    signals->stamp_ns = signals->time_ns;
}

// Declares a signal, or writes its level if that has changed. Using the same calls for both keeps
// the signals' names and values in the same order. `number` is appended to the name, unless it is
// -1.
static void signal(signals_t *signals, size_t *next, const char *name, int number, char level) {
    const size_t id = (*next)++;
    if (!signals->declaring && signals->levels[id] == level) {
        return;
    }
    const char code[] = {(char)('A' + id / SIGNALS_PER_CHIP), (char)('A' + id % SIGNALS_PER_CHIP),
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

// Writes a multi-bit value as one signal per bit, because sigrok cannot read a VCD file that
// contains vectors.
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

static void set_matrix(signals_t *signals, size_t *next, const chip_t *chip, pins_t pins) {
    static const char LEVELS[] = {
        [DRIVE_FLOATING] = 'z', [DRIVE_SOURCE] = '1',    [DRIVE_SINK] = '0',
        [DRIVE_HALF_VCC] = 'x', [DRIVE_PULLED_UP] = '1', [DRIVE_PULLED_DOWN] = '0'};
    matrix_pin_t names[MAX_PINS];
    const unsigned count = part_list_pins(chip_part(chip), names);
    for (const matrix_pin_t *name = names; name < names + count; name++) {
        signal(signals, next, name->group, name->number, LEVELS[chip_pin(chip, pins, name->pin)]);
    }
}

static void set_inner_state(signals_t *signals, size_t *next, const chip_t *chip) {
    signal_t inner[MAX_SIGNALS];
    const unsigned count = chip_signals(chip, inner);
    for (const signal_t *one = inner; one < inner + count; one++) {
        bits(signals, next, one->name, one->bits, one->value);
    }
}

void signals_set_chip(signals_t *signals, size_t index, const device_t *device) {
    const chip_t *chip = &device->chip;
    const pins_t pins = chip_awake(chip) && device->clock.ticks != 0 ? device->pins : (pins_t){0};
    size_t next = (index + 1) * SIGNALS_PER_CHIP;
    signal(signals, &next, "SDB", -1, chip->sdb ? '1' : '0');
    if (chip_has_intb(chip)) {
        signal(signals, &next, "INTB", -1, chip_intb(chip) ? '1' : '0');
    }
    set_matrix(signals, &next, chip, pins);
    set_inner_state(signals, &next, chip);
    bits(signals, &next, "PAGE", 4, chip->target.page);
    if (chip_family(chip)->has_iicrst) {
        signal(signals, &next, "IICRST", -1, chip->iicrst ? '1' : '0');
    }
}

// Returns the level of a chip's SYNC output. A master's clock is drawn with one edge per tick
// [sync-clock]. On any other chip the pin floats.
static char sync_output(const device_t *device) {
    const chip_t *chip = &device->chip;
    if (!chip_awake(chip) || chip_sync_role(chip) != SYNC_MASTER) {
        return 'z';
    }
    return scan_position(&chip->scan) % 2 ? '1' : '0';
}

// Declares or sets one chip's SYNC signal. Each chip has a block of SIGNALS_PER_CHIP signal ids,
// and SYNC uses the last id of the block.
static void set_sync(signals_t *signals, const sim_t *sim, size_t index, char wire_level) {
    const device_t *device = &sim->devices[index];
    size_t next = (index + 2) * SIGNALS_PER_CHIP - 1;
    if (chip_family(&device->chip)->sync_role != NULL) {
        signal(signals, &next, "SYNC", -1,
               (char)(sim->board->chips[index].sync_wired ? wire_level : sync_output(device)));
    }
}

void signals_set_sync(signals_t *signals, const sim_t *sim) {
    char wire_level = 'z';
    for (size_t index = 0; index < sim->board->chip_count && wire_level == 'z'; index++) {
        if (sim->board->chips[index].sync_wired) {
            wire_level = sync_output(&sim->devices[index]);
        }
    }
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        set_sync(signals, sim, index, wire_level);
    }
}

void signals_declare(signals_t *signals, const sim_t *sim) {
    signals->declaring = true;
    fputs("$version is31sim $end\n$timescale 1 ns $end\n$scope module board $end\n", signals->out);
    signals_set_bus(signals, true, true);
    for (size_t index = 0; index < sim->board->chip_count; index++) {
        const chip_t *chip = &sim->devices[index].chip;
        if (part_assumes(chip_part(chip), FIGURE_SCAN_TIME)) {
            fprintf(signals->out, "$comment The scan times of the %s are assumed. $end\n",
                    chip_part(chip)->name);
        }
        fprintf(signals->out, "$scope module %s_0x%02X $end\n", part_get(chip->part)->name,
                chip->address);
        signals_set_chip(signals, index, &sim->devices[index]);
        set_sync(signals, sim, index, 'z');
        fputs("$upscope $end\n", signals->out);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", signals->out);
    signals->declaring = false;
}
