// The *provenance* of a register's value: who or what gave the register that value.
#ifndef FRONTENDS_VIEWER_PANELS_PROVENANCE_H
#define FRONTENDS_VIEWER_PANELS_PROVENANCE_H

#include "frontends/viewer/widgets.h"

typedef enum {
    VALUE_INITIAL, // It has not been written.
    VALUE_RANDOM,  // It is in RAM that has not been written since power-on.
    VALUE_ASSUMED, // It was set by --warm.
    VALUE_WRITTEN,
    VALUE_FROM_CHIP,
    VALUE_CLEARED // A reset or a loss of power has replaced what was written.
} value_source_t;

typedef struct {
    value_source_t source;
    origin_t written; // the last write, if there has been one since the last reset
    // For VALUE_CLEARED: the value that was lost, and the record of the loss, which may be null.
    uint8_t lost_value;
    const loss_t *loss;
} provenance_t;

provenance_t provenance_of(const viewer_t *viewer, register_ref_t place, uint8_t value);
ink_t provenance_ink(const provenance_t *provenance);

// Returns a sentence that says where the value came from.
printable_t describe_provenance(const viewer_t *viewer, const provenance_t *provenance);

// Names what cleared a register, as in "the reset at line 12".
phrase_t phrase_wipe(const viewer_t *viewer, const loss_t *loss);

#endif
