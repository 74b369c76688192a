// Where each byte went: page changes, and accesses that reached no register or the wrong one.
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/layers.h"

// So many bytes of one value beyond a page's end are a picture, and no loop that ran too far.
enum { FILL_BYTES = 64 };

// A few bytes to the function page, from firmware that goes on to find the duties, are settings
// that this part lacks.
enum { FEW_SETTINGS = 8 };

static void list_pages(const chip_t *chip, char *text, size_t size) {
    const page_spec_t *pages = chip_family(chip)->map->pages;
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const bool follows = page > 0 && pages[page - 1].name != NULL;
        const bool is_followed = page + 1 < MAX_PAGES && pages[page + 1].name != NULL;
        if (pages[page].name != NULL && !(follows && is_followed)) {
            text_append(text, size, "%s%02Xh",
                        follows           ? " to "
                        : text[0] != '\0' ? ", and "
                                          : "",
                        page);
        }
    }
}

static void check_selection(const inspection_t *at, const access_t *access) {
    chip_record_t *record = at->record;
    record->selections++;
    if (access->outcome == ACCESS_LOCKED) {
        record->missed_settings =
            record->missed_settings || access->value == chip_function_page(at->chip);
        // A capture may begin between the unlock and the page.
        if (access->value != access->page &&
            !(record->accesses == 0 && at->diagnosis->message.answered &&
              at->diagnosis->bus.transfers == 1)) {
            report(at, &RULES[RULE_PAGE_LOCKED], at->now,
                   "the change to page %u was ignored, and page %u stays selected: FDh was locked",
                   access->value, access->page);
        }
        return;
    }
    record->needless_selections += access->value == access->previous;
    record->selected = at->now;
    if (access->value < MAX_PAGES &&
        chip_family(at->chip)->map->pages[access->value].name != NULL) {
        record->pages_selected |= (uint16_t)(1U << access->value);
    } else {
        char pages[64] = "";
        record->missed_settings = true;
        list_pages(at->chip, pages, sizeof pages);
        report(at, &RULES[RULE_RESERVED_PAGE], at->now, "page %02Xh is reserved: the pages are %s",
               access->value, pages);
    }
}

static bool is_a_duty_elsewhere(const chip_t *chip, uint8_t reg) {
    const register_spec_t *row = block_of(chip, chip_led_bits(chip, 0, ROLE_PWM).page, ROLE_PWM);
    return reg >= row->first && reg <= row->last;
}

// A loop that runs past the on/off bits goes on with their value, which switches all on or all off.
void note_spill(const inspection_t *at, const access_t *access) {
    chip_record_t *record = at->record;
    const bool is_mask =
        access->value == UINT8_MAX || access->value == (uint8_t)chip_part(at->chip)->columns ||
        (access->value == record->last_value && access->reg < FILL_BYTES &&
         at->diagnosis->message.dropped_count != at->diagnosis->message.length - 1);
    if (access->value == 0) {
        return;
    }
    if (record->spilled_picture.count + record->spilled_fill.count == 0 ||
        (!is_mask && record->spilled_picture.count == 0)) {
        record->spilled_page = access->page;
        record->spilled_selection = record->selected;
    }
    const bool has_masks =
        block_of(at->chip, access->page, ROLE_ON_OFF) != NULL || access->role == ROLE_EFFECT;
    note_repeat(is_mask && has_masks ? &record->spilled_fill : &record->spilled_picture, at->now);
}

// What runs over the end of such a page is more of the same, and no stray picture.
static bool has_byte_for_each_led(const chip_t *chip, uint8_t page) {
    const register_spec_t *scaling = block_of(chip, page, ROLE_SCALING);
    return block_of(chip, page, ROLE_PWM) != NULL ||
           (scaling != NULL && !register_is_shared(scaling));
}

static void check_dropped(const inspection_t *at, const access_t *access) {
    message_t *message = &at->diagnosis->message;
    const family_t *family = chip_family(at->chip);
    message->dropped_count++;
    message->last_dropped = access->value;
    if (access->page >= MAX_PAGES || family->map->pages[access->page].name == NULL) {
        return;
    }
    if (!has_byte_for_each_led(at->chip, access->page) &&
        is_a_duty_elsewhere(at->chip, access->reg) &&
        (access->outcome == ACCESS_UNMAPPED || role_is_for_leds(access->role))) {
        note_spill(at, access);
    }
    if (access->page != family->function_page) {
        report(at, &RULES[RULE_PAST_THE_END], at->now,
               "writes ran on to %02Xh of page %u, past the last register that takes them",
               access->reg, access->page);
    }
}

// A fill of the whole page, or each duty written twice, does no harm in the gaps.
static void check_gap(const inspection_t *at, const access_t *access) {
    const part_t *part = chip_part(at->chip);
    if (access->value != 0 && access->value != at->record->last_duty_value) {
        unsigned below = access->reg;
        while (below > 0 &&
               !part_has_led(part,
                             register_first_led(chip_register(at->chip, access->page, access->reg),
                                                (uint8_t)below))) {
            below--;
        }
        report(at, &RULES[RULE_WRONG_LAYOUT], at->now,
               "register %02Xh of page %u has no LED on an %s; the nearest below that has is %02Xh",
               access->reg, access->page, part->name, below);
    }
}

static void tally(const inspection_t *at, const access_t *access) {
    at->record->data_bytes++;
    at->record->unchanged_bytes[access->role] +=
        access->outcome == ACCESS_STORED && access->value == access->previous &&
        at->record->history.registers[access->page][access->reg].written_line != 0;
    if (!at->chip->sdb && access->page != chip_function_page(at->chip)) {
        report(at, &RULES[RULE_SDB_ACCESS], at->now, "page %u was written with the SDB pin low",
               access->page);
    }
}

void check_duty(const inspection_t *at, const access_t *access) {
    epoch_t *epoch = &at->record->epoch;
    tally(at, access);
    if (access->outcome == ACCESS_NO_LED) {
        check_gap(at, access);
    } else if (access->value != 0) {
        epoch->last_duty_page = access->page;
        epoch->last_duty_reg = access->reg;
    } else if (at->record->history.registers[access->page][access->reg].written_line != 0) {
        epoch->has_zero_frames = true;
    }
    at->record->last_duty_value = at->record->last_value = access->value;
}

void check_write(const inspection_t *at, const access_t *access) {
    epoch_t *epoch = &at->record->epoch;
    if (access->role == ROLE_PAGE) {
        check_selection(at, access);
    }
    if (access->reg >= FIRST_COMMON) {
        return;
    }
    tally(at, access);
    if (access->outcome == ACCESS_UNMAPPED || access->outcome == ACCESS_READ_ONLY) {
        check_dropped(at, access);
    } else if (access->role == ROLE_ON_OFF && access->value != access->previous &&
               at->record->history.registers[access->page][access->reg].written_line != 0) {
        epoch->has_rewritten_masks = epoch->has_rewritten_masks || access->previous != 0;
        epoch->mask_changed = has_happened(epoch->first_duty);
    }
    epoch->rescaled +=
        access->role == ROLE_SCALING && access->previous != 0 && access->value != access->previous;
    at->diagnosis->message.has_other_data = true;
    at->record->last_value = access->value;
}

// An EEPROM of more than 2 KiB is read by writing a two-byte address, and then reading.
void check_read(const inspection_t *at, const access_t *access) {
    enum { FIRST_EEPROM = 0x50, LAST_EEPROM = 0x57 };
    const message_t *before = &at->record->last_message;
    const uint8_t address = at->config->address;
    if (access->outcome == ACCESS_READ || access->outcome == ACCESS_RESET) {
        return;
    }
    if (!before->is_read && before->length == 2 && before->head[0] < FIRST_COMMON &&
        access->reg == before->head[0] + 1 && address >= FIRST_EEPROM && address <= LAST_EEPROM) {
        report(at, &RULES[RULE_SHARED_ADDRESS], before->start,
               "two bytes were written and then data was read, which is how an EEPROM is read and "
               "not this chip: a second device may share its address");
    }
    if (access->outcome != ACCESS_UNMAPPED) {
        report(at, &RULES[RULE_UNREADABLE_REGISTER], at->now, "register %02Xh of page %u %s",
               access->reg, access->page,
               access->outcome == ACCESS_RUNNING ? "can be read only in software shutdown"
                                                 : "is write-only");
    }
}

static void report_unselected(const inspection_t *at, uint8_t duty_page) {
    const chip_record_t *record = at->record;
    finding_t *finding = report(at, &RULES[RULE_WRONG_PAGE], record->first_data,
                                "pages %u and %u were never selected%s, so the settings and the "
                                "duties all went to page 0, the %s page",
                                duty_page, chip_function_page(at->chip),
                                record->selections > 0 ? " (every selection is of page 0)" : "",
                                chip_family(at->chip)->map->pages[0].name);
    finding->explains = true;
    finding->last_line = at->now.line;
    finding->fix = record->selections > 0 ? "Look at how the firmware works out the page number."
                                          : finding->fix;
}

void judge_pages(const inspection_t *at) {
    const chip_record_t *record = at->record;
    const uint8_t duty_page = chip_led_bits(at->chip, 0, ROLE_PWM).page;
    const bool has_duties = has_happened(record->epoch.first_duty);
    const bool fills = !has_duties && record->spilled_fill.count >= FILL_BYTES;
    const repeats_t *spilled =
        record->spilled_picture.count > 0 ? &record->spilled_picture : &record->spilled_fill;
    const bool are_settings = record->spilled_page == chip_function_page(at->chip) &&
                              record->spilled_picture.count < FEW_SETTINGS &&
                              is_after(record->epoch.first_duty, record->spilled_picture.last);
    const bool spills = (record->spilled_picture.count > 0 && !are_settings) || fills;
    if (duty_page != 0 && record->pages_selected <= 1 &&
        (spills || record->epoch.has_rewritten_masks) && !at->diagnosis->evidence.warm) {
        report_unselected(at, duty_page);
    } else if (spills) {
        const uint8_t page = record->spilled_page;
        finding_t *finding = report(at, &RULES[RULE_WRONG_PAGE], spilled->first,
                                    "what looks like duties went to page %u, the %s page, ", page,
                                    chip_family(at->chip)->map->pages[page].name);
        if (has_happened(record->spilled_selection)) {
            APPEND(finding->message, "which line %u selected", record->spilled_selection.line);
        } else {
            APPEND(finding->message, "as no page had been selected");
        }
        APPEND(finding->message, "; they belong on page %u, which was not selected first",
               duty_page);
        finding->explains = true;
        finding->last_line = spilled->last.line;
    }
    if (!has_duties && !record->epoch.has_zero_frames && record->epoch.rescaled >= FILL_BYTES &&
        !spills && !at->diagnosis->evidence.warm) {
        finding_t *finding = report(at, &RULES[RULE_WRONG_PAGE], record->selected,
                                    "no duty was written, but the scaling of page %u, which this "
                                    "line selected, keeps changing: the pictures belong on page %u",
                                    at->chip->target.page, duty_page);
        finding->explains = true;
        finding->last_line = at->now.line;
    }
    finding_t *layout =
        findings_find(&at->diagnosis->findings, &RULES[RULE_WRONG_LAYOUT], at->config->address);
    if (layout != NULL && at->diagnosis->evidence.chips_guessed) {
        APPEND(layout->message, "; or the guess of the part is wrong, so name it with --chip");
        layout->severity = SEVERITY_NOTE;
    }
}
