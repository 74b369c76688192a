// Tests the shim's ESP32 core, with an IS31FL3733 whose SDB is on pin 16 and INTB on pin 27. The
// expected values come from libraries/Wire/src/Wire.cpp and cores/esp32/ in
// espressif/arduino-esp32.
#include "../checks.h"

#if !defined(ESP32) || !defined(ARDUINO_ARCH_ESP32) || defined(TWBR) || defined(BUFFER_LENGTH)
#error "the predefined macros are not those of the ESP32's core"
#endif

volatile int falls;

void setup() {
    Serial.begin(115200);
    CHECK(Wire.setClock(400000), false);
    CHECK(Wire.begin(), true);
    CHECK(Wire.getClock(), 100000);
    CHECK(Wire.setPins(1, 2), false);
    CHECK(Wire1.begin(), false);
    CHECK(Wire1.begin(32, 33, 2000000), true);
    CHECK(Wire1.getClock(), 1000000);
    Wire1.setClock(400000);

    CHECK(send(Wire, 0x51, 0), 2);
    CHECK(send(Wire, 0x51, 1), 2);
    CHECK(Wire.setBufferSize(31), 0);
    CHECK(Wire1.setBufferSize(193), 193);

    pinMode(16, OUTPUT);
    digitalWrite(16, HIGH);
    start_chip(Wire);
    CHECK(fill(Wire1, 0x10), 192);
    CHECK(fill(Wire, 0x80), 127);

    // endTransmission(false) succeeds even at an address with no chip, because the write is not
    // sent until the read.
    Wire.beginTransmission(0x51);
    Wire.write(0xFE);
    CHECK(Wire.endTransmission(false), 0);
    CHECK(Wire.requestFrom(0x51, 1), 0);
    CHECK(read_back_lock_register(Wire), 0xC5);

    pinMode(27, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(27), on_fall, FALLING);
    breathe_once(Wire);
    const TickType_t start = xTaskGetTickCount();
    vTaskDelay(pdMS_TO_TICKS(1500));
    CHECK(xTaskGetTickCount() - start, 1500);
    CHECK(falls, 1);
    check_numbers();
}

void loop() {
}

void IRAM_ATTR on_fall() {
    falls = falls + 1;
}
