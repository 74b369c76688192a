// A sketch that reuses names from the Uno's core for its own functions and constants, in ways that
// must work without IS31SIM_OWN_NAMES.
#include "chip.h"

// Declaring these is allowed, as long as they are not used.
__attribute__((unused)) const int SDA = 4, SCL = 5;

enum class Mode { DEFAULT, EXTERNAL };

int bit(int number) {
    return 100 + number;
}

float sq(float value) {
    return value * value;
}

void analogWrite(uint8_t /*pin*/, int duty) {
    Serial.println(-duty);
}

char *itoa(int /*value*/, char *text, int /*base*/) {
    text[0] = '?';
    return text;
}

void cli() {
    Serial.println("cli");
}

void ISR() {
    Serial.println("ISR");
}

// A Stream that does not define peek(), and that prints from its destructor as the program exits.
static struct Farewell : Stream {
    ~Farewell() override {
        println("bye");
    }
    int available() override {
        return 0;
    }
    int read() override {
        return -1;
    }
    size_t write(uint8_t value) override {
        return Serial.write(value);
    }
} farewell;

static const uint16_t TABLE[] PROGMEM = {7, 8};

void setup() {
    Serial.begin(9600);
    TwoWire::shared().begin();
    light_up();
    // This type needs a conversion for our bit() and sq(), which must still be chosen over the
    // shim's.
    const uint8_t three = 3;
    char text[2] = {};
    Serial.println(bit(three));
    Serial.println(sq(three) / 2);
    analogWrite(3, 4);
    Serial.println(itoa(1, text, 10));
    cli();
    ISR();
    Serial.println(static_cast<int>(Mode::EXTERNAL));
    Serial.println(pgm_read_word(reinterpret_cast<uintptr_t>(TABLE) + 2));
    Serial.println(-(1LL << 40));
}

void loop() {
}
