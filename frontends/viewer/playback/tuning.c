#include "frontends/viewer/playback/tuning.h"

#include "sim/decode/register_words.h"

void tuning_change_event(const tuning_t *tuning, const sim_t *sim, event_t *event) {
    if (event->kind != EVENT_WRITE || sim->addressed == NO_CHIP) {
        return;
    }
    const chip_t *chip = &sim->devices[sim->addressed].chip;
    if (!chip->target.awaiting_pointer && chip->target.page == chip_function_page(chip)) {
        event->byte.value = knob_settings_apply(&tuning->chips[sim->addressed],
                                                chip->target.pointer, event->byte.value);
    }
}

static bool has_settings(const chip_t *chip, const knob_settings_t *settings) {
    const uint8_t *registers = chip->registers[chip_function_page(chip)];
    for (unsigned reg = 0; reg < KNOB_REGISTERS; reg++) {
        if (knob_settings_apply(settings, reg, registers[reg]) != registers[reg]) {
            return false;
        }
    }
    return true;
}

// Writes the user's effect settings into a chip, and then restores the state of its I2C interface
// and its lock. The firmware may be in the middle of a transfer, which must continue as if nothing
// had happened.
static void write_keeping_bus_state(chip_t *chip, const knob_settings_t *settings) {
    const chip_t before = *chip;
    chip->iicrst = false;
    knobs_send(port_into_chip(chip), &before, settings);
    chip->iicrst = before.iicrst;
    chip->selected = before.selected;
    chip->target = before.target;
    chip->registers[COMMON_PAGE][REG_LOCK] = before.registers[COMMON_PAGE][REG_LOCK];
}

void tuning_write_to_chips(const tuning_t *tuning, sim_t *sim) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        if (!has_settings(&sim->devices[chip].chip, &tuning->chips[chip])) {
            sim_catch_up(sim);
            write_keeping_bus_state(&sim->devices[chip].chip, &tuning->chips[chip]);
            sim_review_chips(sim);
        }
    }
}

typedef struct {
    chip_t chip; // a copy of the chip, which receives each write so that the write can be decoded
    char *text;
    size_t size;
} write_description_t;

static void describe_write(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
    (void)length; // always 2, because effect settings are sent one register at a time
    write_description_t *description = context;
    chip_t *chip = &description->chip;
    chip_start(chip, (uint8_t)(address << 1));
    chip_write(chip, bytes[0]);
    const access_t access = chip_write(chip, bytes[1]);
    char words[256];
    describe_register(chip, &access, words, sizeof words);
    text_append(description->text, description->size, "w2@0x%02X 0x%02X 0x%02X  # %s\n", address,
                bytes[0], bytes[1], words);
}

void tuning_describe(const chip_t *chip, char *text, size_t size) {
    write_description_t description = {*chip, text, size};
    text[0] = '\0';
    knobs_send((driver_port_t){describe_write, &description}, chip, &(knob_settings_t){0});
}
