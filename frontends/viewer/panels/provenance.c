#include "frontends/viewer/panels/provenance.h"

provenance_t provenance_of(const viewer_t *viewer, register_ref_t place, uint8_t value) {
    const sim_t *sim = viewer_sim(viewer);
    const traffic_log_t *traffic = &viewer->playhead->traffic;
    const register_spec_t *row =
        chip_register(&sim->devices[place.chip].chip, place.page, place.reg);
    const register_history_t *history = history_of(
        &diagnosis_facts(traffic->diagnosis, place.chip)->history, place.page, place.reg);
    const common_write_t last =
        place.reg >= FIRST_COMMON
            ? traffic->common_writes[place.chip][place.reg - FIRST_COMMON]
            : (common_write_t){{history->written_ns, history->written_line}, history->value};
    if (sim_was_written(sim, place.chip, place.page, place.reg) && has_happened(last.origin)) {
        return (provenance_t){value == last.value ? VALUE_WRITTEN : VALUE_FROM_CHIP, last.origin, 0,
                              NULL};
    }
    if (loss_is_wipe(history->loss.kind) && history->loss.is_known &&
        history->loss.meant != value) {
        return (provenance_t){VALUE_CLEARED, .lost_value = history->loss.meant, &history->loss};
    }
    if (place.reg >= FIRST_COMMON && row->role == ROLE_SETTING && has_happened(last.origin) &&
        last.value != value) {
        return (provenance_t){VALUE_CLEARED, .lost_value = last.value};
    }
    if (bits_are_random(sim, place.chip, (register_bits_t){place.page, place.reg, UINT8_MAX})) {
        return (provenance_t){.source = VALUE_RANDOM};
    }
    if (row->access == READ_ONLY && row->role != ROLE_ID && value != row->initial) {
        return (provenance_t){.source = VALUE_FROM_CHIP};
    }
    const bool is_assumed = sim->devices[place.chip].warmed && value != row->initial;
    return (provenance_t){.source = is_assumed ? VALUE_ASSUMED : VALUE_INITIAL};
}

ink_t provenance_ink(const provenance_t *provenance) {
    static const ink_t INKS[] = {
        [VALUE_INITIAL] = INK_FAINT, [VALUE_RANDOM] = INK_FAINT,    [VALUE_ASSUMED] = INK_DIM,
        [VALUE_WRITTEN] = INK_TEXT,  [VALUE_FROM_CHIP] = INK_EVENT, [VALUE_CLEARED] = INK_ERROR};
    return INKS[provenance->source];
}

phrase_t phrase_wipe(const viewer_t *viewer, const loss_t *loss) {
    phrase_t phrase = {""};
    if (loss == NULL) {
        APPEND(phrase.text, "a reset or a loss of power");
    } else {
        APPEND(phrase.text, "the %s at %s", loss->kind == LOSS_RESET ? "reset" : "loss of power",
               phrase_origin(viewer, loss->line).text);
    }
    return phrase;
}

printable_t describe_provenance(const viewer_t *viewer, const provenance_t *provenance) {
    const origin_t written = provenance->written;
    switch (provenance->source) {
    case VALUE_RANDOM:
        return printable("It has not been written, so it holds whatever the RAM had at power-on.");
    case VALUE_ASSUMED:
        return printable("It is assumed to have been set before the input began (--warm).");
    case VALUE_CLEARED:
        return printable("It was %02Xh until %s cleared it.", provenance->lost_value,
                         phrase_wipe(viewer, provenance->loss).text);
    case VALUE_FROM_CHIP:
        return has_happened(written) ? printable("The chip has changed it since the write at %s.",
                                                 phrase_origin(viewer, written.line).text)
                                     : printable("The chip set this value.");
    case VALUE_WRITTEN:
        return printable("Last written by %s, at %s.", phrase_origin(viewer, written.line).text,
                         phrase_moment(written.time_ns).text);
    default:
        return printable("It has not been written, and has its power-on value.");
    }
}
