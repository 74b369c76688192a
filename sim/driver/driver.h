// A software driver for one chip. It turns the register values that its caller wants into I2C
// writes.
//
// The caller first sets the *wanted* values, which sends nothing, and then asks for a register or a
// block of registers to be sent. The driver remembers what it has sent, so it sends only the values
// that have changed, and selects a page only when necessary. Everything that it knows about the
// chip comes from the register table of the chip's family.
#ifndef SIM_DRIVER_DRIVER_H
#define SIM_DRIVER_DRIVER_H

#include "model/chip.h"

// The limits on the number of bytes in one write, counting the register address byte.
enum { SHORTEST_BURST = 2, LONGEST_BURST = 255 };

// The destination of a driver's writes. `write` is called once for each I2C write.
typedef struct {
    void (*write)(void *context, uint8_t address, const uint8_t *bytes, size_t length);
    void *context;
} driver_port_t;

// Returns a port that writes directly into a chip model, bypassing the simulated bus. The writes
// take no simulated time, and the sim's listeners do not see them.
driver_port_t port_into_chip(chip_t *chip);

typedef struct {
    driver_port_t port;
    size_t max_burst;
    int selected_page; // The page that the chip has selected, or -1 if that is unknown.
    chip_t wanted;     // Holds the wanted register values. This chip model is never run.
    uint8_t sent[MAX_PAGES][PAGE_BYTES];
    // For each register, true if the real chip is known to hold the value in `sent`.
    bool is_known[MAX_PAGES][PAGE_BYTES];
} driver_t;

// Initialises a driver. The wanted values start as the datasheet's defaults. All the real chip's
// registers are treated as unknown, because an earlier program may have left it in any state.
void driver_init(driver_t *driver, part_id_t part, uint8_t address, driver_port_t port);

// ---- Setting the wanted values. These functions send nothing.

// Sets the wanted value of a register field. `value` is not shifted: pass 1 to set a one-bit field,
// whichever bit of the register it is.
void driver_set(driver_t *driver, register_bits_t bits, unsigned value);

// Sets every register of a block to `value`. The block is the one with that role on that page. If
// the page has no such block, nothing happens.
void driver_fill_block(driver_t *driver, uint8_t page, register_role_t role, uint8_t value);

// Returns the location of one LED's bit or byte for a role, such as its duty. On a chip with
// several frames, the location is in `frame`.
register_bits_t driver_led_bits(const driver_t *driver, unsigned frame, unsigned led,
                                register_role_t role);

// ---- Sending the wanted values. A register is skipped if the chip is known to hold its value.

void driver_send_register(driver_t *driver, register_bits_t place);
void driver_send_block(driver_t *driver, uint8_t page, register_role_t role);

// Marks each register of a block as unknown if its wanted value differs from the value last sent.
// The next send then writes that register, whatever value is wanted by then.
void driver_forget_changes(driver_t *driver, uint8_t page, register_role_t role);

// ---- Writing unconditionally. Only the selection of an already selected page is skipped.

void driver_select_page(driver_t *driver, uint8_t page);
void driver_write_register(driver_t *driver, uint8_t page, uint8_t reg, uint8_t value);

// Writes the unlock key to FEh, so that the page register accepts the next write. On a part that
// has no lock, nothing is sent.
void driver_unlock(driver_t *driver);

#endif
