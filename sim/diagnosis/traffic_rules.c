// Rules about the order and shape of the traffic, and the tallies for those that judge a whole run.
#include "sim/diagnosis/led_registers.h"
#include "sim/diagnosis/reporting.h"

static void check_configuration(checker_t *checker, const sim_t *sim, size_t index,
                                const access_t *access) {
    const chip_t *chip = &sim->devices[index].chip;
    tally_t *tally = &checker->tallies[index];
    const unsigned raised = access->value & ~(unsigned)access->previous;
    if ((access->previous & ~access->value & CONFIG_SSD) && raised != 0) {
        report(checker, sim, RULE_CONFIG_OVERWRITTEN,
               "this write to 00h sets bits %02Xh, but also clears the run bit (SSD)", raised);
    }
    if ((raised & CONFIG_B_EN) && sim_was_written(sim, index, PAGE_FUNCTION, REG_TIME_UPDATE)) {
        tally->enable_line = checker->last_line;
    }
    if (raised & CONFIG_OSD) {
        tally->detection_started = true;
    }
    const bool new_role = (access->value ^ access->previous) >> CONFIG_SYNC_SHIFT != 0;
    for (size_t other = 0; new_role && other < sim->board->chip_count; other++) {
        if (other == index || chip_sync_role(&sim->devices[other].chip) != SYNC_MASTER ||
            !sim->board->chips[other].sync_wired || !sim->board->chips[index].sync_wired) {
            continue;
        }
        if (is31fl3733_sync_role(chip) != SYNC_OFF) {
            const bool master = is31fl3733_sync_role(chip) == SYNC_MASTER;
            report(checker, sim, master ? RULE_SYNC_MASTERS : RULE_SYNC_ORDER,
                   "it becomes a SYNC %s while 0x%02X is already the master",
                   master ? "master" : "slave", sim->board->chips[other].address);
        }
    }
}

static void check_paged_write(checker_t *checker, const sim_t *sim, size_t index,
                              const access_t *access) {
    tally_t *tally = &checker->tallies[index];
    if (access->outcome == ACCESS_NO_LED && access->value != 0 &&
        (checker->data_bytes == 1 || access->value != checker->last_data)) {
        report(
            checker, sim, RULE_WRONG_LAYOUT,
            "register %02Xh of page %u has no LED on an %s; the nearest below that has is %02Xh",
            access->reg, access->page, part_get(sim->board->chips[index].part)->name,
            access->reg -
                (part_has_led(part_get(sim->board->chips[index].part), access->reg - 1U) ? 1 : 2));
    }
    if (access->page != PAGE_FUNCTION) {
        return;
    }
    if (access->role == ROLE_RESET && checker->data_bytes == 1) {
        report(checker, sim, RULE_RESET_WRITTEN,
               "the reset register, 11h of page 3, was written, but only a read resets the chip");
    } else if (access->reg == REG_CONFIGURATION) {
        check_configuration(checker, sim, index, access);
    } else if (access->reg == REG_TIME_UPDATE && access->value == 0) {
        tally->unlatched_line = tally->enable_line = 0;
    } else if (access->reg >= REG_ABM1 && access->reg < REG_TIME_UPDATE &&
               access->value != access->previous) {
        tally->unlatched_line = checker->last_line;
    }
}

static void check_result_read(checker_t *checker, const sim_t *sim, size_t index) {
    const chip_t *chip = &sim->devices[index].chip;
    if (!checker->tallies[index].detection_started || chip->is31fl3733.detection_ticks > 0) {
        report(checker, sim, RULE_DETECTION_EARLY, "open/short results were read %s",
               chip->is31fl3733.detection_ticks > 0 ? "before the detection had ended"
                                                    : "with no detection started");
    } else if (chip->is31fl3733.detection_gcc != DETECTION_GCC) {
        report(checker, sim, RULE_DETECTION_GCC,
               "open/short detection ran with the global current (GCC) at %02Xh, not 01h",
               chip->is31fl3733.detection_gcc);
    }
}

static void tally_write(checker_t *checker, const sim_t *sim, size_t index,
                        const access_t *access) {
    const chip_t *chip = &sim->devices[index].chip;
    tally_t *tally = &checker->tallies[index];
    const bool paged = is_3733(chip);
    const bool in_function = access->page == chip_function_page(chip);
    if (access->reg >= FIRST_COMMON) {
        tally->page_selections += access->reg == REG_COMMAND;
        tally->needless_selections += access->reg == REG_COMMAND &&
                                      access->outcome == ACCESS_STORED &&
                                      access->value == access->previous;
        return;
    }
    tally->data_bytes++;
    tally->unchanged_bytes += access->outcome == ACCESS_STORED && access->value == access->previous;
    if (!in_function && access->outcome == ACCESS_STORED) {
        const bool is_duty = paged ? access->page == PAGE_PWM : access->reg >= FRAME_PWM;
        tally->duty_line = is_duty ? checker->last_line : tally->duty_line;
        tally->had_duty = tally->had_duty || (is_duty && access->value > 0);
        tally->unrefreshed_line = 0;
    } else if (!paged && in_function && access->reg == FN_SHUTDOWN &&
               (access->value & ~access->previous & SHUTDOWN_SSD)) {
        tally->unrefreshed_line = checker->last_line;
    } else if (!paged && in_function && access->reg == FN_PICTURE &&
               access->value != access->previous) {
        tally->frames_shown |=
            (uint8_t)(1U << access->value % FRAME_COUNT | 1U << access->previous % FRAME_COUNT);
    }
    if (!in_function &&
        (access->outcome == ACCESS_UNMAPPED || access->outcome == ACCESS_READ_ONLY)) {
        report(checker, sim, RULE_PAST_THE_END,
               "writes ran on to %02Xh of page %u, past the last register that takes them",
               access->reg, access->page);
    }
    if (!chip->sdb && !(paged && in_function)) {
        report(checker, sim, RULE_SDB_ACCESS, "page %u was written with the SDB pin low",
               access->page);
    }
}

static void check_data(checker_t *checker, const sim_t *sim, const event_t *event,
                       const effect_t *effect) {
    const size_t index = (size_t)effect->chip;
    const access_t *access = &effect->access;
    const bool paged = is_3733(&sim->devices[index].chip);
    if (event->kind == EVENT_READ) {
        if (paged && access->outcome == ACCESS_READ && role_is_for_leds(access->role)) {
            check_result_read(checker, sim, index);
        }
        return;
    }
    checker->first_data = ++checker->data_bytes == 1 ? access->value : checker->first_data;
    tally_write(checker, sim, index, access);
    if (paged) {
        check_paged_write(checker, sim, index, access);
    }
    checker->last_data = access->value;
}

static void end_message(checker_t *checker, const sim_t *sim, size_t index) {
    tally_t *tally = &checker->tallies[index];
    if (checker->data_bytes > 3) {
        tally->bursts++;
        tally->counted_bursts += checker->first_data == checker->data_bytes - 1;
    }
    checker->data_bytes = 0;
    const bool is_3731 = !is_3733(&sim->devices[index].chip);
    const unsigned count = is_3731 && !tally->showed_noise
                               ? count_unwritten(sim, index, &sim->devices[index].chip)
                               : 0;
    if (count > 0) {
        tally->showed_noise = true;
        report(checker, sim, RULE_UNWRITTEN_RAM,
               "from here, %u LEDs of frame %u show RAM that the input never wrote before", count,
               is31fl3731_frame_shown(&sim->devices[index].chip));
    }
}

static void tally_bus(checker_t *checker, const event_t *event) {
    traffic_t *traffic = &checker->traffic;
    if (event->kind == EVENT_ADDRESS && !event->byte.repeated) {
        const bool after_silence =
            traffic->transfers++ == 0 || event->byte.start_ns >= traffic->last_ns + SETTLING_NS;
        traffic->stretch_start_ns =
            after_silence ? event->byte.start_ns : traffic->stretch_start_ns;
        traffic->last_ns = event->byte.start_ns;
    }
    traffic->busy_ns += event->time_ns - traffic->last_ns;
    traffic->last_ns = event->time_ns;
    if (event->time_ns - traffic->stretch_start_ns > traffic->longest_stretch_ns) {
        traffic->longest_stretch_ns = event->time_ns - traffic->stretch_start_ns;
    }
}

void check_traffic(checker_t *checker, const sim_t *sim, const event_t *event,
                   const effect_t *effect) {
    if (event->kind <= EVENT_STOP) {
        tally_bus(checker, event);
    }
    const int previous = (int)sim->chip_at[checker->address];
    if ((event->kind == EVENT_ADDRESS || event->kind == EVENT_STOP) && previous != NO_CHIP) {
        end_message(checker, sim, (size_t)previous);
    }
    if (event->kind == EVENT_ADDRESS && effect->chip != NO_CHIP) {
        checker->tallies[effect->chip].addressed = true;
    } else if (event->kind == EVENT_ADDRESS && event->byte.ack != ACK_GIVEN) {
        checker->unanswered = event->byte.value >> 1;
    } else if (effect->access.outcome > ACCESS_POINTER) {
        check_data(checker, sim, event, effect);
    }
    for (size_t chip = 0; event->kind == EVENT_POWER_CYCLE && chip < sim->board->chip_count;
         chip++) {
        checker->tallies[chip].power_line = checker->tallies[chip].addressed ? event->line : 0;
    }
}
