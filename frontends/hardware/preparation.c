// Puts a chip into the state in which an experiment starts. It uses ordinary writes rather than a
// reset, because the behaviour of a reset is one of the things that the experiments test.
#include "frontends/hardware/answers.h"
#include "sim/driver/set_up.h"

void prepare_chip(const experiment_t *experiment, const chip_config_t *config, driver_port_t port) {
    if (experiment->steps[0].event.kind == EVENT_POWER_CYCLE) {
        return;
    }
    driver_t driver;
    driver_init(&driver, config->part, config->address, port);
    driver_send_set_up(&driver);
    // Turn the LEDs off on every page, because the set-up does not clear all of a 3731's frames.
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        driver_send_block(&driver, (uint8_t)page, ROLE_ON_OFF);
    }
    driver_select_page(&driver, chip_function_page(&driver.wanted));
}
