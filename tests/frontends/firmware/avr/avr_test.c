// Tests `is31sim avr` on small programs, which are built with Debian's avr-gcc and Arduino core.
#include <stdio.h>

#include "tests/support/replay.h"

#define AVR "timeout 100 is31sim avr f.elf --chip is31fl3733@0x50 "

// These findings about the chip are disabled, so that --strict can fail only because the firmware
// hangs or restarts.
#define QUIET_CHIP "--disable never-lit,chip-unused"

// Helper functions for test firmware on the ATmega328P. `show` prints a byte in hexadecimal. `go`
// starts a step of the TWI, and `pause` waits for longer than any step takes. `probe` makes one
// complete transfer to the chip.
#define HELPERS                                                                                    \
    "static void put(int c) { UCSR0B = _BV(TXEN0); while (!(UCSR0A & _BV(UDRE0))) {} UDR0 = c; "   \
    "}\n"                                                                                          \
    "static void show(int v) { for (int s = 4; s >= 0; s -= 4) put(\"0123456789ABCDEF\"[v >> s & " \
    "15]);"                                                                                        \
    "put(' '); }\n"                                                                                \
    "static void pause(void) { __builtin_avr_delay_cycles(5000); }\n"                              \
    "static void go(int bits) { TWCR = _BV(TWINT) | _BV(TWEN) | bits; }\n"                         \
    "static void probe(void) { TWBR = 72; go(_BV(TWSTA)); pause(); TWDR = 0xA0; go(0); pause();"   \
    "go(_BV(TWSTO)); pause(); }\n"

static void compile_for(const char *mcu, const char *body) {
    write_file("f.c", body);
    shell("avr-gcc -mmcu=%s -Os -include avr/interrupt.h -include avr/wdt.h -o f.elf f.c", mcu);
}

static void compile(const char *body) {
    compile_for("atmega328p", body);
}

static void prints(const char *body, const char *text) {
    compile(body);
    const outcome_t outcome = shell(AVR "--at 100ms");
    ck_assert_str_eq(outcome.out, text);
}

START_TEST(sketch_handles_the_interrupt_on_the_32u4_and_prints_over_usb) {
    shell("cd " SOURCE_DIR
          "/examples/arduino; ./build_avr.sh atmega32u4 $OLDPWD/f.elf breathe/breathe.ino");
    const outcome_t outcome = shell(AVR "--sdb PD4 --at 1s --strict --record t.trace");
    ck_assert_str_eq(outcome.out, "row 1 done, status 4\nrow 2 done, status 4\n");
    ck_assert_double_gt(duty_from_why("t.trace SW3-CS1"), 0);
    assert_contains(shell("cat t.trace").out, "pin sdb 0\n");
}
END_TEST

START_TEST(polled_twi_has_the_datasheets_codes_and_bit_rate) {
    compile("static void put(int c) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = c; }\n"
            "static void go(int bits) {\n"
            "TWCR = _BV(TWINT) | _BV(TWEN) | bits; loop_until_bit_is_set(TWCR, TWINT);\n"
            "static char log[20], *end = log; *end++ = TWSR & 0xF8;\n"
            "for (char *at = log; end - log == 10 && at < end; at++) {\n"
            "put(\"0123456789ABCDEF\"[*at >> 4]); put('0' + (*at & 15)); put(' '); }\n"
            "}\n"
            "static void send(int byte) { TWDR = byte; go(0); }\n"
            "int main(void) {\n"
            "UCSR0B = _BV(TXEN0); TWBR = 198; TWSR = 1; // 16 MHz / (16 + 2 * 198 * 4) = 10 kHz\n"
            "go(_BV(TWSTA)); send(0xA2); go(_BV(TWSTO) | _BV(TWSTA)); send(0xA0); send(0xFE);\n"
            "go(_BV(TWSTA)); send(0xA1); go(_BV(TWEA)); go(_BV(TWEA)); go(0);\n"
            "TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);\n"
            "}\n");
    const outcome_t outcome = shell(AVR "--report r.json");
    ck_assert_str_eq(outcome.out, "08 20 08 18 28 10 40 50 50 58 ");
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    // Seven bytes, three STARTs and two STOPs take 6.8 ms. The printing and the other code add less
    // than 0.6 ms.
    ck_assert_double_eq_tol(number_at(report, "time_ns"), 7.1e6, 0.3e6);
    cJSON_Delete(report);
}
END_TEST

START_TEST(twi_has_no_status_while_it_works_and_needs_its_clock) {
    prints(HELPERS "int main(void) { show(TWAR); probe(); show(TWSR);\n"
                   "TWCR = _BV(TWSTA) | _BV(TWEN); pause(); show(TWSR); // TWINT is already clear\n"
                   "TWDR = 0xA0; go(0); uint8_t busy = TWSR; TWDR = 0; show(busy); pause();\n"
                   "show(TWSR); show(TWCR); go(_BV(TWSTO)); pause();\n"
                   "go(_BV(TWSTO)); show(TWCR & _BV(TWSTO)); // with no transfer to end\n"
                   "PRR = _BV(PRTWI); go(_BV(TWSTA)); pause(); show(TWSR);\n"
                   "PRR = 0; pause(); show(TWSR); }",
           "FE F8 08 F8 18 8C 00 F8 F8 ");
}
END_TEST

START_TEST(twi_interrupts_for_as_long_as_its_flag_is_set) {
    prints(HELPERS "static volatile uint8_t entries;\n"
                   "ISR(TWI_vect) { if (++entries == 5) TWCR = _BV(TWEN); }\n"
                   "int main(void) { probe();\n"
                   "for (int i = 0; i < 100; i++) { go(_BV(TWSTA) | _BV(TWIE)); pause(); }\n"
                   "sei(); pause(); show(entries); }",
           "05 ");
}
END_TEST

// The pauses between the bytes make the average speed far lower than the clock's, so the rule can
// find the fault only by looking at the clock itself.
START_TEST(timing_rule_checks_the_clock_that_twbr_sets) {
    compile(HELPERS
            "int main(void) { TWBR = 12; go(_BV(TWSTA)); pause(); TWDR = 0xE8; go(0); pause();"
            "TWDR = 0xFD; go(0); pause(); TWDR = 0; go(0); pause(); go(_BV(TWSTO)); pause(); }");
    assert_lacks(shell("is31sim avr f.elf --chip is31fl3731@0x74").err, "i2c-timing");
    const char *words = shell("is31sim avr f.elf --chip is31fl3731@0x74 --freq 20M").err;
    assert_contains(words, "i2c-timing");
    assert_contains(words, "2000 ns"); // the clock's period is (16 + 2 * 12) / 20 MHz
}
END_TEST

// An output pin triggers its interrupts too, so the firmware can test them without any external
// signal.
START_TEST(pins_and_their_interrupts_follow_the_datasheet) {
    prints(HELPERS "static volatile uint8_t edges, levels, changes;\n"
                   "ISR(INT1_vect) { if (EICRA) edges++; else if (++levels == 3) PORTD = 8; }\n"
                   "ISR(PCINT0_vect) { changes++; }\n"
                   "int main(void) { probe(); sei(); DDRD = PORTD = 8; EICRA = _BV(ISC11);\n"
                   "PORTD = 0; show(EIFR); EIFR = _BV(INTF1); show(EIFR);\n"
                   "PORTD = 8; PORTD = 0; EIMSK = _BV(INT1); pause(); show(edges);\n"
                   "EICRA = 0; pause(); show(levels);\n"
                   "DDRB = 3; PCMSK0 = 1; PORTB = 3; PCICR = 1; pause(); show(changes);\n"
                   "PINB |= 2; show(PORTB); show(changes); show(PINC); }",
           "02 00 01 03 01 01 01 30 ");
}
END_TEST

START_TEST(hangs_are_reported_and_fail_strict) {
    const char *cases[][2] = {
        {"while (!flag) {}", "variable*interrupts are off"},
        {"go(_BV(TWSTA) | _BV(TWIE)); while (!flag) {}", "TWI interrupt while"},
        {"TWCR = 0; while (!(TWCR & _BV(TWINT))) {}", "(TWCR)*off"},
        {"while (!(TIFR1 & 1)) {}", "(TIFR1)*stopped"},
        {"sei(); while (!(SPSR & _BV(SPIF))) {}", "seems*hung"},
        {"TCCR0B = TIMSK0 = 1; sei(); for (;;) {}", "inside*handler"},
        {"if (!MCUSR || MCUSR == 1) wdt_enable(WDTO_15MS); else MCUSR = 0, wdt_disable(), flag = 1;"
         "while (!flag) {}",
         "watchdog*after 0.01"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char body[2048];
        snprintf(body, sizeof body,
                 HELPERS "volatile char flag; ISR(TIMER0_OVF_vect) { for (;;) {} }\n"
                         "int main(void) { probe(); %s }",
                 cases[i][0]);
        compile(body);
        const outcome_t outcome = shell_exits(1, AVR "--at 2.5s --strict " QUIET_CHIP);
        assert_contains(outcome.err, cases[i][1]);
        assert_contains(outcome.err, "at address 0x0");
    }
    shell(AVR "--at 100ms");
}
END_TEST

START_TEST(waiting_for_a_possible_event_is_not_a_hang) {
    const char *cases[] = {"while (PIND & 4) {}",                 // waits for INTB
                           "TCCR1B = 5; while (!(TIFR1 & 1)) {}", // waits 4 s for a running timer
                           "while (!(UCSR0A & _BV(RXC0))) {}",
                           "sei(); while (!flag) {}",
                           "for (volatile uint32_t i = 0; i < 100000000; i++) {}",
                           "for (;;) { ADCSRA = 0xC7; while (ADCSRA & _BV(ADSC)) {} }",
                           "for (;;) { wdt_reset(); }",
                           "((void (*)(void))0x3F00)();"}; // jumps to the bootloader
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char body[2048];
        snprintf(body, sizeof body, HELPERS "volatile char flag; int main(void) { probe(); %s }",
                 cases[i]);
        compile(body);
        const outcome_t outcome = shell(AVR "--at 100ms --strict " QUIET_CHIP);
        assert_lacks(outcome.err, "hung");
    }
}
END_TEST

START_TEST(what_is_not_simulated_is_named) {
    compile_for("atmega32u4", "int main(void) { TCCR4B = 1; while (!(TIFR4 & 4)) {} }");
    outcome_t outcome = shell_exits(2, AVR);
    assert_contains(outcome.err, "(TIFR4)*not simulated");
    assert_contains(outcome.err, "at address 0x00");
    compile("int main(void) { CLKPR = 0x80; CLKPR = 3; }");
    outcome = shell_exits(2, AVR);
    assert_contains(outcome.err, "by 8*CLKPR*not simulated");
}
END_TEST

START_TEST(usb1286_has_its_own_vectors_and_all_its_memory) {
    compile_for(
        "at90usb1286",
        "#include <avr/pgmspace.h>\n"
        "const char a[32000] PROGMEM = {1}, b[32000] PROGMEM = {2}, c[32000] PROGMEM = {3};\n"
        "static volatile char big[8000];\n"
        "ISR(USART1_UDRE_vect) { UDR1 = big[7999]; UCSR1B = _BV(TXEN1); }\n"
        "int main(void) { big[7999] = 'A' + pgm_read_byte_far(pgm_get_far_address(a)) +\n"
        "pgm_read_byte_far(pgm_get_far_address(b)) + pgm_read_byte_far(pgm_get_far_address(c));"
        "UCSR1B = _BV(TXEN1) | _BV(UDRIE1); sei(); for (;;) {} }");
    // The status is 2 because this firmware never uses the bus.
    ck_assert_str_eq(shell_exits(2, AVR "--at 10ms").out, "G");
    assert_contains(shell_exits(2, AVR "--mcu atmega32u4").err, "not fit*32 KiB");
}
END_TEST

// Clearing TWCR in the middle of a transfer must not send a STOP. That matters because QMK's I2C
// driver clears TWCR before every START.
START_TEST(switching_the_twi_off_makes_no_stop) {
    compile(HELPERS
            "int main(void) { TWBR = 72; go(_BV(TWSTA)); pause(); TWDR = 0xA0; go(0); pause();"
            "TWCR = 0; probe(); }");
    ck_assert_str_eq(shell(AVR "--record t.trace; is31sim decode --raw t.trace").out,
                     "S 50 W A Sr 50 W A P\n");
}
END_TEST

START_TEST(boards_eeprom_answers_on_the_bus) {
    write_file("b.json",
               "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": \"0x50\"}],\n"
               "\"eeprom\": {\"address\": \"0x57\", \"size\": 256, \"address_bytes\": 1}}");
    compile(HELPERS "static void send(int byte) { TWDR = byte; go(0); pause(); }\n"
                    "static void start(int address) { go(_BV(TWSTA)); pause(); send(address); }\n"
                    "int main(void) { probe(); start(0xAE); send(9); send(0x5A); show(TWSR);\n"
                    "start(0xAE); send(8); start(0xAF); go(_BV(TWEA)); pause(); show(TWDR);\n"
                    "go(0); pause(); show(TWDR); start(0xAC); show(TWSR); }");
    ck_assert_str_eq(shell("is31sim avr f.elf --board b.json").out, "28 00 5A 20 ");
}
END_TEST

START_TEST(eeprom_is_loaded) {
    compile("#include <avr/eeprom.h>\nuint8_t EEMEM letter = 'Q';\n"
            "int main(void) { UCSR0B = _BV(TXEN0); UDR0 = eeprom_read_byte(&letter); }\n");
    ck_assert_str_eq(shell_exits(2, AVR).out, "Q"); // status 2, because the bus is never used
}
END_TEST

START_TEST(crashes_and_an_unused_bus_are_reported) {
    const char *cases[][2] = {
        {"int main(void) { ((void (*)(void))0x3000)(); }", "jumped out"},
        {"int main(void) { *(volatile char *)0xF000 = 1; }", "wrote outside"},
        {"int main(void) { ((void (*)(void))0)(); }", "reset vector"},
        {"int main(void) { while (!(PINB & 1)) {} }", "0x0080*a pin"},
        {"int main(void) { wdt_enable(WDTO_15MS); for (;;) {} }", "sent nothing*0.100000 s"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        compile(cases[i][0]);
        const outcome_t outcome = shell_exits(2, AVR "--at 100ms");
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_lacks(shell_exits(2, AVR "--at 100ms").err, "reset vector");
}
END_TEST

// The ATmega328P's RAM ends at 08FFh. Each case is run twice: first it accesses that last byte, and
// then the byte after it.
START_TEST(every_kind_of_access_past_the_end_of_the_ram_is_a_crash) {
#define POINTER(low, high, offset)                                                                 \
    "ldi " low ", lo8(AT + " offset ")\\n ldi " high ", hi8(AT + " offset ")\\n "
#define STACK(offset) POINTER("r16", "r17", offset) "out 0x3D, r16\\n out 0x3E, r17\\n "
    const char *cases[][2] = {
        {"lds r0, AT", "read"},
        {"sts AT, r0", "wrote"},
        {POINTER("r26", "r27", "0") "ld r0, X+", "read"},
        {POINTER("r26", "r27", "1") "st -X, r0", "wrote"},
        {POINTER("r28", "r29", "1") "ld r0, -Y", "read"},
        {POINTER("r28", "r29", "-63") "std Y+63, r0", "wrote"},
        {POINTER("r30", "r31", "-42") "ldd r0, Z+42", "read"},
        {POINTER("r30", "r31", "0") "st Z+, r0", "wrote"},
        {STACK("-1") "pop r0", "read"},
        {STACK("0") "push r0", "wrote"},
        {STACK("0") "rcall 1f\\n 1:", "wrote"},
        {STACK("0") "call 1f\\n 1:", "wrote"},
        {STACK("0") "ldi r30, pm_lo8(1f)\\n ldi r31, pm_hi8(1f)\\n icall\\n 1:", "wrote"},
        {STACK("-2") "ldi r16, pm_lo8(1f)\\n sts 0x8FF, r16\\n sts 0x8FE, r1\\n ret\\n 1:", "read"},
        // This case starts Timer 0, and waits for the interrupt to push its return address.
        {STACK("0") "ldi r16, 1\\n out 0x25, r16\\n sts 0x6E, r16\\n sei\\n 1: rjmp 1b", "wrote"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned address = 0x8FF; address <= 0x900; address++) {
            char text[512];
            snprintf(text, sizeof text,
                     "ISR(TIMER0_OVF_vect, ISR_NAKED) { for (;;) {} }\n"
                     "int main(void) { asm(\"AT = %u\\n %s\"); for (;;) {} }",
                     address, cases[i][0]);
            compile(text);
            const outcome_t outcome = shell_exits(2, AVR "--at 1ms");
            if (address == 0x8FF) {
                assert_contains(outcome.err, "sent nothing");
            } else {
                snprintf(text, sizeof text, "%s outside*RAM", cases[i][1]);
                assert_contains(outcome.err, text);
            }
        }
    }
}
END_TEST

// The instruction set manual reserves the first four opcodes. The others are XCH, DES, ELPM and
// EIJMP, which the ATmega328P does not have.
START_TEST(invalid_instructions_are_crashes_at_their_address) {
    const unsigned opcodes[] = {0x0001, 0x9003, 0x9404, 0x9528, 0x9204, 0x940B, 0x95D8, 0x9419};
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        char body[128];
        snprintf(body, sizeof body, "int main(void) { asm(\".word %u\"); }", opcodes[i]);
        compile(body);
        const outcome_t outcome = shell_exits(2, AVR);
        assert_contains(outcome.err, "0x0080:*invalid instruction");
    }
}
END_TEST

// The watchdog's shortest timeout is 2048 cycles of a 128 kHz clock, which is 16 ms.
START_TEST(ram_and_time_survive_a_watchdog_reset) {
    const char *mcus[] = {"atmega32u4", "at90usb1286"};
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        compile_for(mcus[i], "#define EACH(at) for (volatile uint8_t *at = (uint8_t *)RAMSTART; "
                             "at < (uint8_t *)RAMEND - 32; at++)\n"
                             "int main(void) { if (!(MCUSR & _BV(WDRF))) { wdt_enable(WDTO_15MS);\n"
                             "EACH(at) *at = (uint16_t)at | 1; for (;;) {} }\n"
                             "MCUSR = 0; wdt_disable(); char verdict = 'Y';\n"
                             "EACH(at) if (*at != (uint8_t)((uint16_t)at | 1)) verdict = 'N';\n"
                             "UCSR1B = _BV(TXEN1); UDR1 = verdict; }");
        ck_assert_str_eq(shell_exits(2, AVR "--at 30ms").out, "Y"); // the bus is never used
    }
    compile(HELPERS "int main(void) { if (!(MCUSR & _BV(WDRF))) { wdt_enable(WDTO_15MS);\n"
                    "for (;;) {} } MCUSR = 0; wdt_disable(); probe(); }");
    shell(AVR "--report r.json");
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    // The three pauses in `probe` add 15,000 cycles at 16 MHz, which is 937,500 ns.
    ck_assert_double_eq_tol(number_at(report, "time_ns"), 16e6 + 937500, 0.1e6);
    cJSON_Delete(report);
}
END_TEST

// Each `|=` in this firmware compiles to an SBI instruction, which writes a one to only that bit.
START_TEST(single_bit_writes_reach_the_board_and_the_flags) {
    compile(HELPERS "int main(void) { probe(); DDRD = 0x10; DDRB = PCMSK0 = PCMSK2 = 0x10;\n"
                    "PIND |= 0x10; PINB |= 0x10; show(PCIFR); PCIFR |= 1; show(PCIFR); }");
    ck_assert_str_eq(shell(AVR "--sdb PD4 --record t.trace").out, "05 04 ");
    assert_contains(shell("cat t.trace").out, "pin sdb 1\n");
}
END_TEST

START_TEST(wrong_files_and_options_are_refused) {
    compile("int main(void) { return 0; }");
    const char *cases[][2] = {{"none.elf", "cannot be opened"},
                              {"f.c", "is text"},
                              {".", "cannot be read"},
                              {"/bin/sh", "is31sim run"},
                              {"cut.elf", "cut short"},
                              {"f.o", "contains no program"},
                              {"big.elf", "atmega2560*not simulated"},
                              {"big.hex", "RAM*0x21FF"},
                              {"f.elf --sdb PF1", "no pin 'PF1'"},
                              {"f.elf --record ./f.elf", "is an input"},
                              {"f.elf --record x --report x", "different file"},
                              {"f.elf --freq 16", "in hertz"}};
    shell("head -c 200 f.elf >cut.elf; avr-gcc -c f.c");
    shell("avr-gcc -mmcu=atmega2560 -o big.elf f.c; avr-objcopy -O ihex big.elf big.hex");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2, "is31sim avr %s", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
}
END_TEST

START_TEST(an_image_matches_the_snapshot_of_its_sketch_on_the_shim) {
    shell("cd " SOURCE_DIR
          "/examples/arduino; ./build_avr.sh atmega328p $OLDPWD/f.elf breathe/breathe.ino");
    shell(BUILD_DIR "/tests/frontends/sdk/shims/breathe --chip 3733@0x50 --at 1s --snapshot "
                    "a.snapshot --update");
    shell(AVR "--at 1s --snapshot a.snapshot --tolerance time=5%%");
    shell_exits(1, AVR "--at 1s --intb none --snapshot a.snapshot");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        an_image_matches_the_snapshot_of_its_sketch_on_the_shim,
        sketch_handles_the_interrupt_on_the_32u4_and_prints_over_usb,
        polled_twi_has_the_datasheets_codes_and_bit_rate,
        twi_has_no_status_while_it_works_and_needs_its_clock,
        twi_interrupts_for_as_long_as_its_flag_is_set, timing_rule_checks_the_clock_that_twbr_sets,
        pins_and_their_interrupts_follow_the_datasheet, hangs_are_reported_and_fail_strict,
        waiting_for_a_possible_event_is_not_a_hang, what_is_not_simulated_is_named,
        usb1286_has_its_own_vectors_and_all_its_memory, switching_the_twi_off_makes_no_stop,
        boards_eeprom_answers_on_the_bus, eeprom_is_loaded, crashes_and_an_unused_bus_are_reported,
        every_kind_of_access_past_the_end_of_the_ram_is_a_crash,
        invalid_instructions_are_crashes_at_their_address, ram_and_time_survive_a_watchdog_reset,
        single_bit_writes_reach_the_board_and_the_flags, wrong_files_and_options_are_refused);
}
