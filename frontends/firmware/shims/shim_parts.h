// What the shims' own files share. The names have the prefix, as they are linked with the user's.
#ifndef FRONTENDS_FIRMWARE_SHIMS_SHIM_PARTS_H
#define FRONTENDS_FIRMWARE_SHIMS_SHIM_PARTS_H

#include <is31sim_shim.h>

enum { SHIM_FAILED = 1, SHIM_BAD_INPUT = 2 }; // exit statuses

// A function that a program may define itself. The linker then takes the program's.
#define REPLACEABLE __attribute__((weak))

// ---- pins.c

// Whether the pin has been given a direction, whether it is wired to a chip, and to its INTB.
bool is31sim_shim_has_direction(uint32_t pin);
bool is31sim_shim_is_wired(uint32_t pin);
bool is31sim_shim_is_intb(uint32_t pin);

// As is31sim_shim_read_pin, but it takes no time.
bool is31sim_shim_pin_level(uint32_t pin);

// Puts another handler in place of the pin's, for the same edges or level.
void is31sim_shim_replace_handler(uint32_t pin, void (*handler)(void));
void is31sim_shim_run_handlers(void);

bool is31sim_shim_allows_interrupts(void);

void is31sim_shim_attach_pins(is31sim_board *board);

// ---- shim.c

// Says that the firmware would hang here on a board, and does not return. The board runs on alone
// to the time of is31sim_shim_stop_at. Without one, the program exits with status 1.
_Noreturn void is31sim_shim_hang(const char *cause);

// Sets the bus's speed if `hz` differs from the last that was given for this board, or if
// `is_asked`. Otherwise a speed that the program has set with is31sim_set_speed stays.
void is31sim_shim_follow_clock(uint32_t hz, bool is_asked);

// ---- arduino_core.c

// The number of pin A0, A1 and so on, or -1 if it is not known.
int is31sim_arduino_analogue_pin(unsigned number);

// ---- arduino_gpio.c

// pinMode and digitalWrite, for the cores other than the Uno's.
void is31sim_arduino_gpio_set_mode(uint8_t pin, uint8_t mode);
void is31sim_arduino_gpio_make_output(uint8_t pin);
void is31sim_arduino_gpio_write(uint8_t pin, bool level);

// ---- arduino_complaints.c

// Warns if there is no board yet. `what` names the call that needs one.
bool is31sim_arduino_has_board(const char *what);

// ---- complaints.c

// Says that something cannot be imitated, and exits with status 2.
_Noreturn void is31sim_shim_refuse(const char *what, const char *cause);

// Prints a warning, unless it was printed before. Any of them fails a sketch's --strict.
void is31sim_shim_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool is31sim_shim_has_warned(void);

#endif
