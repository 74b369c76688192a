// Reloads when the trace or the board is saved.
#include "frontends/viewer/viewer.h"

#define WATCH_NS (100 * NS_PER_MS)
#define RETRY_NS NS_PER_S

// A change must stand for one more look, as the file may be half written. While a reload fails it
// is also tried now and then, as the fault may be in a file that only the new text names.
void viewer_watch(viewer_t *viewer, uint64_t wall_time_ns) {
    if (store_is_pipe(viewer->store) || wall_time_ns < viewer->watched_ns + WATCH_NS) {
        return;
    }
    const uint64_t files = viewer_files(viewer, viewer->path);
    const bool retries = viewer->has_error && !viewer->error_is_in_dropped_file &&
                         wall_time_ns > viewer->retried_ns + RETRY_NS;
    if (files == viewer->files_seen && (files != viewer->files_loaded || retries)) {
        viewer_load(viewer, viewer->path);
        viewer->retried_ns = wall_time_ns;
    }
    viewer->files_seen = files;
    viewer->watched_ns = wall_time_ns;
}
