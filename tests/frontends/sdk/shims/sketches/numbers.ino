// Exercises the Arduino core's arithmetic, constants and number printing. The output must be the
// same on the shim as on the real AVR core.
#include <EEPROM.h>

#include "chip.h"

const char FIRST[] PROGMEM = "first";
const char *const NAMES[] PROGMEM = {FIRST};
const uint8_t TABLE[] PROGMEM = {1, 2, 3, 4, 5};

struct Point : Printable {
    size_t printTo(Print &out) const override {
        return out.print("point");
    }
};

static void show_printing() {
    SHOW(65, 0);
    SHOW(7, 1);
    SHOW(-12);
    SHOW(-12, HEX);
    SHOW(35L, 36);
    SHOW(B00001111, BIN);
    SHOW(static_cast<uint8_t>(171), OCT);
    SHOW(5UL - 6);
    SHOW(true);
    SHOW('c');
    SHOW(2.5, 0);
    SHOW(1.005);
    SHOW(-0.001);
    SHOW(PI, 7);
    SHOW(123456789.0);
    SHOW(5e9);
    SHOW(NAN);
    SHOW(-INFINITY);
    SHOW(F("flash"));
    SHOW(Point());
    SHOW(Serial.write("ab", 2) + Serial.write(0x21) + Serial.println());
}

static void show_arithmetic() {
    SHOW(round(2.5));
    SHOW(round(-7.6) / 3);
    SHOW(min('a', 'b'));
    SHOW(max(1, 2.5));
    SHOW(constrain(300, 0, 255.5));
    SHOW(abs(-2.5) + abs(3UL) + sq(3));
    SHOW(map(512, 0, 1023, 255, 0));
    SHOW(map(100000, 0, 7, 0, 100000));
    volatile long zero = 0;
    SHOW(map(5, zero, zero, 10, 20));
    SHOW(degrees(HALF_PI) + radians(180) + TWO_PI + EULER);
    uint8_t bits = B101;
    bitSet(bits, 1);
    bitClear(bits, 0);
    bitToggle(bits, 7);
    bitWrite(bits, 4, 1);
    SHOW(bits + bitRead(bits, 4) + bit(9) + B11111111 + B0);
    SHOW(word(1, 2) + highByte(0x1234) + lowByte(0x1234));
    SHOW(F_CPU + clockCyclesPerMicrosecond());
    SHOW(isAlpha('a') + 2 * isWhitespace('\n') + 4 * isSpace('\n') + 8 * isHexadecimalDigit('F'));
}

static void show_random_numbers() {
    SHOW(random(1000));
    SHOW(rand());
    randomSeed(0);
    SHOW(random(-50, 50));
    SHOW(random(5, 5) + random(0));
    SHOW(random(-10));
    const uint32_t seeds[] = {1, 0x7FFFFFFF, 0x80000000, 0xDEADBEEF};
    for (const uint32_t seed : seeds) {
        randomSeed(seed);
        SHOW(random());
        SHOW(random());
    }
    srand(0);
    SHOW(rand() / (RAND_MAX / 100));
}

static void show_the_c_library() {
    char text[40];
    SHOW(itoa(-2, text, 16));
    SHOW(ltoa(-2, text, 10));
    SHOW(utoa(5, text, 2));
    SHOW(dtostrf(0.125, 7, 2, text));
    SHOW(dtostrf(-2.5, -5, 0, text));
    SHOW(strcpy_P(text, reinterpret_cast<const char *>(pgm_read_word(&NAMES[0]))));
    SHOW(pgm_read_dword(TABLE + 1) + pgm_read_byte_near(TABLE) + strlen_P(PSTR("abc")));
    int16_t kept = 0;
    EEPROM.put(10, static_cast<int16_t>(-300));
    SHOW(EEPROM.get(10, kept) + EEPROM.read(0) + EEPROM.length());
}

void setup() {
    Serial.begin(1000000);
    Wire.begin();
    light_up();
    show_printing();
    show_arithmetic();
    show_random_numbers();
    show_the_c_library();
    finish();
}

void loop() {
}
