// Takes the playhead to the next or the previous thing of interest, and says what it is.
#include "frontends/viewer/playback/search.h"
#include "frontends/viewer/widgets.h"

// After the last finding comes the first again.
static void go_to_finding(viewer_t *viewer, bool forward) {
    const reading_progress_t *progress = &viewer->progress;
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    const finding_t *nearest = NULL;
    uint64_t least_distance_ns = NEVER;
    for (const finding_t *finding = progress->findings;
         finding < progress->findings + progress->finding_count; finding++) {
        const uint64_t time_ns = finding->origin.time_ns;
        // A finding on the other side of the playhead wraps round to a very large distance.
        const uint64_t distance_ns = (forward ? time_ns - now_ns : now_ns - time_ns) - 1;
        if (nearest == NULL || distance_ns < least_distance_ns) {
            least_distance_ns = distance_ns;
            nearest = finding;
        }
    }
    if (nearest == NULL) {
        viewer_notify(viewer, INK_DIM, "There are no findings.");
        return;
    }
    viewer_jump(viewer, nearest->origin.time_ns);
    viewer_notify(viewer, severity_ink(nearest->severity), "%s %s: %s. Fix: %s",
                  severity_name(nearest->severity), nearest->rule->id, nearest->message,
                  nearest->fix);
}

void viewer_go_to(viewer_t *viewer, action_t action, bool forward) {
    if (action == DO_GO_TO_FINDING) {
        go_to_finding(viewer, forward);
        return;
    }
    const register_ref_t chosen = viewer->chosen;
    search_t search = {SEARCH_EVENT,    forward,     viewer_sim(viewer)->now_ns,
                       chosen.chip,     chosen.page, chosen.reg,
                       viewer->selected};
    const char *wanted = "event";
    if (action == DO_GO_TO_WRITE && !chosen.is_set && viewer->selected == NULL) {
        viewer_notify(viewer, INK_WARNING,
                      "Click an LED or a register first, to choose whose writes to go to.");
        return;
    }
    if (action == DO_GO_TO_WRITE) {
        const bool is_pixel =
            viewer->selected != NULL && (viewer->has_chosen_pixel_last || !chosen.is_set);
        search.kind = is_pixel ? SEARCH_PIXEL : SEARCH_REGISTER;
        wanted = is_pixel ? "write to this LED" : "write to this register";
    }
    search_result_t found =
        search_store(viewer->store, viewer->scout, &search, viewer_known_ns(viewer));
    const bool starts_again = forward && found.time_ns == NEVER && search.from_ns > 0;
    if (starts_again) {
        search.from_ns = 0;
        found = search_store(viewer->store, viewer->scout, &search, viewer_known_ns(viewer));
    }
    if (found.time_ns == NEVER) {
        viewer_notify(viewer, INK_DIM, "There is no %s %s.", wanted,
                      forward ? "in this run" : "before this moment");
        return;
    }
    store_progress(viewer->store, &viewer->progress);
    viewer_jump(viewer, found.time_ns);
    viewer_notify(viewer, search.kind == SEARCH_EVENT ? INK_EVENT : INK_TEXT, "%s %s: %s.",
                  starts_again ? "There is no later one. The first is at" : "At",
                  phrase_moment(found.time_ns).text, found.text);
}
