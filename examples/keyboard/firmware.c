// Example firmware that lights the keyboard described in board.json. The keys glow blue. A key that
// is pressed turns red, and sends out a ripple. While Fn is held, Q is green, and Fn+Q switches the
// lighting off and on.
//
//     avr-gcc -mmcu=atmega32u4 -Os -o firmware.elf firmware.c
//     is31sim firmware.elf --board board.json
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdlib.h>
#include <util/delay_basic.h>

enum { ROWS = 4, COLUMNS = 12, SPACE_GAP = 6, SDB_BIT = 7 };
enum { FN_ROW = 3, FN_COLUMN = 7, Q_ROW = 0, Q_COLUMN = 1 };
enum { RED, GREEN, BLUE, COLOURS };
enum { ADDRESS = 0x50, PAGE_ON_OFF = 0, PAGE_PWM = 1, PAGE_FUNCTION = 3, LEDS_PER_SWITCH = 16 };

// A ripple moves by the width of one key every STEPS_PER_KEY frames of the animation.
enum { RIPPLES = 4, STEPS_PER_KEY = 3, RIPPLE_FRAMES = 24, REST_BLUE = 70 };

typedef struct {
    uint8_t row, column, frames_left;
} ripple_t;

static uint16_t keys[ROWS];
static ripple_t ripples[RIPPLES];
static uint8_t next_ripple;
static bool lit = true;

EMPTY_INTERRUPT(TIMER1_COMPA_vect)

static void twi_step(uint8_t flags) {
    TWCR = _BV(TWINT) | _BV(TWEN) | flags;
    loop_until_bit_is_set(TWCR, TWINT);
}

static void twi_put(uint8_t value) {
    TWDR = value;
    twi_step(0);
}

static void write_registers(uint8_t first, const uint8_t *values, uint8_t count) {
    twi_step(_BV(TWSTA));
    twi_put(ADDRESS << 1);
    twi_put(first);
    while (count-- > 0) {
        twi_put(*values++);
    }
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}

static void select_page(uint8_t page) {
    write_registers(0xFE, (const uint8_t[]){0xC5}, 1);
    write_registers(0xFD, &page, 1);
}

static void start_leds(void) {
    TWBR = 12; // an I2C clock of 400 kHz
    PORTB |= _BV(SDB_BIT);
    DDRB |= _BV(SDB_BIT);
    select_page(PAGE_ON_OFF);
    for (uint8_t sw = 0; sw < ROWS * COLOURS; sw++) {
        const uint8_t gap = sw / COLOURS == ROWS - 1 ? _BV(SPACE_GAP) : 0;
        write_registers(2 * sw, (const uint8_t[]){(uint8_t)~gap, 0x0F}, 2);
    }
    select_page(PAGE_FUNCTION);
    write_registers(0x0F, (const uint8_t[]){7, 7}, 2); // enable the de-ghosting resistors
    write_registers(0x00, (const uint8_t[]){1, 0xC0}, 2);
    select_page(PAGE_PWM);
}

static uint16_t read_row(uint8_t row) {
    DDRB |= _BV(row);
    _delay_loop_1(5); // wait 15 cycles for the column wires to settle
    const uint16_t high = PIND >> 2 | (PINF & 0x03) << 6 | (PINF & 0xF0) << 4;
    DDRB &= ~_BV(row);
    return ~high & (_BV(COLUMNS) - 1);
}

static bool is_down(uint8_t row, uint8_t column) {
    return keys[row] >> column & 1;
}

static void on_press(uint8_t row, uint8_t column) {
    if (is_down(FN_ROW, FN_COLUMN)) {
        lit ^= row == Q_ROW && column == Q_COLUMN;
    } else {
        ripples[next_ripple++ % RIPPLES] = (ripple_t){row, column, RIPPLE_FRAMES};
    }
}

// Reads the keys. No debouncing is needed, because the 25 ms between scans is longer than a switch
// bounces.
static void scan(void) {
    for (uint8_t row = 0; row < ROWS; row++) {
        const uint16_t before = keys[row];
        keys[row] = read_row(row);
        for (uint8_t column = 0; column < COLUMNS; column++) {
            if ((keys[row] & ~before) >> column & 1) {
                on_press(row, column);
            }
        }
    }
}

static uint8_t ripple_at(uint8_t row, uint8_t column) {
    int most = 0;
    for (const ripple_t *ripple = ripples; ripple < ripples + RIPPLES; ripple++) {
        const int distance =
            STEPS_PER_KEY * (abs(row - ripple->row) + abs(column - ripple->column));
        const int nearness = STEPS_PER_KEY - abs(RIPPLE_FRAMES - ripple->frames_left - distance);
        const int level = 3 * nearness * ripple->frames_left;
        most = level > most ? level : most;
    }
    return (uint8_t)most;
}

static void draw_row(uint8_t row) {
    uint8_t duties[COLOURS][COLUMNS] = {{0}};
    for (uint8_t column = 0; lit && column < COLUMNS; column++) {
        if (is_down(row, column)) {
            duties[RED][column] = 255;
        } else if (is_down(FN_ROW, FN_COLUMN) && row == Q_ROW && column == Q_COLUMN) {
            duties[GREEN][column] = 255;
        } else {
            duties[GREEN][column] = ripple_at(row, column);
            duties[BLUE][column] = REST_BLUE + duties[GREEN][column] / 2;
        }
    }
    for (uint8_t colour = 0; colour < COLOURS; colour++) {
        write_registers(LEDS_PER_SWITCH * (COLOURS * row + colour), duties[colour], COLUMNS);
    }
}

int main(void) {
    PORTD = 0xFC; // enable the pull-ups on the column pins
    PORTF = 0xF3;
    start_leds();
    OCR1A = 6249; // an interrupt every 25 ms, with a timer clock of 16 MHz / 64
    TCCR1B = _BV(WGM12) | _BV(CS11) | _BV(CS10);
    TIMSK1 = _BV(OCIE1A);
    sei();
    for (;;) {
        scan();
        for (uint8_t row = 0; row < ROWS; row++) {
            draw_row(row);
        }
        for (ripple_t *ripple = ripples; ripple < ripples + RIPPLES; ripple++) {
            ripple->frames_left -= ripple->frames_left > 0;
        }
        sleep_mode();
    }
}
