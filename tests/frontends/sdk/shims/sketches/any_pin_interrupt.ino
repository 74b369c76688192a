// Attaches a handler for INTB in one of the ways that sketches for other boards than the Uno do.
// The environment variable WAY selects which.
#include <string>

#include "chip.h"

static volatile bool has_fired;

static void on_intb() {
    has_fired = true;
}

static void on_button() {
    Serial.println("button");
}

void setup() {
    Serial.begin(9600);
    Wire.begin();
    light_up();
    const std::string way = getenv("WAY");
    if (way == "pin-7" || way == "detached") {
        attachInterrupt(digitalPinToInterrupt(7), on_intb, FALLING);
        attachInterrupt(digitalPinToInterrupt(8), on_button, FALLING);
    } else if (way == "variable") {
        const int interrupt = digitalPinToInterrupt(7);
        attachInterrupt(interrupt, on_intb, FALLING);
    } else {
        attachInterrupt(std::stoi(way), on_intb, FALLING);
    }
    if (way == "detached") {
        detachInterrupt(digitalPinToInterrupt(7));
    }
    start_breath();
}

void loop() {
    if (has_fired) {
        has_fired = false;
        Serial.print("irq ");
        Serial.println(read_status());
    }
    delay(10);
}
