#include "sim/diagnosis/inspection.h"

#include <stdarg.h>
#include <stdio.h>

static finding_t *add(diagnosis_t *diagnosis, const rule_t *rule, uint8_t address, origin_t origin,
                      const char *format, va_list arguments) {
    findings_t *findings = &diagnosis->findings;
    const bool runs = diagnosis->thorough || (rule->traits & TRAIT_CHEAP);
    finding_t *finding = runs ? findings_add(findings, rule, address, origin) : &findings->ignored;
    finding->message[0] = '\0';
    if (finding != &findings->ignored) {
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
    }
    return finding;
}

finding_t *report(const inspection_t *at, const rule_t *rule, origin_t origin, const char *format,
                  ...) {
    va_list arguments;
    va_start(arguments, format);
    finding_t *finding = add(at->diagnosis, rule, at->config->address,
                             has_happened(origin) ? origin : at->now, format, arguments);
    va_end(arguments);
    return finding;
}

finding_t *report_on_bus(diagnosis_t *diagnosis, rule_id_t rule, uint8_t address, origin_t origin,
                         const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    finding_t *finding = add(diagnosis, &RULES[rule], address, origin, format, arguments);
    va_end(arguments);
    return finding;
}

const register_spec_t *block_of(const chip_t *chip, unsigned page, register_role_t role) {
    const register_spec_t *row =
        page < MAX_PAGES ? chip_family(chip)->map->pages[page].registers : NULL;
    for (; row != NULL && row->name != NULL; row++) {
        if (row->role == role) {
            return row;
        }
    }
    return NULL;
}
