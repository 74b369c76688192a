// Handles clicks in the Effects panel. A "knob" there is one setting of an effect, such as a
// breath's rise time, which the user can step up or down.
#include "frontends/viewer/widgets.h"
#include "sim/driver/family_driver.h"
#include "sim/driver/set_up.h"

void edit_turn_knob(viewer_t *viewer, size_t index, bool upwards) {
    const chip_t *chip = viewer_chip(viewer);
    const family_driver_t *family = family_driver(chip);
    if (index >= family->knob_count || !edit_begin(viewer)) {
        return;
    }
    const knob_t *knob = &family->knobs[index];
    const unsigned code = knob_next_code(chip, knob, upwards);
    if (code == knob_code(chip, knob)) {
        viewer_notify(viewer, INK_DIM, "The setting `%s` goes no further.", knob_name(knob->kind));
        return;
    }
    script_t *script = empty_script();
    driver_t driver;
    open_driver(&driver, chip, script);
    knob_send(&driver, knob, code);
    edit_insert(
        viewer, script->text, MEANS_FIELDS,
        printable("Set `%s` to %s.%s", knob_name(knob->kind), knob_words(&driver.wanted, knob).text,
                  family->apply_knobs != NULL ? " Applying that restarts all the chip's breaths."
                                              : "")
            .text);
}

void copy_writes(viewer_t *viewer) {
    const chip_t *chip = viewer_chip(viewer);
    script_t *script = &viewer->clipboard;
    driver_t driver;
    driver_init(&driver, chip->part, chip->address, port_into_script(script));
    driver.wanted = *chip;
    snprintf(script->text, sizeof script->text,
             "# These writes bring an %s to the state that it had at %s.\n", chip_part(chip)->name,
             phrase_moment(viewer_sim(viewer)->now_ns).text);
    driver_send_set_up(&driver);
    knobs_apply(&driver);
    if (chip_ssd(chip)) {
        driver_wake(&driver);
    }
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        if (sim_was_page_written(viewer_sim(viewer), viewer->chip, (uint8_t)page)) {
            driver_send_led_page(&driver, (uint8_t)page);
        }
    }
    viewer->has_copied = true;
    viewer_notify(viewer, INK_TEXT, "Copied the writes that bring a fresh chip to this state.");
}
