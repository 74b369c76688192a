// The functions of Arduino.h for time, pins and arithmetic.
#include "frontends/sdk/shims/arduino/Arduino.h"
#include "frontends/sdk/shims/shim_parts.h"

// Approximate timings of an Uno: a digitalWrite, an analogRead, and the period of timer 0, whose
// overflow interrupt advances millis().
enum { PIN_WRITE_US = 4, CONVERSION_US = 112, TIMER_PERIOD_US = 1024 };
enum { LONGEST_SHORT_DELAY_US = 0x3FFF };

is31sim_arduino_core_id is31sim_arduino_core = IS31SIM_ARDUINO_UNO;

static const struct {
    uint8_t sda, first_analogue;
} BOARDS[] = {[IS31SIM_ARDUINO_UNO] = {SDA, A0},
              [IS31SIM_ARDUINO_ESP32] = {21, 36},
              [IS31SIM_ARDUINO_RP2040] = {4, 26}};

static bool is_uno(void) {
    return is31sim_arduino_core == IS31SIM_ARDUINO_UNO;
}

// ---- Time

// On an Uno, millis() does not advance while interrupts are off, as they are in a handler. But if
// more than one period of timer 0 has passed since the last call, we assume that this is a later
// run of the handler, and that interrupts were on in between. The result then does advance.
unsigned long millis(void) {
    static uint64_t last_ns, shown_ns;
    const uint64_t now_ns = is31sim_shim_read_time();
    if (!is_uno() || is31sim_shim_allows_interrupts() ||
        now_ns - last_ns > TIMER_PERIOD_US * IS31SIM_US) {
        shown_ns = now_ns;
    } else if (now_ns - shown_ns > IS31SIM_S) {
        is31sim_shim_hang("it waits for millis() to advance while interrupts are off, but on an "
                          "AVR millis() advances only with interrupts on");
    }
    last_ns = now_ns;
    return (uint32_t)(shown_ns / IS31SIM_MS);
}

unsigned long micros(void) {
    return (uint32_t)(is31sim_shim_read_time() / IS31SIM_US) & (is_uno() ? ~3U : ~0U);
}

void delay(unsigned long ms) {
    uint64_t ns = (uint32_t)ms * IS31SIM_MS;
    if (ns > 0 && !is31sim_arduino_has_board("delay()")) {
        return;
    }
    if (is_uno() && !is31sim_shim_allows_interrupts() && ns > 2 * IS31SIM_MS) {
        is31sim_shim_warn("delay() was called with interrupts off; on an AVR it then returns "
                          "within 2 ms, whatever time it is given");
        ns = 2 * IS31SIM_MS;
    }
    is31sim_shim_wait(ns);
}

// The Uno's core counts this delay in quarter microseconds in a 16-bit variable, so a long delay
// overflows.
void delayMicroseconds(unsigned us) {
    if (is_uno() && us > LONGEST_SHORT_DELAY_US) {
        is31sim_shim_warn("delayMicroseconds() was given a value over 16383, which overflows on an "
                          "AVR and makes the delay too short; use delay() instead");
    }
    is31sim_shim_wait((is_uno() ? us & LONGEST_SHORT_DELAY_US : us) * IS31SIM_US);
}

REPLACEABLE void yield(void) {
    is31sim_shim_wait(IS31SIM_US);
}

// ---- Pins

// Gives a pin its power-on state on first use: an input that reads low, except that SDA and SCL
// read high because of the bus's pull-ups.
static void begin_as_input(uint8_t pin) {
    if (!is31sim_shim_has_direction(pin)) {
        const int sda = BOARDS[is31sim_arduino_core].sda; // On every core, SCL is SDA + 1.
        is31sim_shim_set_direction(pin, false);
        is31sim_shim_write_pin(pin, pin == sda || pin == sda + 1);
    }
}

void pinMode(uint8_t pin, uint8_t mode) {
    begin_as_input(pin);
    if (!is_uno()) {
        is31sim_arduino_gpio_set_mode(pin, mode);
        return;
    }
    is31sim_shim_set_direction(pin, mode != INPUT && mode != INPUT_PULLUP);
    if (mode == INPUT || mode == INPUT_PULLUP) {
        is31sim_shim_write_pin(pin, mode == INPUT_PULLUP);
    }
}

void digitalWrite(uint8_t pin, uint8_t level) {
    begin_as_input(pin);
    if (!is_uno()) {
        is31sim_arduino_gpio_write(pin, level != LOW);
        return;
    }
    is31sim_shim_wait(PIN_WRITE_US * IS31SIM_US);
    is31sim_shim_write_pin(pin, level != LOW);
}

int digitalRead(uint8_t pin) {
    begin_as_input(pin);
    return is31sim_shim_read_pin(pin) ? HIGH : LOW;
}

REPLACEABLE void analogReference(uint8_t reference) {
    (void)reference;
}

int analogRead(uint8_t pin) {
    (void)pin;
    is31sim_shim_wait(CONVERSION_US * IS31SIM_US);
    return 0;
}

// The ESP32's analogue pins are not numbered consecutively, so the shim knows only its A0.
int is31sim_arduino_analogue_pin(unsigned number) {
    const bool is_known = is31sim_arduino_core != IS31SIM_ARDUINO_ESP32 || number == 0;
    return is_known ? (int)(BOARDS[is31sim_arduino_core].first_analogue + number) : -1;
}

static void make_output(uint8_t pin) {
    if (is_uno()) {
        pinMode(pin, OUTPUT);
    } else {
        is31sim_arduino_gpio_make_output(pin);
    }
}

// PWM output is not simulated. That matters only if the pin is wired to a chip, in which case the
// program ends with an error.
REPLACEABLE void analogWrite(uint8_t pin, int duty) {
    if ((!is_uno() || digitalPinHasPWM(pin)) && duty != 0 && duty != UINT8_MAX &&
        is31sim_shim_is_wired(pin)) {
        is31sim_arduino_lacks("analogWrite on a pin that is wired to a chip");
    }
    make_output(pin);
    digitalWrite(pin, duty > INT8_MAX);
}

REPLACEABLE void tone(uint8_t pin, unsigned hz, unsigned long ms) {
    (void)hz, (void)ms;
    if (is31sim_shim_is_wired(pin)) {
        is31sim_arduino_lacks("tone on a pin that is wired to a chip");
    }
    make_output(pin);
}

REPLACEABLE void noTone(uint8_t pin) {
    digitalWrite(pin, LOW);
}

// Measures the next whole pulse. A pulse that is already in progress is ignored.
REPLACEABLE unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us) {
    unsigned long width_us = 0;
    bool was_idle = false;
    for (uint32_t us = 0; us < (uint32_t)timeout_us; us++) { // Each digitalRead takes 1 us.
        const bool is_idle = digitalRead(pin) != (level != LOW);
        if (is_idle && width_us > 0) {
            return width_us;
        }
        width_us += was_idle && !is_idle;
        was_idle = was_idle || is_idle;
    }
    return 0;
}

static unsigned mask_of(uint8_t order, unsigned place) {
    return order == LSBFIRST ? 1U << place : 0x80U >> place;
}

REPLACEABLE void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value) {
    for (unsigned place = 0; place < 8; place++) {
        digitalWrite(data_pin, (value & mask_of(order, place)) != 0);
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

REPLACEABLE uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order) {
    unsigned value = 0;
    for (unsigned place = 0; place < 8; place++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) ? mask_of(order, place) : 0;
        digitalWrite(clock_pin, LOW);
    }
    return (uint8_t)value;
}

// ---- Arithmetic

// As on an AVR, the arithmetic wraps at 32 bits, and a division by zero gives -1, or 1 if the
// dividend is negative.
long map(long value, long from_low, long from_high, long to_low, long to_high) {
    const int64_t product =
        (int32_t)(((uint32_t)value - (uint32_t)from_low) * ((uint32_t)to_high - (uint32_t)to_low));
    const int64_t span = (int32_t)((uint32_t)from_high - (uint32_t)from_low);
    const int64_t quotient = span != 0 ? product / span : product < 0 ? 1 : -1;
    return (int32_t)((uint32_t)quotient + (uint32_t)to_low);
}
