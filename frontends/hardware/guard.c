// We use two tests to tell an LED driver from an EEPROM. The first test only reads, and detects any
// memory that is erased (all FFh) or holds data. A memory full of zeros passes it, so after the
// user has agreed to go ahead, the second test tries a write.
#include "frontends/hardware/guard.h"

#include <string.h>

#include "base/arrays.h"
#include "base/text.h"
#include "base/wall_clock.h"
#include "frontends/common/command/messages.h"
#include "frontends/hardware/terminal.h"

#define EEPROM_WRITE_CYCLE_NS (20 * NS_PER_MS) // an EEPROM's write time, with a margin

typedef struct {
    adapter_t *adapter;
    chip_t chip; // a model of the expected chip, used only for its register table and address
    problem_t *problem;
} probe_t;

// ---- Access to single registers. A read sends only the register's number, which cannot change a
// memory's contents.

static exchange_result_t read_register(const probe_t *probe, uint8_t reg, uint8_t *value) {
    return adapter_exchange(probe->adapter, &(exchange_t){probe->chip.address, 1, 1, &reg, value});
}

static exchange_result_t write_register(const probe_t *probe, uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    return adapter_exchange(probe->adapter,
                            &(exchange_t){probe->chip.address, sizeof bytes, 0, bytes, NULL});
}

static bool check_answered(const probe_t *probe, exchange_result_t result) {
    if (result == EXCHANGE_NACKED) {
        return problem_set(probe->problem,
                           "%s: nothing answers at 0x%02X; check the chip's power, its wiring and "
                           "its address pins",
                           probe->adapter->path, probe->chip.address);
    }
    return result == EXCHANGE_DONE ||
           problem_set(probe->problem, "%s: a transfer to 0x%02X failed: %s", probe->adapter->path,
                       probe->chip.address, strerror(probe->adapter->error));
}

static bool refuse_as_memory(const probe_t *probe, const char *evidence) {
    return problem_set(
        probe->problem,
        "%s: the device at 0x%02X answers like an EEPROM rather than an %s: %s. To avoid damaging "
        "it, is31sim has stopped. Check the bus and the address. If you are sure that the device "
        "is an LED driver, add --not-eeprom, and please report this message to the project",
        probe->adapter->path, probe->chip.address, chip_part(&probe->chip)->name, evidence);
}

// ---- The test that only reads.

// Returns true if a register reads as 00h on this part, whichever page is selected. Reading such a
// register has no side effects.
static bool always_reads_zero(const chip_t *chip, uint8_t reg) {
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const register_spec_t *row = chip_register(chip, (uint8_t)page, reg);
        if (row != NULL && row->access != WRITE_ONLY) {
            return false;
        }
    }
    return reg < FIRST_COMMON || reg == REG_COMMAND;
}

// Checks the registers that should read as 00h. Another value counts only if it is read twice in a
// row: a memory always repeats it, but noise from a register that does not exist rarely would.
static bool check_zero_registers(const probe_t *probe) {
    for (unsigned reg = 0; reg < PAGE_BYTES; reg++) {
        uint8_t values[2] = {0};
        if (!always_reads_zero(&probe->chip, (uint8_t)reg)) {
            continue;
        }
        if (!check_answered(probe, read_register(probe, (uint8_t)reg, &values[0])) ||
            (values[0] != 0 &&
             !check_answered(probe, read_register(probe, (uint8_t)reg, &values[1])))) {
            return false;
        }
        if (values[0] != 0 && values[0] == values[1]) {
            char evidence[64];
            snprintf(evidence, sizeof evidence, "its register %02Xh reads %02Xh instead of 00h",
                     reg, values[0]);
            return refuse_as_memory(probe, evidence);
        }
    }
    return true;
}

// Checks the values of the ID register and the lock register, if the part has them. Both can be
// read whichever page is selected.
static bool check_common_registers(const probe_t *probe) {
    for (const register_spec_t *row = chip_family(&probe->chip)->map->common; row->name != NULL;
         row++) {
        uint8_t value = 0;
        if (row->role != ROLE_ID && row->role != ROLE_LOCK) {
            continue;
        }
        if (!check_answered(probe, read_register(probe, row->first, &value))) {
            return false;
        }
        const uint8_t wanted = probe->chip.registers[COMMON_PAGE][row->first];
        if (value != wanted && !(row->role == ROLE_LOCK && value == UNLOCK_KEY)) {
            char evidence[128];
            snprintf(evidence, sizeof evidence,
                     "its register %02Xh (%s) reads %02Xh instead of %02Xh", row->first, row->name,
                     value, wanted);
            return refuse_as_memory(probe, evidence);
        }
    }
    return true;
}

// Starts with a read that sends no register number, as i2cdetect does, because that is the safest
// way to find out whether a device is present.
static bool check_by_reading(const probe_t *probe, bool trusts_user) {
    uint8_t value;
    exchange_result_t result =
        adapter_exchange(probe->adapter, &(exchange_t){probe->chip.address, 0, 1, NULL, &value});
    if (result == EXCHANGE_UNSUPPORTED) {
        result = read_register(probe, REG_LOCK, &value);
    }
    return check_answered(probe, result) &&
           (trusts_user || (check_common_registers(probe) && check_zero_registers(probe)));
}

// ---- The test that writes.

// Writes a register's own value back to it, which cannot change a memory's contents. An EEPROM is
// then busy for a few milliseconds and does not acknowledge its address. An LED driver is never
// busy.
static bool check_stays_ready(const probe_t *probe, uint8_t reg, uint8_t *value) {
    if (!check_answered(probe, read_register(probe, reg, value)) ||
        !check_answered(probe, write_register(probe, reg, *value))) {
        return false;
    }
    uint8_t again;
    const exchange_result_t result = read_register(probe, reg, &again);
    return result == EXCHANGE_NACKED
               ? refuse_as_memory(probe, "it stops acknowledging after a write")
               : check_answered(probe, result);
}

// Writes the unlock key to the lock (FEh), and then selects a page through FDh. In an LED driver,
// FEh then returns to 00h. A memory still holds the key there, so we write its old value back. A
// memory with two-byte addresses treats both bytes of these writes as an address, so it stores
// nothing.
static bool check_lock(const probe_t *probe) {
    uint8_t before = 0;
    uint8_t opened = 0;
    uint8_t after = 0;
    if (!check_stays_ready(probe, REG_LOCK, &before)) {
        return false;
    }
    const bool is_lock = write_register(probe, REG_LOCK, UNLOCK_KEY) == EXCHANGE_DONE &&
                         read_register(probe, REG_LOCK, &opened) == EXCHANGE_DONE &&
                         opened == UNLOCK_KEY &&
                         write_register(probe, REG_COMMAND, 0) == EXCHANGE_DONE &&
                         read_register(probe, REG_LOCK, &after) == EXCHANGE_DONE && after == 0;
    if (is_lock) {
        return true;
    }
    wall_sleep_until(wall_ns() + EEPROM_WRITE_CYCLE_NS);
    write_register(probe, REG_LOCK, before);
    return refuse_as_memory(
        probe, "its register FEh does not open and close as the LED driver's lock would");
}

// If the part has no lock, the only test is to write the selected page's number back to FDh.
static bool check_by_writing(const probe_t *probe) {
    uint8_t page = 0;
    return chip_has_lock(&probe->chip) ? check_lock(probe)
                                       : check_stays_ready(probe, REG_COMMAND, &page);
}

// ---- Informing and asking the user.

// Returns true if the adapter has a name that Linux uses for a PC's internal SMBus, or for the bus
// of a graphics card.
static bool is_inside_a_pc(const adapter_t *adapter) {
    static const char *const WORDS[] = {"SMBus I801", "SMBus PIIX4", "gmbus",  "AUX", "DPDDC",
                                        "NVIDIA",     "AMDGPU",      "Radeon", "HDMI"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        if (text_has(text_of(adapter->name), WORDS[i])) {
            return true;
        }
    }
    return false;
}

static void show_bus(const adapter_t *adapter, const board_t *board) {
    tell_user("%s is the adapter \"%s\", which supports %s", adapter->path, adapter->name,
              adapter_does_plain_i2c(adapter) ? "plain I2C"
                                              : "only SMBus, so long writes will be split");
    if (is_inside_a_pc(adapter)) {
        tell_user("WARNING: this adapter's name suggests that it is the computer's own bus to its "
                  "memory modules or to a monitor, which a wrong write could damage");
    }
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        tell_user("if the safety checks pass, this command will write to an %s at 0x%02X",
                  part_get(board->chips[chip].part)->name, board->chips[chip].address);
    }
}

static bool ask_user(const device_options_t *options, problem_t *problem) {
    if (options->yes) {
        return true;
    }
    if (!terminal_is_there()) {
        return problem_set(problem, "is31sim: nothing was written, because there is no terminal on "
                                    "which to ask for confirmation; add --yes to go ahead");
    }
    return terminal_ask("Go ahead? [y/N]") == 'y' ||
           problem_set(problem, "is31sim: cancelled; nothing was written to the bus");
}

bool guard_bus(adapter_t *adapter, const board_t *board, const device_options_t *options,
               problem_t *problem) {
    static probe_t probes[MAX_CHIPS];
    show_bus(adapter, board);
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        probes[chip] = (probe_t){.adapter = adapter, .problem = problem};
        chip_init(&probes[chip].chip, board->chips[chip].part, board->chips[chip].address, 0);
        if (!adapter_check_address(adapter, board->chips[chip].address, problem)) {
            return false;
        }
    }
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        if (!check_by_reading(&probes[chip], options->not_eeprom)) {
            return false;
        }
    }
    if (!ask_user(options, problem)) {
        return false;
    }
    for (size_t chip = 0; chip < board->chip_count && !options->not_eeprom; chip++) {
        if (!check_by_writing(&probes[chip])) {
            return false;
        }
    }
    return true;
}
