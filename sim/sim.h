// A sim is a simulated board: its chips, on one I2C bus and one timeline. The caller feeds it
// events. Listeners are told what each event did, and sim/light/measure.h measures the resulting
// light.
//
// The chips are run lazily. A chip is brought up to the present only when it is addressed, or when
// its INTB is due to change. sim_chip returns an up-to-date copy. A chip's written registers are
// therefore always current, but its timers may lag behind.
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "model/chip.h"
#include "sim/board.h"
#include "sim/clock.h"

enum { NO_CHIP = -1, DEFAULT_NOISE_SEED = 3731 };

typedef struct sim sim_t;

// The result of applying an event to the model.
typedef struct {
    int chip; // For a bus event, the index of the addressed chip, or NO_CHIP.
    // For an address or a write, whether the model acknowledged, whatever the capture recorded.
    bool ack;
    // For a write or a read, what the byte did. A read that no chip answers returns FFh.
    access_t access;
} effect_t;

// A set of callbacks that observe a sim. Any of them may be null. They must not feed events to the
// sim that calls them.
typedef struct listener {
    void *context;
    // Called after each event has taken effect.
    void (*on_event)(void *context, const sim_t *sim, const event_t *event, const effect_t *effect);
    // Called when a chip's INTB changes. sim->now_ns is then the exact time of the edge.
    void (*on_intb)(void *context, const sim_t *sim, size_t chip, bool level);
    // Called before each event takes effect, while the sim is still at the earlier time.
    void (*before_event)(void *context, const sim_t *sim, const event_t *event);
    // If true, on_event is not called for written bytes. That saves time, because nearly all events
    // are writes.
    bool ignores_writes;
    struct listener *next;
} listener_t;

typedef struct {
    chip_t chip;
    tick_clock_t clock;
    uint64_t time_ns; // The time up to which `chip` has been run.
    uint64_t due_ns;  // The earliest time at which INTB can change with no more input.
    uint64_t row_ns;  // The earliest time at which the scan can load its next row.
    bool intb;        // The level of INTB that was last reported to the listeners.
    bool warmed; // True if --warm set the chip up, so that unwritten registers are not a mistake.
    // The state of the chip's pins during the last tick. It is recorded only if options.tick is
    // set.
    pins_t pins;
    fault_t faults[MAX_LEDS];
    // One bit per register, set once the bus has written it. See sim_was_written.
    uint8_t written[MAX_PAGES][PAGE_BYTES / 8];
} device_t;

typedef struct {
    bool tick; // If true, run every tick one by one instead of skipping ahead.
    // The seed for RAM that is random at power-on. With 0, that RAM is all zeros.
    uint32_t noise_seed;
} sim_options_t;

// Converts the user's seed to the sim's. A user may choose a seed of 0, but to the sim 0 means no
// noise, so the sim's seed is one higher.
static inline uint32_t noise_seed_of(bool noise, uint32_t user_seed) {
    return noise ? user_seed + 1 : 0;
}

static inline uint32_t user_seed_of(uint32_t noise_seed) {
    return noise_seed - 1;
}

struct sim {
    const board_t *board;
    listener_t *listeners;
    sim_options_t options;
    uint64_t now_ns;
    uint64_t due_ns; // The earliest due_ns of any device.
    // True if SDB was set low for all chips. A chip that is added later starts with it low too.
    bool sdb_is_low;
    int addressed;       // The index of the chip that the current message is for, or NO_CHIP.
    int8_t chip_at[128]; // For each 7-bit address, the index of the chip there, or NO_CHIP.
    uint32_t power_cycles;
    key_set_t keys_down;
    const audio_clip_t *audio; // The sound that is playing into the IN pins, or null for silence.
    uint64_t audio_start_ns;
    device_t devices[MAX_CHIPS];
};

// Starts a sim at time 0, with every chip just powered on. The board must outlive the sim.
void sim_init(sim_t *sim, const board_t *board, sim_options_t options);

// Powers on the chips that have just been added to the board, which are those from index `first`
// on.
void sim_add_chips(sim_t *sim, size_t first);

// Updates the chips' clocks and INTB pins to match their registers. Call it after changing a chip's
// registers directly instead of through an event.
void sim_review_chips(sim_t *sim);

// Records that a chip was set up directly instead of through the bus, as by --warm. Its unwritten
// registers then count as assumed, and not as missing.
void sim_mark_warm(sim_t *sim, size_t chip);

// Returns the number of bytes at the start of a sim_t that are in use. Copying those bytes saves
// the sim's whole state.
size_t sim_size(const board_t *board);

// Restores a state that was saved from a sim of the same board, whether earlier or later in time.
// The sim keeps its current listeners.
void sim_restore(sim_t *sim, const void *snapshot);

// Adds a listener. Listeners are called in the order in which they were added.
void sim_listen(sim_t *sim, listener_t *listener);

// Advances the sim to a time, and does nothing if that time is in the past. The listeners get no
// event, but are told of changes of INTB.
void sim_advance_to(sim_t *sim, uint64_t time_ns);

// Advances the sim to the event's time, and applies the event. A byte that the capture shows as not
// acknowledged, or as cut off, has no effect. A pin or fault event that names something which is
// not on the board is ignored; use sim_check_event to detect that. EVENT_AUDIO and EVENT_EXPECT are
// only passed on to the listeners.
effect_t sim_apply(sim_t *sim, const event_t *event);

// Does what sim_apply does, but stores the effect through a pointer. Returning it would take 5% of
// a replay's time.
void sim_apply_into(sim_t *sim, const event_t *event, effect_t *effect);

// For an EVENT_AUDIO, calls `open_clip` with the clip's number, and starts playing the result. The
// sim has finished with the previous clip by then, so the callback may close it.
typedef const audio_clip_t *open_clip_t(void *context, uint32_t clip);
void sim_start_clip(sim_t *sim, const event_t *event, open_clip_t *open_clip, void *context);

// Applies an event of a recorded input, and plays its sound if it has one.
static inline void sim_apply_with_audio(sim_t *sim, const event_t *event, open_clip_t *open_clip,
                                        void *context) {
    if (event->kind == EVENT_AUDIO) {
        sim_start_clip(sim, event, open_clip, context);
    }
    effect_t effect;
    sim_apply_into(sim, event, &effect);
}

// Checks that a pin or fault event names a chip or LED that the board has. If it does not, this
// fills in `problem` and returns false.
bool sim_check_event(const sim_t *sim, const event_t *event, problem_t *problem);

// Starts playing a sound into every chip that has an IN pin. The clip must outlive the sim.
void sim_play_audio(sim_t *sim, const audio_clip_t *clip);

// Runs every chip up to the present. Later measurements of the light work on copies of the chips,
// so this saves each of them from running the same time again.
void sim_catch_up(sim_t *sim);

// Tells whether the light would keep changing with no more input, because an effect or a sound is
// playing.
bool sim_is_animated(const sim_t *sim);

// Returns the time at which the sound at the IN pins ends, or 0 if there is no sound.
uint64_t sim_audio_end(const sim_t *sim);

// These two copy one chip and run the copy up to the present, leaving the sim unchanged. sim_device
// also copies the chip's clock and the rest of its device_t.
void sim_device(const sim_t *sim, size_t chip, device_t *copy);
void sim_chip(const sim_t *sim, size_t chip, chip_t *copy);

// Tells whether the bus has written a register since power-on or the last reset.
bool sim_was_written(const sim_t *sim, size_t chip, uint8_t page, uint8_t reg);
bool sim_was_page_written(const sim_t *sim, size_t chip, uint8_t page); // any register of it

// Tells whether some bits are in RAM that still holds its random power-on contents.
bool bits_are_random(const sim_t *sim, size_t chip, register_bits_t bits);

// Tells whether an LED's on/off bit or duty still holds random power-on contents, in one of
// the pictures of its chip.
bool picture_is_random_at(const sim_t *sim, led_ref_t led, const picture_t *picture);

// Returns the level of all the chips' INTB pins wired together. It is low if any of them is low.
bool sim_intb(const sim_t *sim);

// Tells whether a chip has a clock. A SYNC slave has none while its master is missing or shut down.
static inline bool sim_has_clock(const sim_t *sim, size_t chip) {
    return sim->devices[chip].clock.ticks != 0;
}

// Runs a device, or a copy of one, up to a time. Its only input during that time is the sim's
// audio.
void device_run_to(device_t *device, const sim_t *sim, uint64_t time_ns);

#endif
