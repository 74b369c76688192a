// Checks the test mode and the SYNC master and slave settings of the IS31FL3733 family.
#include "model/is31fl3733/engine.h"
#include "sim/diagnosis/checker.h"

enum { TEST_MODE, SYNC_MASTERS, SYNC_ORDER };

static const rule_t RULES[] = {
    [TEST_MODE] =
        {"test-mode", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_EXPLAINS,
         .meaning = "A value other than 00h is written to the 3733's test registers, E1h to E3h.",
         .effect = "Register E1h can stop the scan on one row, which then gets 12 times its usual "
                   "mean current. The trim registers can change the chip permanently.",
         .fix = "Do not write to registers E1h to E3h on page 3 (function): leave them at 00h.",
         .source = "datasheet, Test mode"},
    [SYNC_MASTERS] = {"sync-masters", LAYER_GATES, SEVERITY_WARNING, 0,
                      .meaning = "Two chips on one SYNC wire are both set to be the master.",
                      .effect = "Both chips drive the SYNC wire at once.",
                      .fix = "Make only one chip the master. On the others, write binary 10 "
                             "(slave) to bits 7 and 6 of register 00h on page 3 (function).",
                      .source = "3733 datasheet, Note 4"},
    [SYNC_ORDER] = {"sync-order", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START,
                    .meaning = "A SYNC slave is configured after its master.",
                    .effect = "The slave's scan will not be aligned with the master's.",
                    .fix = "Write the SYNC bits (register 00h on page 3) of every slave before "
                           "those of the master.",
                    .source = "3733 datasheet, Note 4"},
};

// Returns another chip on the same SYNC wire that is a master, or null.
static const chip_config_t *find_master(const inspection_t *at) {
    const board_t *board = at->sim->board;
    for (size_t other = 0; at->config->sync_wired && other < board->chip_count; other++) {
        if ((int)other != at->index && board->chips[other].sync_wired &&
            chip_sync_role(&at->sim->devices[other].chip) == SYNC_MASTER) {
            return &board->chips[other];
        }
    }
    return NULL;
}

static void on_write(const inspection_t *at, const access_t *access) {
    if (access->page != PAGE_FUNCTION || access->outcome != ACCESS_STORED) {
        return;
    }
    if (access->role == ROLE_TEST && access->reg != REG_TEST_ENABLE && access->value != 0) {
        finding_t finding = new_finding(at, &RULES[TEST_MODE], at->now,
                                        "a value other than 00h was written to the test mode "
                                        "register %02Xh on page 3 (function)",
                                        access->reg);
        depend_on_register(&finding, access->page, access->reg);
        register_set_add(&finding.lost.registers, access->page, access->reg);
        emit(at, &finding);
    } else if (access->reg == REG_CONFIGURATION &&
               (access->value ^ access->previous) >> CONFIG_SYNC_SHIFT != 0) {
        const sync_role_t role = is31fl3733_sync_role(at->chip);
        const chip_config_t *master = find_master(at);
        if (role != SYNC_OFF && master != NULL) {
            report_access(
                at, &RULES[role == SYNC_MASTER ? SYNC_MASTERS : SYNC_ORDER], access,
                "this chip becomes a SYNC %s while the chip at 0x%02X is already the master",
                role == SYNC_MASTER ? "master" : "slave", master->address);
        }
    }
}

const checker_t IS31FL3733_SETTINGS_CHECKER = {RULES_OF(RULES), .on_write = on_write};
