#include "frontends/common/report/registers.h"

static void print_line(FILE *out, const register_page_t *page, unsigned first) {
    unsigned end = first + PER_LINE;
    while (end > first && !page->exists[end - 1]) {
        end--;
    }
    for (unsigned reg = first; reg < end; reg++) {
        if (reg == first) {
            fprintf(out, "  %02X:", first);
        }
        if (page->exists[reg]) {
            const char *padding = reg + 1 < end ? " " : "";
            fprintf(out, " %02X%s", page->values[reg], page->written[reg] ? padding : ".");
        } else {
            fputs("    ", out);
        }
    }
    fputs(end > first ? "\n" : "", out);
}

void registers_print(FILE *out, const sim_t *sim, size_t chip) {
    fprintf(out,
            "\nRegisters of the chip at 0x%02X (a dot marks a register that was never written)\n",
            sim->board->chips[chip].address);
    for (unsigned number = 0; number <= COMMON_REGISTERS; number++) {
        register_page_t page;
        if (registers_read(sim, chip, number, &page)) {
            fprintf(out, "%s%s (%s)\n", number != COMMON_REGISTERS ? "page " : "", page.key,
                    page.name);
            for (unsigned first = 0; first < ADDRESSES; first += PER_LINE) {
                print_line(out, &page, first);
            }
        }
    }
}

void registers_add_json(cJSON *object, const sim_t *sim, size_t chip) {
    cJSON *pages = cJSON_AddObjectToObject(object, "registers");
    for (unsigned number = 0; number <= COMMON_REGISTERS; number++) {
        register_page_t page;
        if (!registers_read(sim, chip, number, &page)) {
            continue;
        }
        cJSON *entry = cJSON_AddObjectToObject(pages, page.key);
        cJSON_AddStringToObject(entry, "name", page.name);
        cJSON *addresses = cJSON_AddArrayToObject(entry, "addresses");
        cJSON *values = cJSON_AddArrayToObject(entry, "values");
        cJSON *unwritten = cJSON_AddArrayToObject(entry, "never_written");
        for (unsigned reg = 0; reg < ADDRESSES; reg++) {
            if (page.exists[reg]) {
                cJSON_AddItemToArray(addresses, cJSON_CreateNumber(reg));
                cJSON_AddItemToArray(values, cJSON_CreateNumber(page.values[reg]));
            }
            if (page.exists[reg] && !page.written[reg]) {
                cJSON_AddItemToArray(unwritten, cJSON_CreateNumber(reg));
            }
        }
    }
}
