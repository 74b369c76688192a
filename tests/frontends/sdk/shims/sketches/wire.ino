// Exercises Wire's edge cases, and the calls that work in a global constructor. The output must be
// the same on the shim as on the real AVR core.
#include "chip.h"

struct Early {
    Early() {
        pinMode(4, OUTPUT); // Pin 4 drives SDB.
        digitalWrite(4, HIGH);
        Wire.begin();
        Wire.setClock(400000);
        began = millis();
    }
    unsigned long began;
} early;

static void show_clocks() {
    const uint32_t clocks[] = {10000, 333333, 1000000, 3400000};
    for (const uint32_t hz : clocks) {
        Wire.setClock(hz);
        SHOW(TWBR);
    }
    TWBR = 198;
    TWSR = 1; // The bus then runs at 10 kHz, so an address probe takes 1.1 ms.
    const unsigned long before = micros();
    Wire.beginTransmission(0x50);
    Wire.endTransmission();
    SHOW((micros() - before + 100) / 400);
    Wire.begin();
    SHOW(TWBR);
}

static void show_writes() {
    select_page(1);
    SHOW(Wire.write(0x55)); // This byte is written outside a transmission.
    SHOW(Wire.endTransmission());
    Wire.beginTransmission(0x50);
    Wire.write(0x20);
    Wire.print(12);
    Wire.write("ab", 2);
    uint8_t many[40] = {};
    SHOW(Wire.write(many, sizeof many));
    SHOW(Wire.write(1) + 10 * Wire.getWriteError());
    SHOW(Wire.endTransmission());
    Wire.beginTransmission(0x51);
    Wire.write(1);
    SHOW(Wire.endTransmission(false));
    Wire.beginTransmission(0xD0); // The top bit is dropped, so this addresses 0x50.
    Wire.write(0x1FE);
    SHOW(Wire.endTransmission(false));
}

static void show_reads() {
    SHOW(Wire.requestFrom(0x50, 258));
    SHOW(Wire.available() + 10 * Wire.peek());
    SHOW(Wire.requestFrom(0x50, 40));
    uint8_t bytes[40];
    Wire.setTimeout(5);
    SHOW(Wire.readBytes(bytes, sizeof bytes));
    SHOW(Wire.read());
    SHOW(Wire.requestFrom(0x51, 1));
    Wire.setWireTimeout(1000, true);
    SHOW(read_status() + Wire.getWireTimeoutFlag());
}

void setup() {
    Serial.begin(1000000);
    SHOW(early.began + TWBR);
    light_up();
    show_clocks();
    show_writes();
    show_reads();
    finish();
}

void loop() {
}
