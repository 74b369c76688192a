// Fuzzes the chips' I2C interface and the diagnosis with arbitrary bus events. The events go to two
// sims, one that skips ahead and one that runs every tick, and the two must agree.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "boards/boards.h"
#include "sim/diagnosis/why/why.h"
#include "sim/light/measure.h"
#include "tests/fuzz/bundle.h"

// Running every tick is slow, so after this much simulated time only the skipping sim continues.
#define TICKED_NS (30 * NS_PER_MS)

static void make_board(board_t *board, uint8_t choice) {
    memset(board, 0, offsetof(board_t, pixels));
    for (unsigned chip = 0; chip < 2; chip++) {
        const part_t *part = part_get((part_id_t)((choice >> 4 * chip & 15) % PART_COUNT));
        char spec[32];
        problem_t problem;
        snprintf(spec, sizeof spec, "%s@%u", part->name,
                 part->base_address +
                     chip * (part_answers_at(part, part->base_address + 1) ? 1 : 5));
        board_add_chip(board, spec, &problem);
    }
}

// Makes an event from two bytes of fuzzer input. Events may come in any order, as they might from a
// faulty I2C master.
static event_t make_event(const board_t *board, uint8_t code, uint8_t value, uint64_t now_ns) {
    event_t event = {.time_ns = now_ns + (code >> 4) * 3 * NS_PER_US, .line = 1};
    const uint8_t address = board->chips[value >> 1 & 1].address;
    switch (code & 15) {
    case 0:
    case 1:
        event.kind = EVENT_ADDRESS;
        event.byte = (byte_event_t){
            .start_ns = now_ns, .value = (uint8_t)(code & 1 ? value : address << 1 | value % 2)};
        break;
    case 2:
        event.kind = value == 0xFF ? EVENT_POWER_CYCLE : EVENT_STOP;
        break;
    case 3:
        event.kind = EVENT_READ;
        break;
    case 4:
        event.kind = EVENT_WAIT;
        event.time_ns = min_u64(now_ns + ((uint64_t)value << 3 * (code >> 4)), TIME_LIMIT_NS);
        break;
    case 5:
        event.kind = EVENT_PIN;
        event.pin = (pin_event_t){(chip_pin_t)(value / 4 % 3), 0, address, value % 2};
        break;
    case 6:
        event.kind = EVENT_FAULT;
        event.fault.fault = (fault_t)((code >> 4) % 3);
        board_led_name(board, (led_ref_t){code >> 7, value % 192}, event.fault.led);
        break;
    default:
        event.kind = EVENT_WRITE;
        event.byte = (byte_event_t){.value = value, .ack = code == 15 ? ACK_REFUSED : ACK_GIVEN};
    }
    return event;
}

static void compare(const sim_t *skipping, const sim_t *ticking) {
    static chip_t chips[2];
    for (size_t chip = 0; chip < 2; chip++) {
        sim_chip(skipping, chip, &chips[0]);
        sim_chip(ticking, chip, &chips[1]);
        // The padding bytes are equal too, because both chips started out zeroed.
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
        if (memcmp(&chips[0].scan.meters, &chips[1].scan.meters, sizeof chips[0].scan.meters) !=
                0 ||
            scan_position(&chips[0].scan) != scan_position(&chips[1].scan) ||
            skipping->devices[chip].intb != ticking->devices[chip].intb) {
            abort();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static board_t board;
    static sim_t skipping;
    static sim_t ticking;
    static light_survey_t survey;
    static led_answer_t answer;
    listener_t listener;
    make_board(&board, size > 0 ? data[0] : 0);
    sim_init(&skipping, &board, (sim_options_t){.noise_seed = 1});
    sim_init(&ticking, &board, (sim_options_t){.noise_seed = 1, .tick = true});
    memset(&survey, 0, sizeof survey);
    diagnosis_t *diagnosis = diagnosis_new(true, &survey);
    if (diagnosis == NULL) {
        abort();
    }
    diagnosis_follow(diagnosis, &skipping, &listener);
    for (size_t i = 1; i + 1 < size; i += 2) {
        const event_t event = make_event(&board, data[i], data[i + 1], skipping.now_ns);
        const bool both = event.time_ns <= TICKED_NS;
        if (skipping.now_ns == ticking.now_ns && (!both || i + 3 >= size)) {
            compare(&skipping, &ticking);
        }
        const effect_t effect = sim_apply(&skipping, &event);
        if (both && sim_apply(&ticking, &event).access.value != effect.access.value) {
            abort();
        }
    }
    diagnosis_conclude(diagnosis, &skipping, &(evidence_t){.input.from_power_on = size % 2 == 0},
                       NULL);
    light_t light;
    measure_chip_light(&skipping, 0, &light);
    explain_led(diagnosis, &skipping, (led_ref_t){0, 0}, &light, &answer);
    free(diagnosis);
    return 0;
}
