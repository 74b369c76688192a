#include <is31sim_shim.h>

enum { MAX_WIRES = 64 };

typedef struct {
    uint32_t pin;
    is31sim_wire wire;
    uint8_t address;
    void (*handler)(void);
    bool on_falling, on_rising;
    bool level, pending;
} wire_t;

static struct {
    is31sim_board *board;
    bool masked;
    uint64_t limit_ns;
    void (*end)(void);
    size_t count;
    wire_t wires[MAX_WIRES];
} shim;

static void run_handlers(void) {
    for (wire_t *wire = shim.wires; !shim.masked && wire < shim.wires + shim.count; wire++) {
        if (wire->pending) {
            wire->pending = false;
            wire->handler();
        }
    }
}

// A wire to all chips is low while any of them pulls it.
static void on_interrupt(void *context, uint8_t address, bool level) {
    (void)context;
    for (wire_t *wire = shim.wires; wire < shim.wires + shim.count; wire++) {
        bool now = level;
        if (wire->address == IS31SIM_ALL_CHIPS && level) {
            is31sim_get_intb(shim.board, IS31SIM_ALL_CHIPS, &now);
        }
        const bool joined = wire->address == address || wire->address == IS31SIM_ALL_CHIPS;
        if (wire->wire == IS31SIM_WIRE_INTB && joined && now != wire->level) {
            wire->level = now;
            wire->pending = wire->pending || (now ? wire->on_rising : wire->on_falling);
        }
    }
    run_handlers();
}

void is31sim_shim_attach(is31sim_board *board) {
    shim.board = board;
    shim.masked = false;
    shim.end = NULL;
    shim.count = 0;
    is31sim_on_interrupt(board, on_interrupt, NULL);
}

is31sim_board *is31sim_shim_board(void) {
    return shim.board;
}

is31sim_status is31sim_shim_wire(uint32_t pin, is31sim_wire wire, uint8_t address) {
    bool level;
    const is31sim_status status =
        shim.count < MAX_WIRES ? is31sim_get_intb(shim.board, address, &level) : IS31SIM_NO_MEMORY;
    if (status == IS31SIM_OK) {
        shim.wires[shim.count++] =
            (wire_t){.pin = pin, .wire = wire, .address = address, .level = level};
        is31sim_shim_write_pin(pin, false);
    }
    return status;
}

void is31sim_shim_stop_at(uint64_t ns, void (*end)(void)) {
    shim.limit_ns = ns;
    shim.end = end;
}

void is31sim_shim_wait(uint64_t ns) {
    const uint64_t now_ns = is31sim_now(shim.board);
    const uint64_t left_ns = shim.limit_ns > now_ns ? shim.limit_ns - now_ns : 0;
    void (*end)(void) = ns >= left_ns ? shim.end : NULL;
    is31sim_advance(shim.board, end != NULL ? left_ns : ns);
    if (end != NULL) {
        shim.end = NULL;
        end();
    }
}

uint64_t is31sim_shim_read_time(void) {
    is31sim_shim_wait(IS31SIM_US);
    return is31sim_now(shim.board);
}

bool is31sim_shim_read_pin(uint32_t pin) {
    is31sim_shim_wait(IS31SIM_US);
    bool level = true;
    for (wire_t *wire = shim.wires; wire < shim.wires + shim.count; wire++) {
        bool wire_level = wire->level;
        if (wire->wire == IS31SIM_WIRE_INTB) {
            is31sim_get_intb(shim.board, wire->address, &wire_level);
        }
        level = level && (wire->pin != pin || wire_level);
    }
    return level;
}

void is31sim_shim_write_pin(uint32_t pin, bool level) {
    for (wire_t *wire = shim.wires; wire < shim.wires + shim.count; wire++) {
        if (wire->pin == pin && wire->wire != IS31SIM_WIRE_INTB) {
            wire->level = level;
            is31sim_set_pin(shim.board, wire->address,
                            wire->wire == IS31SIM_WIRE_SDB ? IS31SIM_SDB : IS31SIM_IICRST, level);
        }
    }
}

void is31sim_shim_on_edge(uint32_t pin, void (*handler)(void), bool falling, bool rising) {
    for (wire_t *wire = shim.wires; wire < shim.wires + shim.count; wire++) {
        if (wire->pin == pin) {
            wire->handler = handler;
            wire->on_falling = handler != NULL && falling;
            wire->on_rising = handler != NULL && rising;
            wire->pending = false;
        }
    }
}

void is31sim_shim_allow_interrupts(bool allowed) {
    shim.masked = !allowed;
    run_handlers();
}
