// What the Arduino headers are made of. A sketch has no need of these.
#ifndef IS31SIM_ARDUINO_IS31SIM_ARDUINO_H
#define IS31SIM_ARDUINO_IS31SIM_ARDUINO_H

#include <is31sim_shim.h>

#ifdef __cplusplus
extern "C" {
#endif

// Behind TWBR and TWSR.
extern volatile uint8_t is31sim_arduino_twbr, is31sim_arduino_twsr;

// `pin` is -1 if the board has no interrupt of that number.
void is31sim_arduino_attach_interrupt(uint8_t number, int pin, void (*handler)(void), int mode);
void is31sim_arduino_detach_interrupt(int pin);

// One message of Wire's, at the clock that TWBR and TWSR make of `cpu_hz`.
typedef struct {
    uint32_t cpu_hz;
    uint8_t address;
    bool read, stop;
    uint8_t *data;
    size_t length;
} is31sim_arduino_message;

is31sim_status is31sim_arduino_send(const is31sim_arduino_message *message);

// The UART, which takes its time. A `baud` of 0 switches it off.
void is31sim_arduino_serial_begin(uint32_t baud);
void is31sim_arduino_serial_write(uint8_t value);
int is31sim_arduino_serial_room(void);
void is31sim_arduino_serial_flush(void);

// avr-libc's generator, which gives 31 bits.
int32_t is31sim_arduino_random(uint32_t *state);

// Says that `what` cannot be imitated, and exits.
__attribute__((noreturn)) void is31sim_arduino_lacks(const char *what);

#ifdef __cplusplus
}
#endif

#endif
