// Tests the STM32 peripheral behaviour that real drivers rely on, and the messages that explain
// what went wrong when a driver misbehaves.
#include "tests/frontends/firmware/stm32/firmware.h"

// Put this before a statement to make one successful transfer first.
#define AFTER_TRAFFIC                                                                              \
    "static const uint8_t UNLOCK[] = {0xFE, 0xC5}; i2c_init();"                                    \
    "i2c_transfer(0x50, UNLOCK, 2, 0, 0);"
#define STRICTLY "--chip 3733@0x50 --at 300ms --strict --disable chip-unused"

// Firmware may set START in I2C_CR2 early. It takes effect after the NBYTES bytes of the current
// message, as a repeated START unless AUTOEND is set.
START_TEST(a_start_may_be_set_during_the_last_byte) {
    build_at(0, F0, "early_start.c", true);
    const outcome_t outcome = run(0, F0, "--chip 3731@0x74 --record t.trace");
    ck_assert_str_eq(outcome.out, "11\n");
    assert_lacks(outcome.err, "stuck");
    ck_assert_str_eq(shell("is31sim decode --raw t.trace").out,
                     "S 74 W A 24 A 11 A P\n"
                     "S 74 W A 25 A 22 A Sr 74 W A 24 A Sr 74 R A 11 N P\n"
                     "S 74 W A 26 A 33 A P\n");
}
END_TEST

START_TEST(a_stuck_bus_is_reported_after_earlier_traffic) {
    static const struct {
        size_t series;
        const char *statement, *message;
    } CASES[] = {
        // The first case waits for TXIS after a NACK. The second waits for TC, which is never set
        // with AUTOEND.
        {F0, AFTER_TRAFFIC "REG(I2C1 + 4) = 0x020120A2; while (!(REG(I2C1 + 0x18) & 2)) {}",
         "nothing acknowledged*0x51*0x0800"},
        {F0, AFTER_TRAFFIC "while (!(REG(I2C1 + 0x18) & 0x40)) {}", "reading I2C1*0x40005418"},
        // This firmware polls two registers alternately.
        {F1, AFTER_TRAFFIC "while (!(REG(I2C1 + 0x14) & 1) && !(REG(I2C1 + 0x18) & 1)) {}",
         "keeps reading I2C1"},
        // In the last two cases, the firmware sleeps or halts in the middle of a transfer.
        {F3, AFTER_TRAFFIC "REG(I2C1 + 4) = 0x020120A0; for (;;) __asm__(\"wfi\")", "not ended"},
        {F4, AFTER_TRAFFIC "REG(I2C1) |= 0x100", "left*stuck*transfer"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        build_statement(CASES[i].series, CASES[i].statement);
        const outcome_t outcome = run(0, CASES[i].series, "--chip 3733@0x50 --at 300ms");
        assert_contains(outcome.err, "stuck");
        assert_contains(outcome.err, CASES[i].message);
        run(1, CASES[i].series, STRICTLY ",no-chip");
    }
}
END_TEST

// The firmware sets up the DMA, but forgets to send the START.
START_TEST(a_wait_for_dma_is_a_wait_for_the_bus) {
    build_statement(F1, AFTER_TRAFFIC
                    "dma_start(false, I2C1 + 0x10, UNLOCK, 2); while (!dma_is_complete(false)) {}");
    const outcome_t outcome = run(1, F1, STRICTLY);
    assert_contains(outcome.err, "stuck on*I2C");
    assert_contains(outcome.err, "keeps reading DMA1");
}
END_TEST

START_TEST(firmware_that_polls_an_idle_bus_is_not_stuck) {
    static const char *const STATEMENTS[] = {
        // This firmware makes a transfer every 110 ms, and polls BUSY the whole time in between.
        AFTER_TRAFFIC "SYST_RVR = 110 * CYCLES_PER_MS; SYST_CSR = SYST_ENABLE; for (;;)"
                      "if (!(REG(I2C1 + 0x18) & 0x8000) && (SYST_CSR & SYST_COUNTFLAG))"
                      "i2c_transfer(0x50, UNLOCK, 2, 0, 0)",
        // This firmware's main loop polls both BUSY and a button.
        AFTER_TRAFFIC "while (!(REG(I2C1 + 0x18) & 0x8000) && pin_read(GPIOB, 1)) {}",
        AFTER_TRAFFIC "for (;;) {}"};
    for (size_t i = 0; i < COUNT_OF(STATEMENTS); i++) {
        build_statement(F3, STATEMENTS[i]);
        const outcome_t outcome = run(0, F3, STRICTLY);
        assert_lacks(outcome.err, "stuck");
    }
}
END_TEST

START_TEST(a_dma_stream_completes_when_it_is_stopped) {
    build(F4, "dma_stream.c dma.c");
    ck_assert_str_eq(run(NO_TRAFFIC, F4, "").out, "01578\n");
}
END_TEST

START_TEST(registers_have_their_reset_values) {
    // Print RCC_CSR after power-on and again after setting RMVF, then RCC_PLLCFGR, PWR_CR1 and
    // GPIOB_MODER.
    ck_assert_str_eq(run_statement(NO_TRAFFIC, L4,
                                   "print_hex(REG(RCC + 0x94), 8); REG(RCC + 0x94) = 1 << 23;"
                                   "print_hex(REG(RCC + 0x94), 8); print(\"\\n\");"
                                   "print_hex(REG(RCC + 0x0C), 4); print_hex(REG(0x40007000), 4);"
                                   "print_hex(REG(GPIOB), 8)")
                         .out,
                     "0C00060000000600\n10000200FFFFFEBF\n");
    ck_assert_str_eq(run_statement(NO_TRAFFIC, F4, "print_hex(REG(RCC + 4), 8)").out, "24003010\n");
    // Setting PLLXTPRE in RCC_CFGR must also set the lowest bit of PREDIV in RCC_CFGR2.
    ck_assert_str_eq(
        run_statement(NO_TRAFFIC, F0, "REG(RCC + 4) = 1 << 17; print_hex(REG(RCC + 0x2C), 1)").out,
        "1\n");
}
END_TEST

// Drivers recover from a stuck bus by pulsing I2C1RST, which is bit 21 of RCC_APB1RSTR.
START_TEST(the_rcc_resets_a_peripheral) {
    const outcome_t outcome =
        run_statement(0, F1,
                      AFTER_TRAFFIC "REG(I2C1) |= 0x100; while (!(REG(I2C1 + 0x14) & 1)) {}"
                                    "REG(RCC + 0x10) = 1 << 21; REG(RCC + 0x10) = 0;"
                                    "print_hex(REG(I2C1) | REG(I2C1 + 0x18), 4)");
    ck_assert_str_eq(outcome.out, "0000\n");
    assert_lacks(outcome.err, "stuck");
}
END_TEST

START_TEST(the_older_adc_converts) {
    ck_assert_str_eq(run_statement(NO_TRAFFIC, F1,
                                   "REG(0x40012408) = 1; REG(0x40012408) = 5;"
                                   "while (REG(0x40012408) & 4) {} REG(0x40012408) = 1;"
                                   "while (!(REG(0x40012400) & 2)) {}"
                                   "print_hex(REG(0x4001244C), 3); print_hex(REG(0x40012400), 2)")
                         .out,
                     "00010\n");
    ck_assert_str_eq(run_statement(NO_TRAFFIC, F4,
                                   "REG(0x40012008) = 1; REG(0x40012008) |= 1 << 30;"
                                   "while (!(REG(0x40012000) & 2)) {} print(\"done\")")
                         .out,
                     "done\n");
}
END_TEST

START_TEST(text_on_a_usart_is_printed_and_binary_is_not) {
    const outcome_t outcome = run_statement(
        NO_TRAFFIC, F1,
        "print(\"25 \\302\\260C \\342\\234\\223\\r\\n\\033[31mred\\033[0m\\n\");"
        "print(\"\\252\\125\\001\\nA\\n\\377\\ntext again\\nin Latin-1: \\260C\\nno end\")");
    ck_assert_str_eq(outcome.out,
                     "25 \302\260C \342\234\223\nred\ntext again\nin Latin-1: ?C\nno end\n");
    assert_contains(outcome.err, "USART1*5 bytes*binary");
}
END_TEST

START_TEST(a_float_needs_the_fpu) {
#define FLOAT "__asm__ volatile(\"vmov s0, r0\");"
#define FPU_ON "SCB_CPACR = 0xF << 20;"
    static const char *const FAULTY[] = {FLOAT, FLOAT FPU_ON,
                                         FPU_ON FLOAT "SCB_CPACR = 0; __asm__(\"isb\");" FLOAT};
    for (size_t i = 0; i < COUNT_OF(FAULTY); i++) {
        build_statement(F4, FAULTY[i]);
        const outcome_t outcome = shell_exits(2, "is31sim stm32 f.bin");
        assert_contains(outcome.err, "FPU was off");
    }
    assert_contains(run_statement(NO_TRAFFIC, F4, FPU_ON FLOAT).err, "halted");
    assert_contains(run_statement(2, F1, "__asm__(\".inst.w 0xEE000A10\")").err,
                    "floating-point*STM32F103*not have");
    assert_contains(run_statement(2, F1, "__asm__(\"cpsid i; svc 0\")").err, "(SVC)*masked");
}
END_TEST

START_TEST(a_stray_write_gets_a_warning_and_the_run_goes_on) {
    static const struct {
        const char *statement, *message;
    } CASES[] = {
        {"REG(REG(0x20000100) + 0x2A) = 0;" AFTER_TRAFFIC "for (;;) {}", "0x0000002A*null pointer"},
        {"REG(0x08000100) = 0;" AFTER_TRAFFIC, "0x08000100*not RAM"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_contains(run_statement(0, F4, CASES[i].statement).err, CASES[i].message);
        run(1, F4, STRICTLY);
    }
}
END_TEST

START_TEST(a_halt_after_a_timeout_names_the_missing_peripheral) {
    build_statement(F3, AFTER_TRAFFIC "for (int i = 0; i < 1000 && !REG(0x40006404); i++) {}");
    assert_contains(run(1, F3, STRICTLY).err, "CAN*not simulated");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_start_may_be_set_during_the_last_byte, a_stuck_bus_is_reported_after_earlier_traffic,
        a_wait_for_dma_is_a_wait_for_the_bus, firmware_that_polls_an_idle_bus_is_not_stuck,
        a_dma_stream_completes_when_it_is_stopped, registers_have_their_reset_values,
        the_rcc_resets_a_peripheral, the_older_adc_converts,
        text_on_a_usart_is_printed_and_binary_is_not, a_float_needs_the_fpu,
        a_stray_write_gets_a_warning_and_the_run_goes_on,
        a_halt_after_a_timeout_names_the_missing_peripheral);
}
