#include "sim/diagnosis/warm.h"
#include "sim/diagnosis/led_registers.h"

// What a chip's traffic shows of the state in which it began.
typedef struct {
    bool has_early_data;     // before the first page selection
    unsigned highest_early;  // register
    bool opens_with_command; // the capture began between the unlock and the page
    int first_frame_drawn, first_frame_chosen;
} clues_t;

static clues_t find_clues(uint8_t address, const event_t *events, size_t count) {
    clues_t clues = {.first_frame_drawn = -1, .first_frame_chosen = -1};
    int page = -1;
    int reg = -1;
    bool ours = false;
    bool is_first = true;
    for (const event_t *event = events; event < events + count; event++) {
        if (event->kind == EVENT_ADDRESS) {
            ours = event->byte.value == address << 1;
            reg = -1;
        } else if (ours && event->kind == EVENT_WRITE && reg < 0) {
            reg = event->byte.value;
        } else if (ours && event->kind == EVENT_WRITE) {
            clues.opens_with_command = clues.opens_with_command || (is_first && reg == REG_COMMAND);
            is_first = false;
            if (reg == REG_COMMAND) {
                page = event->byte.value;
            } else if (page < 0 && reg < FIRST_COMMON) {
                clues.has_early_data = true;
                clues.highest_early =
                    (unsigned)reg > clues.highest_early ? (unsigned)reg : clues.highest_early;
            } else if (page >= 0 && page < FRAME_COUNT && clues.first_frame_drawn < 0) {
                clues.first_frame_drawn = page;
            } else if (page == FUNCTION_PAGE && reg == FN_PICTURE && clues.first_frame_chosen < 0) {
                clues.first_frame_chosen = event->byte.value % FRAME_COUNT;
            }
            reg++;
        }
    }
    return clues;
}

static void fill(chip_t *chip, uint8_t reg, uint8_t value, unsigned count) {
    chip_start(chip, (uint8_t)(chip->address << 1));
    chip_write(chip, reg);
    for (unsigned done = 0; done < count; done++) {
        chip_write(chip, value);
    }
    chip_stop(chip);
}

static void select_page(chip_t *chip, uint8_t page) {
    fill(chip, REG_LOCK, UNLOCK_KEY, 1); // nothing to a 3731
    fill(chip, REG_COMMAND, page, 1);
}

// A running driver sends duties, unless its first writes end just where the on/off bits do.
static void warm_paged(chip_t *chip, clues_t clues, problem_t *assumed) {
    const uint8_t page = clues.highest_early == REG_OPEN - 1 ? PAGE_CONTROL : PAGE_PWM;
    fill(chip, REG_ON_OFF, UINT8_MAX, REG_OPEN);
    select_page(chip, PAGE_FUNCTION);
    fill(chip, REG_GCC, UINT8_MAX, 1);
    fill(chip, REG_CONFIGURATION, CONFIG_SSD, 1);
    select_page(chip, page);
    fill(chip, REG_LOCK, UNLOCK_KEY, clues.opens_with_command);
    problem_set(assumed, "awake, GCC FFh, every LED on at duty 0, no pulls, page %u selected%s",
                page, clues.opens_with_command ? " and unlocked" : "");
}

// Early duties belong to the frame that is shown next, or else to the one that is drawn in.
static void warm_charlie(chip_t *chip, clues_t clues, problem_t *assumed) {
    const int likely =
        clues.first_frame_chosen >= 0 ? clues.first_frame_chosen : clues.first_frame_drawn;
    const uint8_t frame = (uint8_t)(likely >= 0 ? likely : 0);
    const uint8_t page =
        clues.has_early_data && clues.highest_early < FN_ADC_RATE + 1 ? FUNCTION_PAGE : frame;
    for (unsigned each = 0; each < FRAME_COUNT; each++) {
        select_page(chip, (uint8_t)each);
        fill(chip, FRAME_ON_OFF, UINT8_MAX, FRAME_BLINK);
        fill(chip, FRAME_BLINK, 0, FRAME_SIZE - FRAME_BLINK);
    }
    select_page(chip, FUNCTION_PAGE);
    fill(chip, FN_PICTURE, frame, 1);
    fill(chip, FN_SHUTDOWN, SHUTDOWN_SSD, 1);
    select_page(chip, page);
    problem_set(assumed, "awake, every LED on at duty 0, frame %u shown, page %u selected", frame,
                page);
}

void warm_up(sim_t *sim, size_t chip, const event_t *events, size_t count, problem_t *assumed) {
    chip_t *state = &sim->devices[chip].chip;
    const clues_t clues = find_clues(state->address, events, count);
    (is_3733(state) ? warm_paged : warm_charlie)(state, clues, assumed);
    sim->devices[chip].warmed = true;
}
