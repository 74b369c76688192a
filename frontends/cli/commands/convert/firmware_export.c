// The exported table keeps the input's pauses, measured from the end of each transfer to the start
// of the next. So it plays at the input's pace, provided that the bus runs at the input's speed.
#include "frontends/cli/commands/convert/firmware_export.h"

#include "base/phrase.h"
#include "frontends/common/command/messages.h"
#include "frontends/common/command/output.h"
#include "frontends/common/listing/listing.h"

// A pause shorter than this is just the firmware's overhead between two transfers. It gets no wait
// of its own, but its time is carried forward and included in a later wait.
#define SHORTEST_WAIT_NS (250 * NS_PER_US)

typedef struct {
    listing_t *listing;
    size_t max_burst;
    // False until the first thing is exported. Idle time before that is left out of the table.
    bool has_begun;
    uint64_t idle_since_ns, idle_ns;

    // The message in progress. `is_kept` is true if an LED driver acknowledged it, so that it is
    // exported.
    bool is_kept, is_read;
    uint8_t address;
    size_t length;
    uint8_t bytes[LONGEST_BURST];
    // True once the burst has run past the registers of its page. The chip ignores its remaining
    // bytes.
    bool is_past_the_end;

    uint64_t record_count, foreign_messages, lost_events;
    // Totals from which the input's bus speed is estimated.
    uint64_t byte_count, byte_ns, last_byte_ns;
} exporter_t;

static void pause_until(exporter_t *exporter, uint64_t time_ns, uint64_t shortest_ns) {
    if (exporter->has_begun && time_ns > exporter->idle_since_ns) {
        exporter->idle_ns += time_ns - exporter->idle_since_ns;
    }
    exporter->has_begun = true;
    exporter->idle_since_ns = time_ns;
    if (exporter->idle_ns >= shortest_ns) {
        listing_wait(exporter->listing, exporter->idle_ns);
        exporter->idle_ns = 0;
    }
}

static void list_message(exporter_t *exporter) {
    if (exporter->length == 0) {
        return;
    }
    if (exporter->is_read) {
        listing_read(exporter->listing, exporter->address, (uint8_t)exporter->length);
    } else {
        listing_write(exporter->listing, exporter->address, exporter->bytes, exporter->length);
    }
    exporter->record_count++;
    exporter->length = 0;
}

static void begin_message(exporter_t *exporter, const event_t *event, const effect_t *effect) {
    exporter->is_kept =
        effect->ack && event->byte.ack != ACK_REFUSED && event->byte.ack != ACK_CUT_OFF;
    exporter->foreign_messages += effect->chip == NO_CHIP;
    exporter->address = event->byte.value >> 1;
    exporter->is_read = event->byte.value & 1;
    exporter->is_past_the_end = false;
    exporter->last_byte_ns = event->time_ns;
    if (exporter->is_kept) {
        pause_until(exporter, event->byte.start_ns, SHORTEST_WAIT_NS);
    }
}

// Adds a byte to the current message. A burst longer than `max_burst` is split, and the new write
// begins with the address of the next register. A burst that has run past its page's registers is
// cut short instead. The chip ignores the rest of such a burst, but a new write could reach a
// register again.
static void add_byte(exporter_t *exporter, const event_t *event, const access_t *access) {
    exporter->byte_count++;
    exporter->byte_ns += event->time_ns - exporter->last_byte_ns;
    exporter->last_byte_ns = event->time_ns;
    if (access->outcome == ACCESS_NONE) {
        return;
    }
    exporter->is_past_the_end = exporter->is_past_the_end || access->outcome == ACCESS_UNMAPPED;
    if (exporter->length == exporter->max_burst) {
        if (exporter->is_past_the_end) {
            return;
        }
        list_message(exporter);
        if (!exporter->is_read) {
            exporter->bytes[exporter->length++] = access->reg;
        }
    }
    exporter->bytes[exporter->length++] = event->byte.value;
}

static void on_event(void *context, const sim_t *sim, const event_t *event,
                     const effect_t *effect) {
    (void)sim;
    exporter_t *exporter = context;
    if (event->kind == EVENT_ADDRESS || event->kind == EVENT_STOP) {
        list_message(exporter);
    }
    if (event->kind == EVENT_ADDRESS) {
        begin_message(exporter, event, effect);
    } else if (exporter->is_kept && (event->kind == EVENT_WRITE || event->kind == EVENT_READ)) {
        add_byte(exporter, event, &effect->access);
    } else if (event->kind == EVENT_PIN && event->pin.pin == PIN_SDB) {
        pause_until(exporter, event->time_ns, 0);
        listing_set_sdb(exporter->listing, event->pin.address, event->pin.level);
    } else {
        const bool resets_bus =
            event->kind == EVENT_PIN && event->pin.pin == PIN_IICRST && event->pin.level;
        exporter->lost_events +=
            event->kind == EVENT_POWER_CYCLE || event->kind == EVENT_GAP || resets_bus;
    }
    if (exporter->is_kept && is_bus_event(event->kind)) {
        exporter->idle_since_ns = event->time_ns;
    }
}

// Returns the input's mean bus speed within messages, rounded to the nearest kilohertz.
static uint64_t bus_hz_of(const exporter_t *exporter) {
    if (exporter->byte_ns == 0) {
        return DEFAULT_BUS_HZ;
    }
    const double hz =
        (double)exporter->byte_count * (double)BYTE_BITS * NS_PER_S / (double)exporter->byte_ns;
    return hz < 1000 ? 1000 : (uint64_t)((hz + 500) / 1000) * 1000;
}

static void warn_of_omissions(const exporter_t *exporter, session_t *session) {
    const input_evidence_t *evidence = &session_input(session)->evidence;
    if (exporter->foreign_messages > 0) {
        tell_user("the table leaves out %s addressed to devices that are not LED drivers",
                  phrase_count(exporter->foreign_messages, "message").text);
    }
    if (exporter->lost_events > 0) {
        tell_user("the input contains a power cycle, an IICRST pulse or a gap where the capture "
                  "lost traffic, which the generated code cannot reproduce; the pictures after "
                  "that point may differ from the input's");
    }
    if (evidence->times == BASIS_ASSUMED) {
        tell_user("the input does not record times, so the table has no waits between its writes");
    }
    for (size_t chip = 0; chip < session_board(session)->chip_count; chip++) {
        const sim_t *sim = session_sim(session);
        const register_bits_t run_bit = chip_family(&sim->devices[chip].chip)->run_bit;
        if (!sim_was_written(sim, chip, run_bit.page, run_bit.reg)) {
            tell_user("the input never takes the chip at 0x%02X out of software shutdown, so your "
                      "firmware must set that chip up before it plays the table",
                      session_board(session)->chips[chip].address);
        }
    }
}

int export_to_firmware(session_t *session, const char *path, size_t max_burst) {
    static exporter_t exporter;
    static listener_t listener = {.context = &exporter, .on_event = on_event};
    problem_t problem;
    output_t output;
    if (!output_open(&output, path, &problem)) {
        return refuse(&problem);
    }
    const listing_form_t form = listing_form_of(path);
    printable_t heading =
        printable("Made by is31sim convert from %s.", session_input(session)->name);
    make_printable_line(heading.text);
    exporter.max_burst = max_burst > 0 ? max_burst : PORTABLE_BURST;
    exporter.listing =
        listing_begin(output.file, &(listing_settings_t){.form = form,
                                                         .path = path,
                                                         .heading = heading.text,
                                                         .board = session_board(session),
                                                         .bus_hz = DEFAULT_BUS_HZ});
    if (exporter.listing == NULL) {
        output_abandon(&output);
        return refuse_with("out of memory");
    }
    sim_listen(session_sim(session), &listener);
    bool is_valid = session_run(session, END_OF_INPUT, &problem);
    list_message(&exporter);
    pause_until(&exporter, session_sim(session)->now_ns, SHORTEST_WAIT_NS);
    const listing_cost_t cost = listing_end(exporter.listing, 1, bus_hz_of(&exporter));
    if (is_valid && exporter.record_count == 0) {
        is_valid =
            problem_set(&problem,
                        "%s: there is nothing to convert, because the input has no traffic to an "
                        "LED driver; if your chip was not recognised, name it with --chip",
                        session_input(session)->name);
    }
    if (!is_valid || !output_commit(&output, &problem)) {
        output_abandon(&output);
        return refuse(&problem);
    }
    warn_of_omissions(&exporter, session);
    print_table_size(stdout, form, cost);
    return STATUS_DONE;
}
