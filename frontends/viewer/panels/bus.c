// The Bus panel. It lists the most recent messages before the moment shown, newest first, in the
// same words as `decode`.
#include "frontends/viewer/widgets.h"
#include "sim/names.h"

static void draw_entry(pen_t *pen, const entry_t *entry, bool is_newest) {
    char text[ENTRY_TEXT_SIZE];
    entry_text(entry, text);
    const phrase_t place =
        phrase_place(pen->viewer->progress.evidence.input.counts_transfers, entry->line);
    pen_print(pen, is_newest ? INK_ACCENT : INK_FAINT, "%.6f s  %s  0x%02X %s",
              (double)entry->time_ns / NS_PER_S, place.text, entry->address,
              entry->read ? "read" : "write");
    if (entry->count > 0) {
        pen_print(pen, is_newest ? INK_ACCENT : INK_FAINT, "  page %u", entry->first.page);
    }
    pen_line(pen);
    pen_wrap(pen, is_newest ? INK_TEXT : INK_DIM, text);
    if (entry->ignored != NULL) {
        pen_print(pen, INK_WARNING, "ignored: ");
        pen_wrap(pen, INK_WARNING, entry->ignored);
    }
    pen->y += 5 * pen->viewer->unit;
}

void draw_bus(pen_t *pen) {
    const traffic_log_t *traffic = &pen->viewer->playhead->traffic;
    if (traffic->entry_count == 0) {
        pen_wrap(pen, INK_DIM,
                 "There has been no transfer up to this moment. Press the Right key to go to the "
                 "next transfer.");
    }
    for (uint64_t age = 0; age < min_u64(traffic->entry_count, RECENT_ENTRIES); age++) {
        draw_entry(pen, &traffic->recent[(traffic->entry_count - 1 - age) % RECENT_ENTRIES],
                   age == 0);
    }
}
