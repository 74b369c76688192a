// The files of shared rules, from the outside in, as diagnosis.c calls them.
#ifndef SIM_DIAGNOSIS_LAYERS_H
#define SIM_DIAGNOSIS_LAYERS_H

#include "sim/diagnosis/inspection.h"

// input_rules.c. The last returns whether the capture missed the chip's set-up, in which case its
// darkness proves nothing.
void judge_input(diagnosis_t *diagnosis);
void note_set_up(const inspection_t *at, const access_t *access);
bool judge_start(const inspection_t *at);

// bus_rules.c
void note_address(diagnosis_t *diagnosis, const event_t *event);
void note_foreign_message(diagnosis_t *diagnosis, const sim_t *sim);
void judge_bus(diagnosis_t *diagnosis, const sim_t *sim);

// answer_rules.c: what the real chip did, against the model.
void note_answer(const inspection_t *at, const event_t *event, const effect_t *effect);
void compare_read(const inspection_t *at, const byte_event_t *byte, const access_t *access);
void compare_intb(diagnosis_t *diagnosis, const sim_t *sim, origin_t now);
void judge_answers(const inspection_t *at);
void judge_power(const inspection_t *at); // after judge_darkness

// timing_rules.c
void note_bus_time(diagnosis_t *diagnosis, const event_t *event, const effect_t *effect);
void judge_timing(const inspection_t *at);

// page_rules.c
void check_write(const inspection_t *at, const access_t *access);
void check_read(const inspection_t *at, const access_t *access);
void check_duty(const inspection_t *at, const access_t *access);
void judge_pages(const inspection_t *at);

// burst_rules.c
void note_paging(const inspection_t *at, const message_t *message);
void note_burst(const inspection_t *at, const message_t *message);
void judge_bursts(const inspection_t *at);

// ram_rules.c. The second returns whether what shows at the end is random.
void watch_ram(const inspection_t *at);
bool judge_ram(const inspection_t *at);

// picture_rules.c
void note_picture(const inspection_t *at, const settled_t *settled);
void judge_pictures(const inspection_t *at);

// darkness_rules.c
void judge_darkness(const inspection_t *at, bool is_random);

// board_rules.c
void judge_chip_on_board(const inspection_t *at);
void judge_board(diagnosis_t *diagnosis, const sim_t *sim);

// cost_rules.c
void judge_cost(const inspection_t *at);
void judge_bus_cost(diagnosis_t *diagnosis);

#endif
