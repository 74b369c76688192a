// An example sketch that uses the IS31FL3733's auto breath mode. The chip fades one row in and out,
// and raises an interrupt when it has finished. The sketch then starts the next row. The same file
// runs on a real board, under `is31sim sketch` and under `is31sim avr`.
#include <Wire.h>

const uint8_t ADDRESS = 0x50;
const uint8_t SDB_PIN = 4; // PD4 on the AVR.
#ifdef __AVR_ATmega32U4__
const uint8_t INTB_PIN = 7; // PE6 on a Leonardo.
#else
const uint8_t INTB_PIN = 2; // PD2 on an Uno.
#endif

static volatile bool interrupted = false;
static uint8_t row = 0;

static void on_intb() {
    interrupted = true;
}

// Writes `value` to `count` consecutive registers. `count` must be below 32, because Wire's buffer
// holds 32 bytes including the register address.
static void fill(uint8_t reg, uint8_t value, uint8_t count = 1) {
    Wire.beginTransmission(ADDRESS);
    Wire.write(reg);
    while (count-- > 0) {
        Wire.write(value);
    }
    Wire.endTransmission();
}

static void select_page(uint8_t page) {
    fill(0xFE, 0xC5);
    fill(0xFD, page);
}

static int read_interrupt_status() {
    Wire.beginTransmission(ADDRESS);
    Wire.write(0xF1);
    Wire.endTransmission(false);
    Wire.requestFrom(ADDRESS, static_cast<uint8_t>(1));
    return Wire.read();
}

static void set_row_mode(uint8_t mode) {
    select_page(2);
    fill(static_cast<uint8_t>(16 * row), mode, 16);
}

static void start_breath() {
    set_row_mode(1); // Put the row's LEDs in auto breath mode 1 (ABM-1).
    select_page(3);
    fill(0x00, 0x03); // Leave software shutdown, and enable breathing (B_EN).
    fill(0x0E, 0x00);
}

void setup() {
    Serial.begin(115200);
    while (!Serial) {
    }
    pinMode(SDB_PIN, OUTPUT);
    digitalWrite(SDB_PIN, HIGH);
    pinMode(INTB_PIN, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(INTB_PIN), on_intb, FALLING);
    Wire.begin();
    select_page(0);
    fill(0x00, 0xFF, 24);
    select_page(3);
    fill(0x01, 0xFF);
    fill(0x05, 1);    // Breathe once: 0.21 s to fade in, and 0.21 s to fade out.
    fill(0xF0, 0x04); // Raise an interrupt when the breath ends.
    start_breath();
}

void loop() {
    if (!interrupted) {
        return;
    }
    interrupted = false;
    Serial.print("row ");
    Serial.print(row + 1);
    Serial.print(" done, status ");
    Serial.println(read_interrupt_status());
    set_row_mode(0);
    row = static_cast<uint8_t>((row + 1) % 12);
    start_breath();
}
