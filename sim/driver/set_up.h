// The writes that prepare a chip to light its LEDs. Both `compose` and --warm use these functions.
#ifndef SIM_DRIVER_SET_UP_H
#define SIM_DRIVER_SET_UP_H

#include "sim/board.h"
#include "sim/driver/driver.h"

// Returns the number of rows that the chip should scan. On a part whose number of rows can be set,
// the scan ends at the last row that has a fitted LED. Other parts always scan all their rows.
unsigned rows_to_scan(const chip_config_t *config);

// Sets the wanted values for a chip that is dark but ready to draw on: the fitted LEDs are enabled,
// and the settings that suppress ghosts are on. Nothing is sent.
void driver_want_ready_chip(driver_t *driver, const chip_config_t *config);

// Sets the wanted current to `share` of the chip's maximum, where `share` is from 0 to 1. The
// register value is rounded down, but is at least 1. Returns false if the chip has no register for
// its current.
bool driver_want_current(driver_t *driver, double share);

// Puts the chip in software shutdown, and sends all its settings and all its LED registers. The
// chip is left in shutdown.
//
// On a chip with frames (the 3731), the LED registers are not sent. Instead, the LEDs of the
// displayed frame are switched off, to hide the random contents of its RAM. The caller must send
// the frames after waking the chip, because waking may clear them (3731 application note, Q17).
void driver_send_set_up(driver_t *driver);

// Sends the LED registers of one page. The on/off bits are sent last, so that a half-written frame
// is never visible.
void driver_send_led_page(driver_t *driver, uint8_t page);

void driver_wake(driver_t *driver);

// Sends the minimum set-up after which any duty lights its LED, for --warm. It enables every LED at
// duty 0 and full current, and wakes the chip.
void driver_warm_up(driver_t *driver);

#endif
