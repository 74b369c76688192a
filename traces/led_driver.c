// This is the only file of traces/ that uses the model. It asks the model, so that the parts'
// addresses and paging are stated in one place.
#include "traces/led_driver.h"

#include "model/part.h"
#include "model/registers.h"

bool is_driver_address(unsigned address) {
    return part_at_address(address) != NULL;
}

bool is_driver_paging(unsigned reg, unsigned value) {
    return is_paging_write(reg, value);
}
