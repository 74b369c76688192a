#include "frontends/cli/commands/render/formats.h"
#include "frontends/picture/png_file.h"
#include "sim/light/measure.h"

bool write_png(FILE *out, session_t *session, scene_t *scene, const render_settings_t *settings,
               problem_t *problem) {
    static light_t lights[MAX_CHIPS];
    if (!session_run(session, settings->at, problem)) {
        return false;
    }
    measure_board_light(session_sim(session), true, lights);
    scene_set_keys(scene, &session_sim(session)->keys_down);
    return png_file_write(out, scene_draw(scene, lights, settings->exposure), problem);
}
