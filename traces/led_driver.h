// Lets a reader recognise an LED driver's traffic by its address and its page selections, so that
// it can choose among several buses, or between 7-bit and 8-bit addresses. These are only hints:
// the simulator decides later which chip is at an address, if any.
#ifndef TRACES_LED_DRIVER_H
#define TRACES_LED_DRIVER_H

#include <stdbool.h>

// Tells whether the address pins of some part can select this 7-bit address.
bool is_driver_address(unsigned address);

// Tells whether a write of these two bytes would unlock or select a page on some part.
bool is_driver_paging(unsigned reg, unsigned value);

#endif
