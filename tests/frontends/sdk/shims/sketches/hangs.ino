// A sketch that hangs on purpose. It uses Wire inside an interrupt handler, where Wire waits for an
// interrupt that cannot be taken.
#include "chip.h"

void setup() {
    Serial.begin(1000000);
    Wire.begin();
    light_up();
    attachInterrupt(
        0, [] { read_status(); }, FALLING);
    start_breath();
    finish();
    delay(450);
    Serial.println("never printed");
}

void loop() {
}
