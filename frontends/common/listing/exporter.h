// Exports a sim's traffic to its LED drivers as a C header or a Python file: a table, with code
// that lets firmware play it again. The exporter listens to the sim, so the caller decides what is
// played.
#ifndef FRONTENDS_COMMON_LISTING_EXPORTER_H
#define FRONTENDS_COMMON_LISTING_EXPORTER_H

#include "base/printable.h"
#include "frontends/common/listing/listing.h"
#include "sim/event.h"
#include "sim/sim.h"

typedef struct exporter exporter_t;

// Starts the file on `out`, and adds the exporter's listener to the sim. `path` gives the file's
// form (see listing_form_of) and its identifiers. `heading` is the opening comment. `max_burst` is
// the longest write, or 0 for the default. Returns null if memory runs out. Write errors are not
// reported, so check the stream with ferror.
exporter_t *exporter_begin(FILE *out, const char *path, const char *heading, size_t max_burst,
                           sim_t *sim);

// There can be three warnings about the input as a whole, and one about each chip.
enum { MAX_EXPORT_WARNINGS = 3 + MAX_CHIPS };

typedef struct {
    listing_cost_t cost;
    bool is_empty; // True if there was no traffic to an LED driver, so that the file is of no use.
    // Sentences for the user about what the table leaves out or cannot reproduce.
    size_t warning_count;
    printable_t warnings[MAX_EXPORT_WARNINGS];
} export_outcome_t;

// Finishes the file, and frees the exporter. The sim must not run afterwards, because it still
// points to the exporter's listener.
void exporter_end(exporter_t *exporter, const sim_t *sim, const input_evidence_t *evidence,
                  export_outcome_t *outcome);

#endif
