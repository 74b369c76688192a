// Exercises pins, interrupts and timing, with INTB on pin 2. The output must be the same on the
// shim as on the real AVR core.
#include <util/atomic.h>
#include <util/delay.h>

#include "chip.h"

static_assert(SDA == 18 && digitalPinToInterrupt(3) == 1 && bit(3) + sq(3) == B10001,
              "SDA, digitalPinToInterrupt, bit and sq must be usable in constant expressions");

static volatile uint8_t calls, allowed_inside;

static void count() {
    calls++;
    allowed_inside = SREG & _BV(SREG_I);
}

static void count_to_three() {
    if (++calls == 3) {
        detachInterrupt(0);
    }
}

static void read_with_interrupts_on() {
    interrupts();
    calls = static_cast<uint8_t>(read_status());
}

static void show_levels() {
    SHOW(digitalRead(7) + 2 * digitalRead(SDA) + 4 * digitalRead(2));
    pinMode(7, OUTPUT);
    digitalWrite(7, !digitalRead(7));
    SHOW(digitalRead(7));
    digitalWrite(7, LOW);
    SHOW(digitalRead(7));
    digitalWrite(8, HIGH); // Writing HIGH to an input turns its pull-up on.
    SHOW(digitalRead(8));
    analogWrite(12, 127);
    analogWrite(13, 128);
    SHOW(digitalRead(12) + 2 * digitalRead(13) + analogRead(A0));
    SHOW(shiftIn(8, 7, MSBFIRST));
    SHOW(pulseIn(8, LOW, 1000));
    SHOW(digitalPinToInterrupt(2) + 10 * digitalPinToInterrupt(3) + 100 * digitalPinToInterrupt(4));
    SHOW(SDA + SCL + A3 + LED_BUILTIN + MOSI);
}

// Triggers interrupts by toggling pin 3, because edges on an output pin trigger them too.
static void show_edges() {
    pinMode(3, OUTPUT);
    const int modes[] = {RISING, FALLING, CHANGE};
    for (const int mode : modes) {
        attachInterrupt(1, count, mode);
        digitalWrite(3, HIGH);
        SHOW(calls);
        digitalWrite(3, LOW);
        SHOW(calls + allowed_inside);
    }
    const uint8_t saved = SREG;
    cli();
    digitalWrite(3, HIGH);
    digitalWrite(3, LOW);
    const uint8_t masked = calls;
    SREG = saved;
    _delay_us(20);
    SHOW(10 * masked + calls);
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        digitalWrite(3, HIGH);
        calls = 0;
    }
    SHOW(calls);
    detachInterrupt(1);
    digitalWrite(3, LOW);
    SHOW(calls);
    attachInterrupt(1, count, CHANGE);
    SHOW(calls);
}

static void show_intb() {
    calls = 0;
    attachInterrupt(0, count_to_three, LOW);
    start_breath();
    delay(450);
    SHOW(calls + 10 * digitalRead(2));
    SHOW(read_status());
    attachInterrupt(0, read_with_interrupts_on, FALLING);
    put(0x00, 0x01);
    start_breath();
    delay(450);
    SHOW(calls + 10 * digitalRead(2));
}

// Checks that Serial slows the sketch down. At 9600 baud a byte takes 1.04 ms, and only 65 bytes
// fit in the buffer and the UART, so writing 165 takes about 104 ms. We accept 100 to 150 ms,
// because simavr's UART is about a fifth slower.
static void show_serial_pace() {
    Serial.flush();
    Serial.begin(9600);
    const unsigned long before = millis();
    for (int i = 0; i < 165; i++) {
        Serial.write('.');
    }
    SHOW((millis() - before) / 50);
}

void setup() {
    Serial.begin(1000000);
    Wire.begin();
    light_up();
    show_levels();
    show_edges();
    show_intb();
    show_serial_pace();
    finish();
}

void loop() {
}
