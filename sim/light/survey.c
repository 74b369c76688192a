#include "sim/light/survey.h"

#include "sim/light/look.h"

enum { GHOST_PICTURES = 2 };

static void judge(survey_t *survey, const chip_config_t *config, size_t chip, const drive_t *drive,
                  settled_at_t at) {
    worst_light_t *worst = &survey->chips[chip];
    light_t light;
    physics_currents(config, drive, &light);
    if (survey->solved[chip]++ < GHOST_PICTURES) {
        physics_ghosts(config, drive, &light);
    }
    worst_ghosts_t ghosts = {.at = at};
    for (uint16_t led = 0; led < part_led_slots(part_get(config->part)); led++) {
        const double share = physics_headroom(config, drive, &light, led);
        if (share < (worst->headroom.starved ? worst->headroom.share : STARVED_SHARE)) {
            worst->headroom = (worst_headroom_t){true, led, share, at};
        }
        if (light.duty[led] == 0 && light.ghost_ma[led] > VISIBLE_GHOST_MA) {
            ghosts.count++;
            ghosts.led = light.ghost_ma[led] > ghosts.ma ? led : ghosts.led;
            ghosts.ma = light.ghost_ma[ghosts.led];
        }
    }
    worst->ghosts = ghosts.ma > worst->ghosts.ma ? ghosts : worst->ghosts;
}

void survey_settled(survey_t *survey, const sim_t *sim, size_t chip, settled_at_t at) {
    drive_t drive;
    look_drive(sim, chip, &drive);
    judge(survey, &sim->board->chips[chip], chip, &drive, at);
}

worst_light_t survey_worst(const survey_t *survey, const board_t *board, size_t chip) {
    (void)board;
    return survey->chips[chip];
}
