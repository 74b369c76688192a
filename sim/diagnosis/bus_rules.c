// The bus as a whole: whether anything moved on it, and whether that reached an LED driver.
#include "sim/diagnosis/layers.h"

// So many addresses refused are a scan of the bus, and so many tries at one are more than a probe.
enum {
    SCANNED_ADDRESSES = 8,
    PERSISTENT_TRIES = 3,
    ENDLESS_TRIES = 20,
    BURST_BYTES = 5,
    ADDRESSES_LISTED = 4
};

// SMBus takes a line that is low for this long to have hung.
#define STUCK_NS (25 * NS_PER_MS)

// What a library sends if it is given one form of an address, and wants the other.
static unsigned shifted_left(unsigned address) {
    return (address << 1) % BUS_ADDRESSES;
}

static bool is_meant(const sim_t *sim, unsigned address) {
    return sim->board->chip_count > 0 ? sim->chip_at[address] != NO_CHIP
                                      : part_at_address(address) != NULL;
}

// With chips on the board, only their addresses can have been meant. Returns whether one was.
static bool describe_shift(const sim_t *sim, unsigned address, char *text, size_t size) {
    bool too_far_right = false;
    bool too_far_left = false;
    for (unsigned meant = 0; meant < BUS_ADDRESSES; meant++) {
        if (!is_meant(sim, meant)) {
            continue;
        }
        const char *link = too_far_right || too_far_left ? ", or" : "; it looks like";
        if (meant >> 1 == address && !too_far_right) {
            text_append(
                text, size,
                "%s 0x%02X shifted right: a 7-bit address given to a library that wants 8 bits",
                link, meant);
            too_far_right = true;
        } else if (shifted_left(meant) == address && !too_far_left) {
            text_append(text, size,
                        "%s the 8-bit form of 0x%02X, given to a library that wants 7 bits", link,
                        meant);
            too_far_left = true;
        }
    }
    return too_far_right || too_far_left;
}

static void add_hints(const sim_t *sim, finding_t *finding, uint8_t address) {
    const board_t *board = sim->board;
    const bool shifted = sim->chip_at[address] == NO_CHIP &&
                         (board->chip_count > 0 || part_at_address(address) == NULL) &&
                         describe_shift(sim, address, finding->message, sizeof finding->message);
    if (!shifted && board->chip_count > 0 && part_at_address(address) != NULL &&
        !part_answers_at(part_get(board->chips[0].part), address)) {
        APPEND(finding->message,
               "; that is an %s's address, so the library may be for another part",
               part_at_address(address)->name);
    }
    for (size_t chip = 0;
         sim->chip_at[address] == NO_CHIP && chip < sooner(board->chip_count, ADDRESSES_LISTED);
         chip++) {
        APPEND(finding->message, "%s %s at 0x%02X", chip == 0 ? "; the board has an" : ", an",
               part_get(board->chips[chip].part)->name, board->chips[chip].address);
    }
}

void note_address(diagnosis_t *diagnosis, const event_t *event) {
    address_record_t *record = &diagnosis->bus.addresses[diagnosis->message.address];
    record->first = record->tries == 0 ? diagnosis->message.start : record->first;
    record->tries += record->tries < UINT32_MAX;
    record->answers += event->byte.ack == ACK_GIVEN && record->answers < UINT32_MAX;
    record->refusals +=
        event->byte.ack == ACK_REFUSED && !event->byte.injected && record->refusals < UINT32_MAX;
    diagnosis->bus.transfers += !event->byte.repeated;
    diagnosis->bus.last_transfer = diagnosis->message.start;
}

static bool selects_function_page(const message_t *message) {
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        // A low number is too likely to be some other device's data.
        const uint8_t page = part_get(id)->family->function_page;
        if (message->head[0] == REG_COMMAND && message->head[1] == page && page >= MAX_PICTURES) {
            return true;
        }
    }
    return false;
}

// LED driver traffic is known by its shape, since other devices share the bus.
void note_foreign_message(diagnosis_t *diagnosis, const sim_t *sim) {
    const message_t *message = &diagnosis->message;
    address_record_t *record = &diagnosis->bus.addresses[message->address];
    const bool unlocks = message->head[0] == REG_LOCK && message->head[1] == UNLOCK_KEY;
    record->has_data = record->has_data || message->length > 0 || message->is_read;
    record->paged_bursts += record->has_selected_page && message->length >= BURST_BYTES;
    const bool pages =
        (message->length == 2 && (unlocks || selects_function_page(message))) ||
        (record->has_selected_page && message->length >= BURST_BYTES && record->paged_bursts > 1);
    record->has_selected_page =
        message->length == 2 && message->head[0] == REG_COMMAND && message->head[1] < MAX_PAGES;
    if (!pages) {
        return;
    }
    if (message->answered ||
        (!unlocks && part_at_address(message->address) != NULL && sim->board->chip_count == 0)) {
        report_on_bus(diagnosis, RULE_CHIP_NOT_SIMULATED, message->address, message->start,
                      "a device here is paged like an LED driver, but none is simulated%s",
                      part_at_address(message->address) == NULL
                          ? ": no part that is31sim knows has this address"
                          : "");
    } else {
        finding_t *finding =
            report_on_bus(diagnosis, RULE_NO_CHIP, message->address, message->start,
                          "LED driver traffic went to an address where no chip is");
        if (finding != &diagnosis->findings.ignored) {
            add_hints(sim, finding, message->address);
        }
    }
}

static const char *const LOW_LINES[] = {
    [WIRES_SCL_LOW] = "SCL is", [WIRES_SDA_LOW] = "SDA is", [WIRES_BOTH_LOW] = "SCL and SDA are"};

// A bus that moved again may only have slept.
static void judge_longest_hold(diagnosis_t *diagnosis) {
    const wires_t *hold = &diagnosis->evidence.input.longest_hold;
    const uint64_t ns = hold->until_ns - hold->since_ns;
    if (ns >= STUCK_NS) {
        finding_t *finding = report_on_bus(diagnosis, RULE_BUS_STUCK, NO_ADDRESS,
                                           (origin_t){hold->since_ns, hold->line},
                                           "%s low for %s, and then the bus moves again",
                                           LOW_LINES[hold->state], phrase_duration(ns).text);
        finding->severity = SEVERITY_NOTE;
    }
}

// Before the first transfer the pins may not be set up yet, and with both lines low at the end the
// power was probably switched off.
static void judge_wires(diagnosis_t *diagnosis) {

    const wires_t *end = &diagnosis->evidence.input.ending;
    const uint64_t ns = end->until_ns - end->since_ns;
    const bool is_silent = diagnosis->bus.transfers == 0;
    const origin_t since = {end->since_ns, end->line};
    if (diagnosis->evidence.cut_short || end->state == WIRES_UNSEEN) {
        return;
    }
    if (end->state == WIRES_IDLE && is_silent && end->since_ns == 0) {
        report_on_bus(diagnosis, RULE_BUS_IDLE, NO_ADDRESS, since,
                      "the bus is idle for all %s of the capture: the firmware never sent anything",
                      phrase_duration(ns).text);
    } else if (end->state != WIRES_IDLE && (is_silent || ns >= STUCK_NS)) {
        finding_t *finding =
            report_on_bus(diagnosis, RULE_BUS_STUCK, NO_ADDRESS, since,
                          "%s low for the last %s of the capture%s", LOW_LINES[end->state],
                          phrase_duration(ns).text, is_silent ? ", and no transfer was made" : "");
        if (end->state == WIRES_BOTH_LOW) {
            APPEND(finding->message, ": the bus has no power, or no pull-up resistors");
            finding->severity = is_silent ? SEVERITY_ERROR : SEVERITY_NOTE;
        }
    } else {
        judge_longest_hold(diagnosis);
    }
}

static bool is_unanswered(const diagnosis_t *diagnosis, const sim_t *sim, unsigned address) {
    const address_record_t *record = &diagnosis->bus.addresses[address];
    // Where the input has no acknowledges, a master that never got as far as data was refused.
    return record->tries > 0 && record->answers == 0 &&
           (record->refusals == record->tries ||
            (sim->chip_at[address] == NO_CHIP && record->refusals == 0 && !record->has_data &&
             diagnosis->evidence.input.from_power_on));
}

static bool any_chip_is_left_out(const diagnosis_t *diagnosis, const sim_t *sim) {
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        if (diagnosis->bus.addresses[sim->board->chips[chip].address].tries == 0) {
            return true;
        }
    }
    return false;
}

static void name_other_answers(const diagnosis_t *diagnosis, const sim_t *sim, finding_t *finding) {
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        if (diagnosis->bus.addresses[address].answers > 0 && sim->chip_at[address] == NO_CHIP &&
            part_at_address(address) != NULL) {
            APPEND(finding->message, "; a device did answer at 0x%02X", address);
            return;
        }
    }
}

// A real master stops at a refused address, so there is no paging to go by: only the address.
static void judge_unanswered(diagnosis_t *diagnosis, const sim_t *sim, uint8_t address,
                             bool any_served, bool is_scan) {
    const address_record_t *record = &diagnosis->bus.addresses[address];
    const bool is_named = sim->chip_at[address] != NO_CHIP;
    const bool is_real = record->refusals > 0;
    char shift[MESSAGE_SIZE] = "";
    const bool may_be_driver =
        part_at_address(address) != NULL || describe_shift(sim, address, shift, sizeof shift);
    const bool is_missed = !any_served || any_chip_is_left_out(diagnosis, sim);
    const bool insists = record->tries >= PERSISTENT_TRIES;
    if (findings_find(&diagnosis->findings, &RULES[RULE_NO_CHIP], address) != NULL ||
        !(is_named || (may_be_driver && (insists || !is_scan) &&
                       (is_missed || (insists && part_at_address(address) != NULL))))) {
        return;
    }
    finding_t *finding =
        report_on_bus(diagnosis, is_real ? RULE_NO_ANSWER : RULE_NO_CHIP, address, record->first,
                      "nothing answers at this address: %s went to it, and none was acknowledged",
                      phrase_count(record->tries, "transfer").text);
    add_hints(sim, finding, address);
    name_other_answers(diagnosis, sim, finding);
    // Firmware may look for a chip that is optional.
    if (!is_named && any_served) {
        finding->severity =
            is_missed || record->tries >= ENDLESS_TRIES ? SEVERITY_WARNING : SEVERITY_NOTE;
    }
}

static void report_no_traffic(diagnosis_t *diagnosis, const sim_t *sim, bool all_refused) {
    const bus_record_t *bus = &diagnosis->bus;
    const char *span = diagnosis->evidence.cut_short ? " up to this moment" : "";
    if (bus->transfers == 0) {
        report_on_bus(diagnosis, RULE_NO_TRAFFIC, NO_ADDRESS, (origin_t){0},
                      "the input has no transfer at all%s", span);
        return;
    }
    finding_t *finding = report_on_bus(diagnosis, all_refused ? RULE_NO_ANSWER : RULE_NO_TRAFFIC,
                                       NO_ADDRESS, bus->last_transfer,
                                       all_refused ? "no device acknowledged any of the %s%s, to"
                                                   : "no LED driver was reached by the %s%s, to",
                                       phrase_count(bus->transfers, "transfer").text, span);
    unsigned listed = 0;
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        if (bus->addresses[address].tries > 0 && listed++ < ADDRESSES_LISTED) {
            APPEND(finding->message, "%s 0x%02X", listed > 1 ? "," : "", address);
        }
    }
    if (listed > ADDRESSES_LISTED) {
        APPEND(finding->message, " and %u more addresses", listed - ADDRESSES_LISTED);
    }
    name_other_answers(diagnosis, sim, finding);
}

static bool has_bus_error(const findings_t *findings) {
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->layer == LAYER_BUS &&
            findings->items[i].severity == SEVERITY_ERROR) {
            return true;
        }
    }
    return false;
}

void judge_bus(diagnosis_t *diagnosis, const sim_t *sim) {
    bool any_served = false;
    bool any_answered = false;
    for (size_t chip = 0; chip < sim->board->chip_count; chip++) {
        any_served = any_served || diagnosis->chips[chip].accesses > 0;
        any_answered = any_answered || has_happened(diagnosis->chips[chip].answered);
    }
    unsigned tried = 0;
    unsigned unanswered = 0;
    unsigned refused = 0;
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        const address_record_t *record = &diagnosis->bus.addresses[address];
        tried += record->tries > 0;
        refused += record->tries > 0 && record->refusals == record->tries;
        unanswered += is_unanswered(diagnosis, sim, address);
    }
    judge_wires(diagnosis);
    for (unsigned address = 0; address < BUS_ADDRESSES; address++) {
        if (is_unanswered(diagnosis, sim, address)) {
            judge_unanswered(diagnosis, sim, (uint8_t)address, any_served,
                             unanswered >= SCANNED_ADDRESSES);
        }
    }
    if (!any_answered && !has_bus_error(&diagnosis->findings)) {
        report_no_traffic(diagnosis, sim, tried > 0 && refused == tried);
    }
    for (size_t chip = 0; any_answered && chip < sim->board->chip_count; chip++) {
        const uint8_t address = sim->board->chips[chip].address;
        if (diagnosis->chips[chip].accesses == 0 && !is_unanswered(diagnosis, sim, address)) {
            report_on_bus(diagnosis, RULE_CHIP_UNUSED, address, diagnosis->bus.last_transfer,
                          diagnosis->bus.addresses[address].tries == 0
                              ? "no transfer was ever addressed to this chip"
                              : "this chip was addressed, but no register of it was written");
        }
    }
}
