// What the Arduino headers are made of. A sketch has no need of these.
#ifndef IS31SIM_ARDUINO_IS31SIM_ARDUINO_H
#define IS31SIM_ARDUINO_IS31SIM_ARDUINO_H

#include <is31sim_shim.h>

// -DIS31SIM_CORE_ESP32 or -DIS31SIM_CORE_RP2040 chooses another core than the Uno's.
#if defined(IS31SIM_CORE_ESP32) && defined(IS31SIM_CORE_RP2040)
#error "define only one of IS31SIM_CORE_ESP32 and IS31SIM_CORE_RP2040"
#elif defined(IS31SIM_CORE_ESP32)
#define IS31SIM_THIS_CORE IS31SIM_ARDUINO_ESP32
#define IS31SIM_USUAL_CPU_HZ 240000000L
#elif defined(IS31SIM_CORE_RP2040)
#define IS31SIM_THIS_CORE IS31SIM_ARDUINO_RP2040
#define IS31SIM_USUAL_CPU_HZ 133000000L
#else
#ifndef IS31SIM_CORE_UNO
#define IS31SIM_CORE_UNO 1
#endif
#define IS31SIM_USUAL_CPU_HZ 16000000L
#endif

#ifndef F_CPU
#define F_CPU IS31SIM_USUAL_CPU_HZ
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    IS31SIM_ARDUINO_UNO,
    IS31SIM_ARDUINO_ESP32,
    IS31SIM_ARDUINO_RP2040
} is31sim_arduino_core_id;

extern is31sim_arduino_core_id is31sim_arduino_core;

// Behind TWBR and TWSR.
extern volatile uint8_t is31sim_arduino_twbr, is31sim_arduino_twsr;

// An interrupt, as a sketch names it.
typedef struct {
    uint8_t number;
    int board_pin; // that the board has for this number, or -1 if it has no such interrupt
    int asked_pin; // that digitalPinToInterrupt was given, or -1 for a bare number
} is31sim_arduino_interrupt;

void is31sim_arduino_attach_interrupt(is31sim_arduino_interrupt interrupt, void (*handler)(void),
                                      int mode);
void is31sim_arduino_detach_interrupt(is31sim_arduino_interrupt interrupt);

// The same for the other cores, whose interrupts have their pins' numbers.
void is31sim_arduino_gpio_attach(uint8_t pin, void (*handler)(void), int mode);
void is31sim_arduino_gpio_detach(uint8_t pin);

// The RP2040's interrupts() undoes only the last noInterrupts().
void is31sim_arduino_nest_interrupts(bool allowed);

// Sets the bus to the clock that TWBR and TWSR make of `cpu_hz`.
void is31sim_arduino_set_clock(uint32_t cpu_hz);

// One message of Wire's. It first sets the clock, if the sketch has changed TWBR or TWSR.
typedef struct {
    uint32_t cpu_hz;
    uint8_t address;
    bool read, stop;
    uint8_t *data;
    size_t length;
} is31sim_arduino_message;

is31sim_status is31sim_arduino_send(const is31sim_arduino_message *message);

// The same for a core whose Wire keeps its own clock.
is31sim_status is31sim_arduino_send_at(const is31sim_arduino_message *message, uint32_t bus_hz);

// The UART, which takes its time. A `baud` of 0 switches it off.
void is31sim_arduino_serial_begin(uint32_t baud);
void is31sim_arduino_serial_write(uint8_t value);
int is31sim_arduino_serial_room(void);
void is31sim_arduino_serial_flush(void);

// avr-libc's generator, which gives 31 bits.
int32_t is31sim_arduino_random(uint32_t *state);

// What works here but not on the board, and what the board would drop in silence.
typedef enum {
    IS31SIM_ARDUINO_STD_STRING,
    IS31SIM_ARDUINO_LONG_LONG,
    IS31SIM_ARDUINO_NO_PEEK,
    IS31SIM_ARDUINO_EMPTY_REQUEST,
    IS31SIM_ARDUINO_WIRE_NOT_BEGUN,
    IS31SIM_ARDUINO_HELD_WRITE_LOST,
    IS31SIM_ARDUINO_REQUEST_OVERRUNS
} is31sim_arduino_departure;

void is31sim_arduino_warn(is31sim_arduino_departure departure);

// Says that `what` cannot be imitated, and exits.
__attribute__((noreturn)) void is31sim_arduino_lacks(const char *what);

// Says that the board would stop here, and lets the chips run on alone.
__attribute__((noreturn)) void is31sim_arduino_halt(const char *cause);

#ifdef __cplusplus
}
#endif

#endif
