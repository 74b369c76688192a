#include "sim/diagnosis/losses.h"

#include "sim/guess/profile.h"

enum { UNKNOWN = -1 };

// A write as the firmware intended it: its register and its data, without any extra byte or other
// flaw that the real message had.
typedef struct {
    loss_kind_t flaw; // what was wrong with the form of the message, or LOSS_NONE
    uint8_t reg;
    const uint8_t *data;
    unsigned count;
} meant_write_t;

static loss_t loss_by_misdirection(const chip_facts_t *facts, const access_t *access,
                                   origin_t now) {
    return (loss_t){now.line, facts->misdirection.line, (uint8_t)facts->misdirection.kind,
                    .landed_page = access->page, .is_overwrite = true};
}

void losses_note_misdirected_write(chip_facts_t *facts, const access_t *access, origin_t now) {
    const register_history_t *one = history_of(&facts->history, access->page, access->reg);
    loss_t loss = one->loss;
    if (loss.kind == LOSS_NONE) {
        loss = loss_by_misdirection(facts, access, now);
        loss.meant = access->previous;
        loss.is_known = true;
    }
    history_note_write(&facts->history, access, now);
    history_note_loss(&facts->history, access->page, access->reg, loss);
}

void losses_note_idle_access(chip_facts_t *facts, const access_t *access, origin_t now) {
    const loss_t *current = &history_of(&facts->history, access->page, access->reg)->loss;
    if (facts->misdirection.kind != LOSS_NONE && current->kind == LOSS_NONE) {
        history_note_loss(&facts->history, access->page, access->reg,
                          loss_by_misdirection(facts, access, now));
    } else if (facts->misdirection.kind == LOSS_NONE && current->is_overwrite &&
               !current->is_known) {
        history_note_loss(&facts->history, access->page, access->reg, (loss_t){0});
    }
}

// Returns true if a message looks like an SMBus block write, whose first data byte is the number of
// bytes that follow. A burst that fills registers with that same value does not count.
static bool looks_counted(const uint8_t *bytes, unsigned sent) {
    if (sent < 3 || bytes[1] != sent - 2) {
        return false;
    }
    for (unsigned i = 2; i < sent; i++) {
        if (bytes[i] != bytes[1]) {
            return true;
        }
    }
    return sent == 3 && bytes[0] >= FIRST_COMMON;
}

// Works out which write the firmware intended by a message. A malformed write is easiest to
// recognise in an unlock or a page selection, because their correct bytes are known. Firmware that
// sends those in the wrong form is assumed to send all its writes in that form.
static meant_write_t intended_write(chip_facts_t *facts, uint8_t address, const uint8_t *bytes,
                                    unsigned sent) {
    misdirection_t *current = &facts->misdirection;
    const message_t *before = &facts->last_message;
    const int pending = current->pending_register;
    current->pending_register = 0;
    if (pending != 0) {
        return (meant_write_t){LOSS_SPLIT, (uint8_t)(pending - 1), bytes, sent};
    }
    if (sent == 1 && before->sent == 1 && !before->is_read &&
        is_paging_write(before->head[0], bytes[0])) {
        return (meant_write_t){LOSS_SPLIT, before->head[0], bytes, 1};
    }
    if (sent == 1 && current->kind == LOSS_SPLIT) {
        current->pending_register = bytes[0] + 1;
    }
    const bool is_padded =
        sent == 3 && is_paging_write(bytes[1], bytes[2]) && facts->selections == 0;
    if (sent > 2 && may_be_stray_byte(bytes[0], address) &&
        (is_padded || current->kind == LOSS_STRAY_BYTE)) {
        return (meant_write_t){LOSS_STRAY_BYTE, bytes[1], bytes + 2, sent - 2};
    }
    const bool may_be_counted =
        bytes[0] < FIRST_COMMON ? sent > 3 : is_paging_write(bytes[0], bytes[2]);
    if ((may_be_counted && looks_counted(bytes, sent)) ||
        (current->kind == LOSS_SMBUS_COUNT && sent > 2 && bytes[1] == sent - 2)) {
        return (meant_write_t){LOSS_SMBUS_COUNT, bytes[0], bytes + 2, sent - 2};
    }
    return (meant_write_t){LOSS_NONE, bytes[0], bytes + 1, sent - 1};
}

static void misdirect(chip_facts_t *facts, loss_kind_t kind, uint32_t line, int meant_page) {
    facts->misdirection = (misdirection_t){kind, line, meant_page, 0};
    facts->pages_missed |=
        meant_page >= 0 && meant_page < MAX_PAGES ? (uint16_t)(1U << meant_page) : 0;
}

static void follow_selection(chip_facts_t *facts, const chip_t *chip, const message_t *message,
                             const meant_write_t *write) {
    const uint8_t page = write->data[0];
    const bool arrived = facts->selected.line == message->start.line &&
                         facts->selected.time_ns >= message->start.time_ns;
    if (write->flaw != LOSS_NONE) {
        // This page selection is malformed, so the data after it will miss its page. Blame it for
        // that only if the firmware had tried to unlock FDh, or the part has no lock. Otherwise
        // even a well-formed selection would have failed.
        const bool is_unlocked = facts->meant_to_unlock || !chip_has_lock(chip);
        misdirect(facts, write->flaw, message->start.line, is_unlocked ? page : UNKNOWN);
        facts->pages_in_wrong_form = true;
    } else if (arrived || page == message->page) {
        facts->misdirection = (misdirection_t){0};
    } else {
        misdirect(facts, message->rejection != LOSS_NONE ? message->rejection : LOSS_LOCKED,
                  message->start.line, page);
    }
}

static void lose_data(chip_facts_t *facts, const message_t *message, const meant_write_t *write) {
    const misdirection_t *current = &facts->misdirection;
    const bool is_misdirected = current->kind != LOSS_NONE;
    const loss_kind_t own_failure = write->flaw != LOSS_NONE ? write->flaw : message->rejection;
    const loss_kind_t kind = is_misdirected ? current->kind : own_failure;
    const int page = is_misdirected ? current->meant_page : message->page;
    const unsigned arrived =
        kind == message->rejection && message->length > 1 ? message->length - 1 : 0;
    if (kind == LOSS_NONE || page == UNKNOWN) {
        return;
    }
    for (unsigned i = arrived; i < write->count && write->reg + i < FIRST_COMMON; i++) {
        history_note_loss(&facts->history, (unsigned)page, write->reg + i,
                          (loss_t){message->start.line,
                                   is_misdirected ? current->line : message->start.line,
                                   (uint8_t)kind, write->data[i], message->page, .is_known = true});
    }
}

static void lose_unlock(chip_facts_t *facts, loss_kind_t kind, uint32_t line) {
    facts->next_unlock_loss = (loss_t){line, line, (uint8_t)kind, .is_known = false};
}

// Records a message that was not acknowledged before it had any data. The master stops at the NACK,
// so the intended bytes are unknown. Straight after an unlock, the message is recorded as a failed
// page selection. At any other time it is recorded as a failed unlock, in case it was one.
static void lose_unknown_write(chip_facts_t *facts, loss_kind_t kind, uint32_t line) {
    const message_t *before = &facts->last_message;
    if (before->length == 2 && before->head[0] == REG_LOCK && before->head[1] == UNLOCK_KEY) {
        misdirect(facts, kind, line, UNKNOWN);
    } else {
        lose_unlock(facts, kind, line);
    }
}

void losses_end_message(chip_facts_t *facts, const chip_t *chip, const bus_facts_t *bus) {
    const message_t *message = &bus->message;
    const unsigned sent = (unsigned)min_u64(message->sent, KEPT_BYTES);
    facts->message_flaw = LOSS_NONE;
    if (message->is_read) {
        facts->misdirection.pending_register = 0;
        return;
    }
    if (sent < 2 && message->rejection != LOSS_NONE) {
        lose_unknown_write(facts, message->rejection, message->start.line);
        return;
    }
    if (sent == 0) {
        return;
    }
    const meant_write_t write = intended_write(facts, message->address, bus->bytes, sent);
    const loss_kind_t failure = write.flaw != LOSS_NONE ? write.flaw : message->rejection;
    facts->message_flaw = write.flaw;
    facts->message_pages = write.count > 0 && is_paging_write(write.reg, write.data[0]);
    if (write.count == 0) {
        return;
    }
    if (write.reg == REG_LOCK && failure != LOSS_NONE) {
        lose_unlock(facts, failure, message->start.line);
    } else if (write.reg == REG_COMMAND && sent <= LONGEST_SELECTION) {
        follow_selection(facts, chip, message, &write);
    } else {
        lose_data(facts, message, &write);
    }
    if (facts->message_pages) {
        facts->meant_to_unlock = write.reg == REG_LOCK;
    }
}

// An unlock applies only to the next message. So if an unlock failed to arrive, that stays in FEh's
// history only until the next message has been checked.
void losses_await_message(chip_facts_t *facts) {
    history_note_loss(&facts->history, COMMON_PAGE, REG_LOCK, facts->next_unlock_loss);
    facts->next_unlock_loss = (loss_t){0};
}

void losses_note_gap(chip_facts_t *facts, origin_t now) {
    lose_unlock(facts, LOSS_GAP, now.line);
    losses_await_message(facts);
}
