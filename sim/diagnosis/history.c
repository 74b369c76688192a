#include "sim/diagnosis/history.h"
#include "sim/diagnosis/led_registers.h"

#include <string.h>

static void clear(chip_history_t *chip, origin_t now) {
    memset(chip->registers, 0, sizeof chip->registers);
    memset(chip->strays, 0, sizeof chip->strays);
    chip->cleared = now;
    chip->locked_line = 0;
}

static void note_write(chip_history_t *chip, const access_t *access, origin_t now) {
    if (access->reg == REG_COMMAND) {
        const bool strays = access->outcome == ACCESS_LOCKED && access->value != access->page &&
                            access->value <= PAGE_FUNCTION;
        chip->locked_line = strays ? now.line : 0;
        chip->meant_page = access->value;
    } else if (access->reg < FIRST_COMMON && chip->locked_line != 0) {
        chip->strays[chip->meant_page][access->reg] =
            (stray_t){now.line, chip->locked_line, access->value, access->page};
    }
    if (access->outcome == ACCESS_STORED && access->reg < FIRST_COMMON) {
        chip->registers[access->page][access->reg] = now;
    }
}

void history_observe(history_t *history, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    const origin_t now = {event->time_ns, event->line};
    led_ref_t led;
    problem_t problem;
    if (event->kind == EVENT_ADDRESS && effect->chip != NO_CHIP) {
        chip_history_t *chip = &history->chips[effect->chip];
        *(effect->ack && event->byte.ack != ACK_REFUSED ? &chip->answered : &chip->refused) = now;
    } else if (event->kind == EVENT_ADDRESS && history->unanswered.line == 0 &&
               event->byte.ack != ACK_GIVEN) {
        history->unanswered = now;
        history->unanswered_address = event->byte.value >> 1;
    } else if (effect->access.outcome == ACCESS_RESET) {
        clear(&history->chips[effect->chip], now);
    } else if (event->kind == EVENT_WRITE && effect->access.outcome > ACCESS_POINTER) {
        note_write(&history->chips[effect->chip], &effect->access, now);
    } else if (event->kind == EVENT_FAULT &&
               board_find_led(sim->board, event->fault.led, &led, &problem)) {
        history->chips[led.chip].faults[led.led] = now;
    }
    for (size_t chip = 0; event->kind > EVENT_WAIT && chip < sim->board->chip_count; chip++) {
        if (event->kind == EVENT_POWER_CYCLE) {
            clear(&history->chips[chip], now);
        } else if (event->kind == EVENT_PIN && event->pin.pin == PIN_SDB &&
                   (event->pin.address == ANY_CHIP ||
                    event->pin.address == sim->board->chips[chip].address)) {
            history->chips[chip].sdb = now;
        }
    }
}
