#include "frontends/firmware/stm32/crystal.h"

#include "frontends/firmware/stm32/core.h"
#include "frontends/firmware/stm32/peripherals/rcc.h"
#include "frontends/session/command.h"

enum { LEAST_CRYSTAL_MHZ = 4, MOST_CRYSTAL_MHZ = 32 };

// Older keyboards wait 1.5 s before they start USB.
#define LOOK_AHEAD_NS (2 * NS_PER_S)
#define LOOK_AHEAD_STEP_NS (10 * NS_PER_MS)

typedef struct {
    uint32_t hz;
    int score;
    int best_points;
    const char *best_reason; // to follow "as"
} candidate_t;

static void add_points(candidate_t *candidate, int points, const char *reason) {
    candidate->score += points;
    if (reason != NULL && points > candidate->best_points) {
        candidate->best_points = points;
        candidate->best_reason = reason;
    }
}

// Firmware often loads SysTick with one count too many, which may be eight cycles.
static bool ticks_at(const clock_clues_t *clues, uint64_t core_hz, uint64_t ticks_per_second) {
    enum { SLACK_CYCLES = 8 };
    const uint64_t cycles = core_hz / ticks_per_second;
    return clues->systick_cycles >= cycles && clues->systick_cycles <= cycles + SLACK_CYCLES;
}

static bool has_round_tick(const clock_clues_t *clues, uint64_t core_hz) {
    for (uint64_t rate = 1; rate <= 10000; rate *= 10) {
        if (ticks_at(clues, core_hz, rate) || ticks_at(clues, core_hz, 2 * rate) ||
            ticks_at(clues, core_hz, 5 * rate)) {
            return true;
        }
    }
    return false;
}

// A setting earns more points the less likely it is to fit a crystal by chance.
static candidate_t judge(const mcu_t *mcu, unsigned mhz) {
    const clock_clues_t *clues = &mcu->clues;
    candidate_t candidate = {.hz = mhz * MHZ,
                             .best_reason = "that is a common one which suits its clock settings"};
    const clock_rates_t rates = rcc_rates_with(mcu, candidate.hz);
    add_points(&candidate, mhz == 8 ? 3 : mhz == 12 || mhz == 16 || mhz == 25 ? 1 : 0, NULL);
    if (rates.usb_hz == USB_HZ && (clues->uses_usb || rates.usb_has_own_divider)) {
        add_points(&candidate, clues->uses_usb ? 10 : 4, "that gives USB its 48 MHz");
    } else if (rates.usb_hz == USB_HZ) {
        add_points(&candidate, 2, NULL);
    }
    if (ticks_at(clues, rates.core_hz, 1000)) {
        add_points(&candidate, 5, "that makes SysTick's period 1 ms");
    } else if (has_round_tick(clues, rates.core_hz)) {
        add_points(&candidate, 2, "that makes SysTick's period a round time");
    }
    if (clues->apb1_mhz != 0 && clues->apb1_mhz == rates.apb1_hz / MHZ) {
        add_points(&candidate, 4, "that gives the I2C block the clock that it is set up for");
    }
    add_points(&candidate, rates.is_overclocked ? -3 : 0, NULL);
    add_points(&candidate, rates.pll_input_is_out_of_range ? -5 : 0, NULL);
    return candidate;
}

static candidate_t best_candidate(const mcu_t *mcu) {
    candidate_t best = judge(mcu, USUAL_CRYSTAL_HZ / MHZ);
    for (unsigned mhz = LEAST_CRYSTAL_MHZ; mhz <= MOST_CRYSTAL_MHZ; mhz++) {
        const candidate_t candidate = judge(mcu, mhz);
        best = candidate.score > best.score ? candidate : best;
    }
    return best;
}

// The settings that tell most come after the switch to the crystal, so a trial with no board runs
// ahead, until the firmware has set itself up. False if it does not get that far without its board.
static bool run_ahead(mcu_t *trial, uint64_t switch_ns) {
    core_t *core = core_open(trial, SKIP_IDLE_LOOPS);
    bool goes_on = core != NULL;
    while (goes_on && trial->now_ns < switch_ns + LOOK_AHEAD_NS) {
        goes_on = core_run(core, trial->now_ns + LOOK_AHEAD_STEP_NS)->state == CORE_RUNNING &&
                  !trial->clues.uses_usb && !trial->clues.uses_i2c;
    }
    core_close(core);
    return rcc_runs_from_crystal(trial);
}

void crystal_guess(mcu_t *mcu, const image_t *image) {
    mcu_t *trial = mcu_open(mcu->model, image, USUAL_CRYSTAL_HZ, NULL);
    const mcu_t *witness = trial != NULL && run_ahead(trial, mcu->now_ns) ? trial : mcu;
    const candidate_t best = best_candidate(witness);
    tell_user("the crystal is guessed to be %u MHz, as %s. The core then runs at %g MHz. All times "
              "depend on this guess, so give --freq if the board has another crystal",
              best.hz / MHZ, best.best_reason,
              (double)rcc_rates_with(witness, best.hz).core_hz / (double)MHZ);
    mcu_close(trial);
    rcc_set_crystal(mcu, best.hz);
}
