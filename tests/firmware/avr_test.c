// `is31sim avr`, on what Debian's avr-gcc and Arduino core build.
#include "tests/support/replay.h"

#define AVR "timeout 100 is31sim avr f.elf --chip is31fl3733@0x50 "

static void compile(const char *body) {
    write_file("f.c", body);
    assert_status(shell("avr-gcc -mmcu=atmega328p -Os -include avr/io.h -include avr/wdt.h "
                        "-include stdio.h -o f.elf f.c"),
                  0);
}

static void run_example_on(const char *mcu) {
    assert_status(shell("cd " SOURCE_DIR
                        "/examples/arduino; ./build_avr.sh %s $OLDPWD/f.elf breathe/breathe.ino",
                        mcu),
                  0);
    const outcome_t outcome = shell(AVR "--sdb PD4 --at 1s --strict --record t.trace");
    assert_status(outcome, 0);
    ck_assert_str_eq(outcome.out, "row 1 done, status 4\nrow 2 done, status 4\n");
    assert_contains(shell("is31sim why t.trace SW3-CS1").out, "SW3-CS1 is lit");
    assert_contains(shell("cat t.trace").out, "pin sdb 0\n");
}

START_TEST(sketch_handles_the_interrupt_on_the_328p) {
    run_example_on("atmega328p");
}
END_TEST

START_TEST(sketch_handles_it_on_the_32u4_and_prints_over_usb) {
    run_example_on("atmega32u4");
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
    assert_status(outcome, 0);
    ck_assert_str_eq(outcome.out, "08 20 08 18 28 10 40 50 50 58 ");
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    // Seven bytes, three STARTs and two STOPs take 6.8 ms; the printing and the code add under 0.6.
    ck_assert_double_eq_tol(number_at(report, "time_ns"), 7.1e6, 0.3e6);
    cJSON_Delete(report);
}
END_TEST

START_TEST(eeprom_is_loaded) {
    compile("#include <avr/eeprom.h>\nuint8_t EEMEM letter = 'Q';\n"
            "int main(void) { UCSR0B = _BV(TXEN0); UDR0 = eeprom_read_byte(&letter); }\n");
    ck_assert_str_eq(shell(AVR).out, "Q");
}
END_TEST

START_TEST(crashes_and_silence_get_plain_messages) {
    const char *cases[][2] = {
        {"int main(void) { ((void (*)(void))0x3000)(); }", "jumped out of its program"},
        {"int main(void) { *(volatile char *)0xF000 = 1; }", "wrote outside its RAM"},
        {"int main(void) { ((void (*)(void))0)(); }", "jumped to its reset vector"},
        {"int main(void) { wdt_enable(WDTO_15MS); for (;;) {} }",
         "sent nothing on its TWI bus in 0.100000 s"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        compile(cases[i][0]);
        const outcome_t outcome = shell(AVR "--at 100ms");
        assert_status(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_lacks(shell(AVR "--at 100ms").err, "reset vector");
}
END_TEST

START_TEST(wrong_files_and_options_are_refused) {
    compile("int main(void) { return 0; }");
    const char *cases[][2] = {{"none.elf", "cannot be opened"},
                              {"f.c", "no ELF file"},
                              {".", "no ELF file"},
                              {"/bin/sh", "another processor"},
                              {"cut.elf", "cut short"},
                              {"f.o", "holds no program"},
                              {"big.elf", "atmega2560 is not simulated"},
                              {"f.elf --sdb PF1", "no pin 'PF1'"},
                              {"f.elf --record ./f.elf", "another name"},
                              {"f.elf --record x --report x", "another name"},
                              {"f.elf --freq 16", "in hertz"}};
    shell("head -c 200 f.elf >cut.elf; avr-gcc -c f.c; avr-gcc -mmcu=atmega2560 -o big.elf f.c");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell("is31sim avr %s", cases[i][0]);
        assert_status(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(sketch_handles_the_interrupt_on_the_328p,
                     sketch_handles_it_on_the_32u4_and_prints_over_usb,
                     polled_twi_has_the_datasheets_codes_and_bit_rate, eeprom_is_loaded,
                     crashes_and_silence_get_plain_messages, wrong_files_and_options_are_refused);
}
