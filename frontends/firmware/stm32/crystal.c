#include "frontends/firmware/stm32/crystal.h"

#include "frontends/common/command/messages.h"
#include "frontends/firmware/stm32/core.h"
#include "frontends/firmware/stm32/rcc.h"

enum { MIN_CRYSTAL_MHZ = 4, MAX_CRYSTAL_MHZ = 32 };

// How long run_ahead's second copy of the firmware may go on after it switches its clock to the
// crystal. This has to cover the 1.5 s that older keyboards wait before they start USB.
#define LOOK_AHEAD_NS (2 * NS_PER_S)
#define LOOK_AHEAD_STEP_NS (10 * NS_PER_MS)

typedef struct {
    uint32_t hz;
    int score;
    int best_points;
    // The strongest evidence for this frequency, worded to follow "because".
    const char *best_reason;
} crystal_candidate_t;

static void add_points(crystal_candidate_t *candidate, int points, const char *reason) {
    candidate->score += points;
    if (reason != NULL && points > candidate->best_points) {
        candidate->best_points = points;
        candidate->best_reason = reason;
    }
}

// Returns whether SysTick would interrupt at the given rate if the core ran at `core_hz`. It allows
// some slack, because firmware often makes the period one count too long, and a count can be eight
// cycles.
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

// Scores one crystal frequency against the firmware's clock settings. The less likely a setting is
// to match by chance, the more points it earns.
static crystal_candidate_t score_crystal(const stm32_mcu_t *mcu, unsigned mhz) {
    const clock_clues_t *clues = &mcu->clues;
    crystal_candidate_t candidate = {
        .hz = mhz * MHZ,
        .best_reason = "that is a common frequency, and it suits the firmware's clock settings"};
    const clock_rates_t rates = rcc_rates_with(mcu, candidate.hz);
    if (mhz == 8) {
        add_points(&candidate, 3, NULL);
    } else if (mhz == 12 || mhz == 16 || mhz == 25) {
        add_points(&candidate, 1, NULL);
    }
    if (rates.usb_hz == USB_HZ && (clues->uses_usb || rates.usb_has_own_divider)) {
        add_points(&candidate, clues->uses_usb ? 10 : 4, "that makes the USB clock 48 MHz");
    } else if (rates.usb_hz == USB_HZ) {
        add_points(&candidate, 2, NULL);
    }
    if (ticks_at(clues, rates.core_hz, 1000)) {
        add_points(&candidate, 5, "that makes SysTick's period 1 ms");
    } else if (has_round_tick(clues, rates.core_hz)) {
        add_points(&candidate, 2, "that makes SysTick's period a round number");
    }
    if (clues->apb1_mhz != 0 && clues->apb1_mhz == rates.apb1_hz / MHZ) {
        add_points(
            &candidate, 4,
            "that gives the I2C peripheral the clock that the firmware has configured it for");
    }
    add_points(&candidate, rates.is_overclocked ? -3 : 0, NULL);
    add_points(&candidate, rates.pll_input_is_out_of_range ? -5 : 0, NULL);
    return candidate;
}

static crystal_candidate_t best_candidate(const stm32_mcu_t *mcu) {
    crystal_candidate_t best = score_crystal(mcu, DEFAULT_CRYSTAL_HZ / MHZ);
    for (unsigned mhz = MIN_CRYSTAL_MHZ; mhz <= MAX_CRYSTAL_MHZ; mhz++) {
        const crystal_candidate_t candidate = score_crystal(mcu, mhz);
        best = candidate.score > best.score ? candidate : best;
    }
    return best;
}

// Runs a second copy of the firmware, with no board, until it starts to use USB or I2C. We need
// this because the best clues to the crystal are settings made after the switch to it. Returns
// false if, without a board, the firmware never switches to the crystal.
static bool run_ahead(stm32_mcu_t *trial, uint64_t switch_ns) {
    core_t *core = core_open(trial, SKIP_IDLE_LOOPS);
    bool keeps_running = core != NULL;
    while (keeps_running && trial->now_ns < switch_ns + LOOK_AHEAD_NS) {
        keeps_running = core_run(core, trial->now_ns + LOOK_AHEAD_STEP_NS)->state == CORE_RUNNING &&
                        !trial->clues.uses_usb && !trial->clues.uses_i2c;
    }
    core_close(core);
    return rcc_runs_from_crystal(trial);
}

void crystal_guess(stm32_mcu_t *mcu, const image_t *image) {
    stm32_mcu_t *trial = mcu_open(mcu->model, image, DEFAULT_CRYSTAL_HZ, NULL);
    const stm32_mcu_t *configured = trial != NULL && run_ahead(trial, mcu->now_ns) ? trial : mcu;
    const crystal_candidate_t best = best_candidate(configured);
    tell_user(
        "the crystal is guessed to be %u MHz, because %s. The core then runs at %g MHz. All times "
        "depend on this guess, so use --freq if the board has a different crystal",
        best.hz / MHZ, best.best_reason,
        (double)rcc_rates_with(configured, best.hz).core_hz / (double)MHZ);
    mcu_close(trial);
    rcc_set_crystal(mcu, best.hz);
}
