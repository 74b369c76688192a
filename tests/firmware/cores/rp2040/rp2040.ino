// The RP2040's core, with a 3733 whose SDB is on A0 and INTB on pin 15. Each check is what
// libraries/Wire/src/Wire.cpp or cores/rp2040/ of earlephilhower/arduino-pico does.
#include <FreeRTOS.h>
#include <task.h>

#include "../checks.h"

#if !defined(ARDUINO_ARCH_RP2040) || defined(ESP32) || defined(TWBR) || defined(BUFFER_LENGTH)
#error "these are not the RP2040's macros"
#endif

volatile int falls;

void setup() {
    Serial.begin();
    CHECK(Wire1.setSDA(6) && Wire1.setSCL(7), true);
    Wire1.setClock(400000);
    Wire1.begin();
    Wire.begin();
    CHECK(Wire.setSDA(4), true);

    CHECK(send(Wire, 0x51, 0), 2);
    CHECK(send(Wire, 0x51, 1), 4);
    CHECK(Wire.endTransmission(), 4);
    CHECK(Wire.requestFrom(0x50, 257), 0);

    pinMode(26, OUTPUT);
    digitalWrite(26, HIGH);
    start_chip(Wire);

    // The address and 193 bytes take 9 clocks each: 17.46 ms at 100 kHz, and 4.365 ms at 400 kHz.
    uint32_t start = millis();
    CHECK(fill(Wire, 0x10), 192);
    CHECK((millis() - start + 1) / 3, 6);
    start = micros();
    CHECK(fill(Wire1, 0x80), 192);
    CHECK((micros() - start) / 100, 43);

    Wire.beginTransmission(0x51);
    const uint8_t zeros[300] = {};
    CHECK(Wire.write(zeros, sizeof zeros), 256);
    Wire.endTransmission();
    CHECK(read_back_key(Wire), 0xC5);

    pinMode(15, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(15), on_fall, FALLING);
    breathe_once(Wire);
    noInterrupts();
    noInterrupts();
    interrupts();
    vTaskDelay(1500 / portTICK_PERIOD_MS);
    CHECK(falls, 0);
    interrupts();
    CHECK(falls, 1);
    check_numbers();
}

void loop() {
}

void __not_in_flash_func(on_fall)() {
    falls = falls + 1;
}
