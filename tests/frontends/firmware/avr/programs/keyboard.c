// Test firmware for a keyboard with two rows and three columns, on the ATmega32U4 or the
// AT90USB1286. An IS31FL3733 brightens the LED SW(row + 1)-CS(column + 1) while that key is down.
// SW12-CS1 and SW12-CS2 show the host's Num Lock and Caps Lock. The key at 1,2 is Caps Lock. Build
// with -DROW2COL for a matrix whose diodes point from row to column.
//
// A timer interrupt starts each scan of the keys. The TWI is driven by interrupts, and USB is
// polled.
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stddef.h>

// The rows are on PB0 and PB1, the columns are on PF4 to PF6, and SDB is on PD7.
enum { ROWS = 2, COLUMNS = 3, FIRST_COLUMN_BIT = 4, SDB_BIT = 7 };
enum { LOCK_LEDS = 0xB0, CAPS_LOCK_KEY = 0x39, KEYBOARD_ENDPOINT = 2, PACKET_SIZE = 8 };
enum { GET_DESCRIPTOR = 6, SET_CONFIGURATION_OR_REPORT = 9, TO_INTERFACE_CLASS = 0x21 };

// The USB configuration lists a mouse before the keyboard, to check that the host skips the mouse.
static const uint8_t CONFIGURATION[] = {9, 2, 41,   0, 2, 1, 0,  0x80, 50, // two interfaces
                                        9, 4, 0,    0, 1, 3, 1,  2,    0,  // a boot mouse
                                        7, 5, 0x81, 3, 8, 0, 10,           //
                                        9, 4, 1,    0, 1, 3, 1,  1,    0,  // a boot keyboard
                                        7, 5, 0x82, 3, 8, 0, 10};

static volatile uint8_t message[3], sent, ticks;
static uint8_t host_leds;
static bool configured;

ISR(TIMER0_COMPA_vect) {
    ticks++;
}

ISR(TWI_vect) {
    if (sent < sizeof message) {
        TWDR = message[sent];
    }
    TWCR = _BV(TWINT) | _BV(TWEN) | (sent++ < sizeof message ? _BV(TWIE) : _BV(TWSTO));
}

static void put(uint8_t reg, uint8_t value) {
    message[0] = 0x50 << 1;
    message[1] = reg;
    message[2] = value;
    sent = 0;
    TWCR = _BV(TWINT) | _BV(TWSTA) | _BV(TWEN) | _BV(TWIE);
    while (TWCR & (_BV(TWIE) | _BV(TWSTO))) {
    }
}

static void select_page(uint8_t page) {
    put(0xFE, 0xC5);
    put(0xFD, page);
}

static bool is_down(uint8_t row, uint8_t column) {
    const uint8_t row_mask = (uint8_t)_BV(row);
    const uint8_t column_mask = (uint8_t)_BV(FIRST_COLUMN_BIT + column);
#ifdef ROW2COL
    DDRF = column_mask;
    PORTF = 0;
    PORTB = row_mask;
    return !(PINB & row_mask);
#else
    DDRB = row_mask;
    PORTB = 0;
    PORTF = column_mask;
    return !(PINF & column_mask);
#endif
}

static void set_up_endpoint(uint8_t number, uint8_t type) {
    UENUM = number;
    UECONX = _BV(EPEN);
    UECFG0X = type;
    UECFG1X = _BV(ALLOC);
}

static void send_control_packet(const uint8_t *bytes, uint8_t count) {
    loop_until_bit_is_set(UEINTX, TXINI);
    while (count-- > 0) {
        UEDATX = *bytes++;
    }
    UEINTX = (uint8_t)~_BV(TXINI);
}

static void answer_request(void) {
    uint8_t setup[8];
    for (size_t i = 0; i < sizeof setup; i++) {
        setup[i] = UEDATX;
    }
    UEINTX = (uint8_t)~_BV(RXSTPI);
    if (setup[1] == GET_DESCRIPTOR) {
        for (size_t at = 0; at <= sizeof CONFIGURATION; at += PACKET_SIZE) {
            const size_t left = sizeof CONFIGURATION - at;
            send_control_packet(CONFIGURATION + at,
                                left < PACKET_SIZE ? (uint8_t)left : PACKET_SIZE);
        }
        return;
    }
    if (setup[1] == SET_CONFIGURATION_OR_REPORT && setup[0] == TO_INTERFACE_CLASS) {
        loop_until_bit_is_set(UEINTX, RXOUTI);
        host_leds = setup[4] == 1 ? UEDATX : 0;
        UEINTX = (uint8_t)~_BV(RXOUTI);
    }
    send_control_packet(NULL, 0);
    if (setup[1] == SET_CONFIGURATION_OR_REPORT && setup[0] == 0) {
        set_up_endpoint(KEYBOARD_ENDPOINT, _BV(EPTYPE1) | _BV(EPTYPE0) | _BV(EPDIR));
        configured = true;
    }
}

static void serve_usb(bool caps_lock_is_down) {
    if (UDINT & _BV(EORSTI)) {
        UDINT = 0;
        set_up_endpoint(0, 0);
    }
    UENUM = 0;
    if (UEINTX & _BV(RXSTPI)) {
        answer_request();
    }
    UENUM = KEYBOARD_ENDPOINT;
    if (configured && (UEINTX & _BV(RWAL))) {
        for (uint8_t i = 0; i < PACKET_SIZE; i++) {
            UEDATX = i == 2 && caps_lock_is_down ? CAPS_LOCK_KEY : 0;
        }
        UEINTX = (uint8_t) ~(_BV(TXINI) | _BV(FIFOCON));
    }
}

static void start(void) {
    USBCON = _BV(USBE) | _BV(OTGPADE);
    PLLCSR = _BV(PLLE);
    loop_until_bit_is_set(PLLCSR, PLOCK);
    UDCON = 0;
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = 249;
    TIMSK0 = _BV(OCIE0A);
    TWBR = 12;
    DDRD = PORTD = _BV(SDB_BIT);
    sei();
    select_page(0);
    put(0x00, 0x07);
    put(0x02, 0x07);
    put(0x16, 0x03);
    select_page(3);
    put(0x00, 0x01);
    put(0x01, 0xFF);
    select_page(1);
}

int main(void) {
    start();
    for (;;) {
        for (const uint8_t before = ticks; ticks == before;) {
            sleep_mode();
        }
        for (uint8_t row = 0; row < ROWS; row++) {
            for (uint8_t column = 0; column < COLUMNS; column++) {
                put((uint8_t)(16 * row + column), is_down(row, column) ? 200 : 1);
            }
        }
        put(LOCK_LEDS, host_leds & 1 ? 200 : 1);
        put(LOCK_LEDS + 1, host_leds & 2 ? 200 : 1);
        serve_usb(is_down(1, 2));
    }
}
