// Polls the input file and its board file, and reloads the input when either has been saved.
#include "frontends/viewer/widgets.h"

#define WATCH_NS (100 * NS_PER_MS)
#define RETRY_NS NS_PER_S

// A changed file may be only half written, so it is loaded only when two polls in a row find it the
// same. A failed reload is retried every second, because the error may be in a file that is not
// being watched yet, such as a board file that the trace has just started to name.
void viewer_watch(viewer_t *viewer, uint64_t wall_time_ns) {
    if (store_is_pipe(viewer->store) || viewer->path[0] == '\0' ||
        wall_time_ns < viewer->watched_ns + WATCH_NS) {
        return;
    }
    const uint64_t stamp = viewer_file_stamp(viewer, viewer->path);
    const bool retries = viewer->has_error && !viewer->error_is_in_dropped_file &&
                         wall_time_ns > viewer->retried_ns + RETRY_NS;
    if (viewer->editing.edits.edit_count > 0) {
        if (stamp != viewer->seen_stamp && stamp != viewer->loaded_stamp) {
            viewer_notify(
                viewer, INK_WARNING,
                "The input has changed on the disk. Press R to load it, without your edits.");
        }
    } else if (stamp == viewer->seen_stamp && (stamp != viewer->loaded_stamp || retries)) {
        viewer_load(viewer, viewer->path);
        viewer->retried_ns = wall_time_ns;
    }
    viewer->seen_stamp = stamp;
    viewer->watched_ns = wall_time_ns;
}
