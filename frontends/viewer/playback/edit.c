#include "frontends/viewer/playback/edit.h"

#include "sim/driver/driver.h"

enum { BIT_NS = NS_PER_S / DEFAULT_BUS_HZ };

typedef struct {
    sim_t *sim;
    uint32_t number, line_count;
    uint64_t free_ns; // when the next event may begin
} sender_t;

// Applies an event whose times count from the end of the last one.
static void send(sender_t *sender, event_t event) {
    delay_event(&event, sender->free_ns);
    event.line = line_of_edit(sender->number, sender->line_count);
    sender->line_count += !is_byte_event(event.kind);
    sender->free_ns = event.time_ns;
    sim_apply(sender->sim, &event);
}

static void send_write(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
    send(context, (event_t){(uint64_t)(1 + BYTE_BITS) * BIT_NS, .kind = EVENT_ADDRESS,
                            .byte = {.period_ns = BIT_NS, .value = (uint8_t)(address << 1)}});
    for (size_t i = 0; i < length; i++) {
        send(context, (event_t){(uint64_t)BYTE_BITS * BIT_NS, .kind = EVENT_WRITE,
                                .byte = {.period_ns = BIT_NS, .value = bytes[i]}});
    }
    send(context, (event_t){BIT_NS, .kind = EVENT_STOP});
}

static bool is_unlocked(const chip_t *chip) {
    return chip_has_lock(chip) && chip->registers[COMMON_PAGE][REG_LOCK] == UNLOCK_KEY;
}

// Sends only what the chip does not have already.
static void set_paging(sender_t *sender, const chip_t *chip, uint8_t page, bool unlocks) {
    driver_t driver;
    driver_init(&driver, chip->part, chip->address, (driver_port_t){send_write, sender});
    driver.selected_page = chip->target.page;
    driver_select_page(&driver, page);
    if (unlocks && !is_unlocked(chip)) {
        driver_unlock(&driver);
    }
}

static void play_step(sender_t *sender, const edit_step_t *step) {
    const sim_t *sim = sender->sim;
    event_t event = step->event;
    if (step->page != ANY_PAGE) {
        set_paging(sender, &sim->devices[sim->chip_at[event.byte.value >> 1]].chip,
                   (uint8_t)step->page, false);
    }
    if (step->kept_bits != 0 && sim->addressed != NO_CHIP) {
        const chip_t *chip = &sim->devices[sim->addressed].chip;
        uint8_t present;
        chip_peek(chip, chip->target.page, chip->target.pointer, &present);
        event.byte.value =
            (uint8_t)((present & step->kept_bits) | (event.byte.value & ~step->kept_bits));
    }
    send(sender, event);
}

void edit_play(const edit_t *edit, sim_t *sim) {
    const size_t chip_count = sim->board->chip_count;
    uint8_t pages[MAX_CHIPS];
    bool was_unlocked[MAX_CHIPS];
    for (size_t i = 0; i < chip_count; i++) {
        pages[i] = sim->devices[i].chip.target.page;
        was_unlocked[i] = is_unlocked(&sim->devices[i].chip);
    }
    sender_t sender = {sim, edit->number, 0,
                       edit->time_ns > sim->now_ns ? edit->time_ns : sim->now_ns};
    for (size_t i = 0; i < edit->step_count; i++) {
        play_step(&sender, &edit->steps[i]);
    }
    for (size_t i = 0; edit->restores_paging && i < chip_count; i++) {
        set_paging(&sender, &sim->devices[i].chip, pages[i], was_unlocked[i]);
    }
}

void edit_set_pointer(uint32_t number, sim_t *sim, uint8_t address, uint8_t pointer) {
    send_write(&(sender_t){sim, number, LINES_PER_EDIT - 1, sim->now_ns}, address, &pointer, 1);
}
