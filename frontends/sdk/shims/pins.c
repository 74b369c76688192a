// The firmware's pins, their connections to the chips, and their interrupts. Pins work even before
// a board is attached, because a global constructor may use them.
#include <string.h>

#include "frontends/sdk/shims/shim_parts.h"

enum { MAX_WIRES = 64, MAX_PINS = 512, INTERRUPTS_ALLOWED = 0x80 };

// How many times a handler may run during one call to the shims, if its interrupt stays asserted.
// An AVR executes one instruction of the main program between two runs of a handler, and a call to
// the Arduino core takes about this many instructions.
enum { RUNS_PER_CALL = 50 };

typedef struct {
    uint32_t number;
    enum { DIRECTION_UNSET, DIRECTION_INPUT, DIRECTION_OUTPUT } direction;
    // The value last written: the level of an output, or whether an input's pull-up is on.
    bool written;
    bool level;
    void (*handler)(void);
    bool on_falling, on_rising, on_low;
    bool pending;
} shim_pin_t;

typedef struct {
    shim_pin_t *pin;
    is31sim_wire wire;
    uint8_t address;
    bool level;
} wire_t;

volatile uint8_t is31sim_shim_sreg;

static struct {
    is31sim_board *board;
    size_t pin_count, wire_count;
    shim_pin_t pins[MAX_PINS];
    wire_t wires[MAX_WIRES];
} state;

static shim_pin_t *find_pin(uint32_t number) {
    for (shim_pin_t *pin = state.pins; pin < state.pins + state.pin_count; pin++) {
        if (pin->number == number) {
            return pin;
        }
    }
    if (state.pin_count == MAX_PINS) {
        is31sim_shim_refuse("too many pins", "the firmware uses more than 512 different pin "
                                             "numbers, which is the most that the shims support");
    }
    state.pins[state.pin_count] = (shim_pin_t){.number = number};
    return &state.pins[state.pin_count++];
}

// Returns the level of an input pin. If the pin is wired to INTB, which has a pull-up on the board,
// INTB decides. Otherwise the pin is high if its pull-up is on, and else keeps its last level.
static bool input_level(const shim_pin_t *pin) {
    bool is_wired = false;
    bool intb = true;
    for (const wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        if (wire->pin == pin && wire->wire == IS31SIM_WIRE_INTB) {
            is_wired = true;
            intb = intb && wire->level;
        }
    }
    return is_wired ? intb : pin->written || pin->level;
}

static void update_level(shim_pin_t *pin) {
    const bool level = pin->direction == DIRECTION_OUTPUT ? pin->written : input_level(pin);
    pin->pending =
        pin->pending || (level != pin->level && (level ? pin->on_rising : pin->on_falling));
    pin->level = level;
}

bool is31sim_shim_allows_interrupts(void) {
    return is31sim_shim_sreg & INTERRUPTS_ALLOWED;
}

static bool is_requested(const shim_pin_t *pin) {
    const bool is_asserted = pin->on_low ? !is31sim_shim_pin_level(pin->number) : pin->pending;
    return is_asserted && pin->handler != NULL;
}

void is31sim_shim_run_handlers(void) {
    for (size_t i = 0; i < state.pin_count && is31sim_shim_allows_interrupts(); i++) {
        shim_pin_t *pin = &state.pins[i];
        for (int runs = 0; runs < RUNS_PER_CALL && is_requested(pin); runs++) {
            pin->pending = false;
            is31sim_shim_sreg &= (uint8_t)~INTERRUPTS_ALLOWED;
            pin->handler();
            is31sim_shim_sreg |= INTERRUPTS_ALLOWED;
        }
    }
}

void is31sim_shim_allow_interrupts(bool allowed) {
    is31sim_shim_sreg =
        (uint8_t)((is31sim_shim_sreg & ~INTERRUPTS_ALLOWED) | (allowed ? INTERRUPTS_ALLOWED : 0));
    is31sim_shim_run_handlers();
}

// Called by the library when a chip's INTB changes. We use the `level` passed in, because an edge
// during a transfer is reported only afterwards, when INTB may be high again. A pin that is wired
// to all the chips stays low while any of them pulls it low.
static void on_intb(void *context, uint8_t address, bool level) {
    (void)context;
    for (wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        if (wire->wire == IS31SIM_WIRE_INTB &&
            (wire->address == address || wire->address == IS31SIM_ALL_CHIPS)) {
            wire->level = level;
            if (wire->address == IS31SIM_ALL_CHIPS && level) {
                is31sim_get_intb(state.board, IS31SIM_ALL_CHIPS, &wire->level);
            }
            update_level(wire->pin);
        }
    }
    is31sim_shim_run_handlers();
}

void is31sim_shim_attach_pins(is31sim_board *board) {
    if (state.board != NULL) {
        memset(&state, 0, sizeof state);
    }
    state.board = board;
    is31sim_shim_sreg = INTERRUPTS_ALLOWED;
    is31sim_on_interrupt(board, on_intb, NULL);
}

static void drive(wire_t *wire) {
    wire->level = wire->pin->written;
    is31sim_set_pin(state.board, wire->address,
                    wire->wire == IS31SIM_WIRE_SDB ? IS31SIM_SDB : IS31SIM_IICRST, wire->level);
}

is31sim_status is31sim_shim_wire(uint32_t pin, is31sim_wire wire, uint8_t address) {
    bool intb;
    const is31sim_status status = state.wire_count < MAX_WIRES
                                      ? is31sim_get_intb(state.board, address, &intb)
                                      : IS31SIM_NO_MEMORY;
    if (status != IS31SIM_OK) {
        return status;
    }
    wire_t *new_wire = &state.wires[state.wire_count++];
    *new_wire = (wire_t){find_pin(pin), wire, address, intb};
    if (wire != IS31SIM_WIRE_INTB) {
        drive(new_wire);
    } else if (new_wire->pin->direction != DIRECTION_OUTPUT) {
        // Set the level directly, without an edge, as if the pin had been wired since power-on.
        new_wire->pin->level = input_level(new_wire->pin);
    }
    return IS31SIM_OK;
}

bool is31sim_shim_is_wired(uint32_t pin) {
    for (const wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        if (wire->pin->number == pin) {
            return true;
        }
    }
    return false;
}

bool is31sim_shim_is_intb(uint32_t pin) {
    for (const wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        if (wire->pin->number == pin && wire->wire == IS31SIM_WIRE_INTB) {
            return true;
        }
    }
    return false;
}

bool is31sim_shim_has_direction(uint32_t pin) {
    return find_pin(pin)->direction != DIRECTION_UNSET;
}

void is31sim_shim_set_direction(uint32_t pin, bool output) {
    shim_pin_t *found = find_pin(pin);
    found->direction = output ? DIRECTION_OUTPUT : DIRECTION_INPUT;
    update_level(found);
    is31sim_shim_run_handlers();
}

void is31sim_shim_write_pin(uint32_t pin, bool level) {
    shim_pin_t *found = find_pin(pin);
    found->written = level;
    for (wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        if (wire->pin == found && wire->wire != IS31SIM_WIRE_INTB && wire->level != level) {
            drive(wire);
        }
    }
    is31sim_shim_set_direction(pin, found->direction != DIRECTION_INPUT);
}

// This asks the library for the current level of INTB, because the library does not report edges
// while a handler is running or a transfer is open.
bool is31sim_shim_pin_level(uint32_t pin) {
    const shim_pin_t *found = find_pin(pin);
    bool level =
        found->level || (found->direction == DIRECTION_UNSET && !is31sim_shim_is_wired(pin));
    bool all_high = true;
    for (const wire_t *wire = state.wires; wire < state.wires + state.wire_count; wire++) {
        bool intb;
        if (wire->pin == found && wire->wire == IS31SIM_WIRE_INTB &&
            found->direction != DIRECTION_OUTPUT &&
            is31sim_get_intb(state.board, wire->address, &intb) == IS31SIM_OK) {
            level = all_high = all_high && intb;
        }
    }
    return level;
}

void is31sim_shim_replace_handler(uint32_t pin, void (*handler)(void)) {
    find_pin(pin)->handler = handler;
    is31sim_shim_run_handlers();
}

void is31sim_shim_on_edge(uint32_t pin, void (*handler)(void), bool falling, bool rising) {
    shim_pin_t *found = find_pin(pin);
    found->on_falling = falling;
    found->on_rising = rising;
    found->on_low = false;
    found->pending = found->pending && (falling || rising);
    is31sim_shim_replace_handler(pin, handler);
}

void is31sim_shim_on_low(uint32_t pin, void (*handler)(void)) {
    is31sim_shim_on_edge(pin, NULL, false, false);
    find_pin(pin)->on_low = true;
    is31sim_shim_replace_handler(pin, handler);
}
