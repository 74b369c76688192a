// A sketch whose globals have the same names as things in the Uno's core. It needs
// IS31SIM_OWN_NAMES in order to compile.
#define IS31SIM_OWN_NAMES
#include "chip.h"

const int SDA = 4;
const byte SCL = 5;
const float TWO_PI = 6;
enum { DEFAULT, B0, B1 };
static String word = "word";
static uint8_t TWBR;

static void bitSet(uint8_t &value, int number) {
    value |= 1 << number;
}

void setup() {
    Serial.begin(9600);
    Wire.begin();
    light_up();
    bitSet(TWBR, 3);
    Serial.println(word + SDA + SCL + static_cast<int>(TWO_PI) + static_cast<int>(B1) + TWBR);
}

void loop() {
}
