// Finds where one update of a chip ends and the next begins, from that chip's own traffic. The
// light between two updates is a settled picture.
//
// An update ends when the firmware changes a register that it has already written in this update,
// when it turns from the LEDs' registers to the settings or back, or when it pauses. So it makes no
// difference how an update is cut into transfers, whether a pause follows it, or what else is on
// the bus.
#ifndef SIM_PICTURES_UPDATES_H
#define SIM_PICTURES_UPDATES_H

#include "sim/origin.h"
#include "sim/sim.h"

// A pause this long ends an update, unless the next write goes on where the last one stopped.
#define SHORT_PAUSE_NS (5 * NS_PER_MS)

// If the bus is idle for this long, the firmware is waiting for its next frame.
#define FRAME_PAUSE_NS (15 * NS_PER_MS)

// A picture that stands this long is seen, whatever the firmware meant by it.
#define LONG_PAUSE_NS (100 * NS_PER_MS)

typedef enum {
    ENDED_BY_PAUSE,  // a short one, after which the firmware only went on with other registers
    ENDED_BY_CHANGE, // of something that the update had set, or of the settings
    ENDED_COMPLETE   // a whole frame made it, or it stood for long: it is no step of an update
} ending_t;

typedef struct {
    size_t chip;
    origin_t origin;   // of the last write that changed something
    uint64_t stood_ns; // until the next; at most LONG_PAUSE_NS
    ending_t ending;
} settled_t;

typedef void on_settled_t(void *context, const sim_t *sim, const settled_t *settled);

// Writes are numbered, so that "written in this update" is a comparison.
typedef struct {
    uint32_t writes, update_start;
    uint32_t repeat_start; // where a run of writes began that repeat this update unchanged; or 0
    uint32_t last_change;  // the write
    unsigned duty_writes;  // in this update
    bool pending;          // something has changed since the last settled picture
    bool has_paused;       // since then
    bool in_settings;      // the last change was on the function page
    origin_t changed;
    uint64_t written_ns, idle_ns; // the time and the bus's idle time, at the last write
    unsigned frame_writes;        // since the firmware last waited for its next frame

    bool is_step;       // of an animation that changes a pixel or so in each frame
    uint8_t shown_page; // in the last settled picture

    uint8_t next_page, next_reg;
    uint32_t last_write[MAX_PAGES][PAGE_BYTES];
} chip_updates_t;

typedef struct {
    uint64_t due_ns;           // no picture has stood for long before this
    uint64_t stop_ns, idle_ns; // the last STOP, and the sum of the pauses between transfers
    bool ignores_idle;         // as the run is compared with one that has no times
    bool waits_end_pictures;   // whatever the firmware waits on for a frame is no step of an update
} bus_pauses_t;

// Where an owner keeps the state, which starts zeroed, and who is told.
typedef struct {
    bus_pauses_t *pauses;

    chip_updates_t *(*of_chip)(void *context, size_t chip);
    on_settled_t *on_settled;
    void *context;
} update_watch_t;

// Call the first before every event takes effect, and the second at the end of the input.
void updates_before_event(const update_watch_t *watch, const sim_t *sim, const event_t *event);
void updates_end(const update_watch_t *watch, const sim_t *sim);

#endif
