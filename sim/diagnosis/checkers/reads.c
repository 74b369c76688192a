// Checks reads of registers that cannot be read. Some of these reads show that an EEPROM shares the
// chip's address.
#include "sim/diagnosis/checker.h"

enum { SHARED_ADDRESS, UNREADABLE_REGISTER };

static const rule_t RULES[] = {
    [SHARED_ADDRESS] = {"shared-address", LAYER_BUS, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_EXPLAINS,
                        .meaning = "A chip's address is also read as an EEPROM would be.",
                        .effect = "The LED driver also receives the other device's traffic, and "
                                  "stores it in its own registers.",
                        .fix = "Check whether the board has a second device at this address. If "
                               "so, use the address pins to move one of the two.",
                        .source = "datasheet, Slave address"},
    [UNREADABLE_REGISTER] =
        {"unreadable-register", LAYER_DATA, SEVERITY_NOTE, TRAIT_CHEAP | TRAIT_NEEDS_START,
         .meaning = "The firmware reads a write-only register, or a running 3731's frame.",
         .effect =
             "The datasheet does not say what such a read returns. The simulated chip returns 00h.",
         .fix = "Keep a copy of the register's value in the firmware, and use that instead of "
                "reading the chip.",
         .source = "datasheet, Reading operation"},
};

enum { FIRST_EEPROM = 0x50, LAST_EEPROM = 0x57 };

// Remembers the last read of an unreadable register, until the next write.
typedef struct {
    bool is_pending;
    access_t read;
    origin_t origin;
    uint8_t cleared_bits; // the bits that the last write changed from 1 to 0
    bool is_eeprom_read;  // the current message looks like a read of an EEPROM
} state_t;

static const char *why_unreadable(const access_t *access) {
    return access->outcome == ACCESS_RUNNING ? "can be read only in software shutdown"
                                             : "is write-only";
}

// Returns true if a read looks as if it was meant for an EEPROM. An EEPROM of more than 2 KiB is
// read by writing a two-byte address and then reading.
static bool begins_eeprom_read(const inspection_t *at, const access_t *access) {
    const message_t *before = &at->facts->last_message;
    const uint8_t address = at->config->address;
    return !before->is_read && before->length == 2 && before->head[0] < FIRST_COMMON &&
           access->reg == before->head[0] + 1 && address >= FIRST_EEPROM && address <= LAST_EEPROM;
}

static void on_read(const inspection_t *at, const access_t *access, const byte_event_t *byte) {
    (void)byte;
    state_t *state = at->state;
    const message_t *before = &at->facts->last_message;
    if (at->bus->message.sent == 1) {
        state->is_eeprom_read = false;
    }
    if (access->outcome == ACCESS_READ || access->outcome == ACCESS_RESET) {
        return;
    }
    if (begins_eeprom_read(at, access)) {
        finding_t finding =
            new_finding(at, &RULES[SHARED_ADDRESS], before->start,
                        "two bytes were written and then data was read, which is how an EEPROM is "
                        "read, but not this chip: a second device may share the chip's address");
        finding.last_line = at->now.line;
        register_set_add(&finding.lost.registers, access->page, before->head[0]);
        finding.lost.kept_bits = (uint8_t)~state->cleared_bits;
        emit(at, &finding);
        state->is_eeprom_read = true;
    }
    if (access->outcome != ACCESS_UNMAPPED && !state->is_eeprom_read) {
        *state = (state_t){.is_pending = true, .read = *access, .origin = at->now};
        report_access(at, &RULES[UNREADABLE_REGISTER], access,
                      "register %02Xh on page %u was read, but it %s", access->reg, access->page,
                      why_unreadable(access));
    }
}

// Looks for a read-modify-write of an unreadable register. The read returns 00h, so writing the
// result back clears the bits that were set.
static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    const unsigned cleared = access->previous & ~(unsigned)access->value;
    if (state->is_pending && access->page == state->read.page && access->reg == state->read.reg &&
        access->outcome == ACCESS_STORED && access->role != ROLE_BLINK && cleared != 0 &&
        at->bus->message.length == 2) {
        finding_t finding =
            new_finding(at, &RULES[UNREADABLE_REGISTER], state->origin,
                        "register %02Xh on page %u %s, but the firmware read it, changed the value "
                        "and wrote it back, which cleared the bits in mask %02Xh",
                        access->reg, access->page, why_unreadable(&state->read), cleared);
        finding.severity = SEVERITY_WARNING;
        // This finding will be merged with the one for the read, which has counted the mistake
        // already.
        finding.count = 0;
        finding.last_line = at->now.line;
        register_set_add(&finding.lost.registers, access->page, access->reg);
        finding.lost.kept_bits = (uint8_t)~cleared;
        emit(at, &finding);
    }
    state->is_pending = false;
    state->cleared_bits = (uint8_t)cleared;
}

const checker_t READS_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                 .on_write = on_write, .on_read = on_read};
