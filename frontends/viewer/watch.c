// Reloads when the trace or the board is saved.
#include "frontends/viewer/viewer.h"

#define WATCH_NS (100 * NS_PER_MS)
#define RETRY_NS NS_PER_S

// A changed file may be half written, so it is loaded once two looks in a row find it the same. A
// failed reload is tried again each second, as the fault may be in a file that is not watched yet.
void viewer_watch(viewer_t *viewer, uint64_t wall_time_ns) {
    if (store_is_pipe(viewer->store) || wall_time_ns < viewer->watched_ns + WATCH_NS) {
        return;
    }
    const uint64_t stamp = viewer_file_stamp(viewer, viewer->path);
    const bool retries = viewer->has_error && !viewer->error_is_in_dropped_file &&
                         wall_time_ns > viewer->retried_ns + RETRY_NS;
    if (stamp == viewer->seen_stamp && (stamp != viewer->loaded_stamp || retries)) {
        viewer_load(viewer, viewer->path);
        viewer->retried_ns = wall_time_ns;
    }
    viewer->seen_stamp = stamp;
    viewer->watched_ns = wall_time_ns;
}
