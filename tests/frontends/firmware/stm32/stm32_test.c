// Tests `is31sim stm32`, using the firmware in programs/, built for each STM32 series.
#include "tests/frontends/firmware/stm32/firmware.h"

#define MATRIX "\"matrix_pins\": {\"rows\": [\"A0\", \"A1\"], \"cols\": [\"B3\", \"B4\", \"B5\"]}"
#define COL2ROW MATRIX ", \"diode_direction\": \"COL2ROW\""

static void write_board(const char *chip, const char *processor, const char *more) {
    char text[512];
    snprintf(text, sizeof text, "{\"version\": 1, \"chips\": [%s], \"processor\": \"%s\", %s}\n",
             chip, processor, more);
    write_file("b.json", text);
}

static void write_keyboard(const char *processor, const char *more) {
    write_board("{\"part\": \"is31fl3733\", \"address\": \"0x50\"}", processor, more);
}

// Runs keyboard.c, and returns one character for each of its LEDs: '#' for bright, '.' for dim or '
// ' for dark. The keys' LEDs come first, row by row, and then the Caps Lock indicator.
static const char *picture(const char *arguments) {
    static const char *const LEDS[] = {"SW1-CS1", "SW1-CS2", "SW1-CS3", "SW2-CS1",
                                       "SW2-CS2", "SW2-CS3", "SW12-CS2"};
    static char letters[COUNT_OF(LEDS) + 1];
    shell("timeout 100 is31sim stm32 %s --report r.json", arguments);
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    for (size_t i = 0; i < COUNT_OF(LEDS); i++) {
        char path[64];
        snprintf(path, sizeof path, "chips/0/leds/%s/duty", LEDS[i]);
        const double duty = number_at(report, path);
        letters[i] = duty == 200 ? '#' : duty == 1 ? '.' : ' ';
    }
    cJSON_Delete(report);
    return letters;
}

static void check_transfers(size_t series, const char *program, double scl_hz) {
    build_at(0, series, program, true);
    write_board("{\"part\": \"is31fl3731\", \"address\": \"0x74\"}", SERIES[series].model,
                "\"eeprom\": {\"address\": \"0x50\", \"size\": 8192, \"address_bytes\": 2}");
    const outcome_t outcome = run(0, series, "--board b.json --record t.trace");
    // The firmware moves 638 bytes, each taking nine clocks. At 8 MHz, running its code may add up
    // to half as much time again.
    const double bus_seconds = 638 * 9 / scl_hz;
    ck_assert_double_gt(halt_time(outcome), bus_seconds);
    ck_assert_double_lt(halt_time(outcome), bus_seconds * 1.5);
    // The final line is the last five of 300 bytes that count up from 0: the low bytes of 295 to
    // 299.
    ck_assert_str_eq(outcome.out, "11\n1122\nnack\n112233\n1122334455\n2728292A2B\n");
    ck_assert_str_eq(shell("is31sim decode --raw t.trace").out,
                     "S 74 W A 24 A 11 A 22 A 33 A 44 A 55 A P\n"
                     "S 74 W A 24 A Sr 74 R A 11 N P\n"
                     "S 74 W A 24 A Sr 74 R A 11 A 22 N P\n"
                     "S 75 W A P\n" // This was a NACK, but a recording does not store acknowledges.
                     "S 74 W A 24 A Sr 74 R A 11 A 22 A 33 N P\n"
                     "S 74 W A 24 A Sr 74 R A 11 A 22 A 33 A 44 A 55 N P\n");
}

START_TEST(both_i2c_blocks_work_polled) {
    check_transfers(F3, "transfers.c", 400e3);
    check_transfers(F1, "transfers.c", 8e6 / 30);
}
END_TEST

START_TEST(both_i2c_blocks_work_with_both_dma_controllers) {
    check_transfers(F0, "transfers.c dma.c -DDMA", 400e3);
    check_transfers(F1, "transfers.c dma.c -DDMA", 8e6 / 30);
    check_transfers(F4, "transfers.c dma.c -DDMA", 16e6 / 30);
}
END_TEST

START_TEST(every_series_is_recognised_and_types_caps_lock) {
    for (size_t series = 0; series < COUNT_OF(SERIES); series++) {
        build_at(0, series, "keyboard.c", true);
        write_keyboard(SERIES[series].model, COL2ROW);
        // Caps Lock is pressed late, because the USB host does not connect until 100 ms.
        ck_assert_str_eq(picture("f.bin --board b.json --at 230ms --press 1,2@180ms+20ms "
                                 "--press 0,1@210ms"),
                         ".#....#");
        const outcome_t outcome = shell("is31sim stm32 f.bin --at 20ms");
        assert_contains(outcome.err, SERIES[series].model);
    }
}
END_TEST

START_TEST(keys_join_rows_and_columns_through_their_diodes) {
    build_at(0, F3, "keyboard.c", true);
    write_keyboard("STM32F303", COL2ROW);
    ck_assert_str_eq(picture("f.bin --board b.json --at 30ms --press 0,1@10ms+10ms"), ".......");
    ck_assert_str_eq(
        picture("f.bin --board b.json --at 30ms --press 0,0@0s --press 0,1@0s --press 1,0@0s"),
        "##.#...");
    write_keyboard("STM32F303", MATRIX ", \"diode_direction\": \"ROW2COL\"");
    ck_assert_str_eq(picture("f.bin --board b.json --at 30ms --press 1,1@0s"), ".......");
    build_at(0, F3, "keyboard.c -DROW2COL", true);
    ck_assert_str_eq(picture("f.bin --board b.json --at 30ms --press 1,1@0s"), "....#..");

    write_keyboard("STM32F303", COL2ROW ", \"sdb_pin\": \"A9\"");
    ck_assert_str_eq(picture("f.bin --board b.json --at 30ms"), "       ");
    ck_assert_str_eq(picture("f.bin --board b.json --at 30ms --sdb PA8"), ".......");
}
END_TEST

START_TEST(a_snapshot_detects_a_different_key_press) {
    build_at(0, F3, "keyboard.c", true);
    write_keyboard("STM32F303", COL2ROW);
    const char *run = "is31sim stm32 f.bin --board b.json --at 60ms --snapshot a.snapshot";
    shell("%s --press 0,0@10ms --update", run);
    shell("%s --press 0,0@10ms", run);
    shell_exits(1, "%s --press 0,1@10ms", run);
}
END_TEST

START_TEST(every_image_format_runs_the_same_at_a_bootloader_offset) {
    build_at(0x2000, F1, "keyboard.c", true);
    shell("arm-none-eabi-objcopy -O ihex f.elf f.hex");
    static const char *const FORMATS[] = {"bin", "hex", "elf"};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        shell("is31sim stm32 f.%s --chip 3733@0x50 --at 20ms --record %s.trace", FORMATS[i],
              FORMATS[i]);
    }
    shell("cmp bin.trace hex.trace");
    shell("cmp bin.trace elf.trace");
}
END_TEST

// The F4's driver runs SCL at 533 kHz, above the IS31FL3731's limit of 400 kHz. `check` must not
// report that, because the recording's `evidence` line says that its times are approximate. With
// that line removed, it must.
START_TEST(timing_rules_ignore_estimated_times) {
    build_at(0, F4, "transfers.c", true);
    run(0, F4, "--chip 3731@0x74 --record t.trace");
    assert_lacks(shell("is31sim check t.trace").out, "i2c-timing");
    assert_contains(shell("grep -v ^evidence t.trace | is31sim check -").out, "i2c-timing");
}
END_TEST

START_TEST(interrupts_nest_by_priority_and_keep_the_registers) {
    build(F0, "interrupts.c");
    ck_assert_str_eq(run(NO_TRAFFIC, F0, "").out,
                     "disabled (1+2)P\nmasked N2(1+2)P\nS on the main stack\nunharmed\n");
    for (size_t series = F1; series <= F3; series++) {
        build(series, "interrupts.c");
        ck_assert_str_eq(run(NO_TRAFFIC, series, "").out,
                         "disabled (1+2)P\nmasked N2(1+2)P2 based (1+2)P\n"
                         "S on the main stack\nunharmed\n");
    }
}
END_TEST

START_TEST(timers_follow_the_clock_tree) {
    for (size_t series = 0; series < COUNT_OF(SERIES); series++) {
        // The L4 gets the default 8 MHz, because its firmware does not derive a 48 MHz USB clock
        // from the crystal. That clock is the main clue by which the other crystals are guessed.
        static const unsigned CRYSTAL_MHZ[] = {
            [F0] = 12, [F1] = 12, [F3] = 12, [F4] = 25, [L4] = 8};
        char program[64];
        snprintf(program, sizeof program, "clocks.c -DCRYSTAL_MHZ=%u", CRYSTAL_MHZ[series]);
        build(series, program);
        ck_assert_double_eq_tol(halt_time(run(NO_TRAFFIC, series, "")), 0.3, 0.001);
    }
    ck_assert_double_eq_tol(halt_time(run(NO_TRAFFIC, L4, "--freq 4M")), 0.6, 0.002);
}
END_TEST

START_TEST(flash_is_programmed_and_erased_and_survives_a_reset) {
    for (size_t series = F3; series <= L4; series++) {
        build(series, "flash.c");
        ck_assert_str_eq(run(NO_TRAFFIC, series, "").out, "FFFF\n1234\n1234\nFFFF\n1234\n");
    }
}
END_TEST

// With the shortest times, one breath fades in for 0.21 s and out for 0.21 s.
START_TEST(intb_wakes_the_core) {
    build_at(0, F0, "breath.c", true);
    const outcome_t outcome = run(0, F0, "--chip 3733@0x50 --intb PB0");
    ck_assert_str_eq(outcome.out, "finished\n");
    ck_assert_double_eq_tol(halt_time(outcome), 0.42, 0.02);
    ck_assert_str_eq(run(0, F0, "--chip 3733@0x50 --intb PB1").out, "");
}
END_TEST

START_TEST(bit_bands_and_spi_work) {
    const outcome_t outcome = run_statement(
        NO_TRAFFIC, F1,
        "REG(0x20000100) = 0x10; REG(0x22002004) = 1; print_hex(REG(0x20000100), 2);"
        "REG(0x42210180) = 1; print_hex(pin_read(GPIOA, 0), 1);"
        "REG(0x40013000) = 0x44; REG(0x4001300C) = 7; while (!(REG(0x40013008) & 1)) {}"
        "print_hex(REG(0x4001300C), 2); __asm__(\"sev; wfe; yield\"); print(\"\\n\\x80 "
        "binary\\n\")");
    ck_assert_str_eq(outcome.out, "12100\n");
}
END_TEST

START_TEST(a_part_number_gives_the_size_of_the_flash) {
    build_statement(F1, "print_hex(REG(0x1FFFF7E0), 4); print(\"\\n\")");
    ck_assert_str_eq(shell_exits(NO_TRAFFIC, "is31sim stm32 f.bin --mcu STM32F103CBT6").out,
                     "0080\n");
    ck_assert_str_eq(shell_exits(NO_TRAFFIC, "is31sim stm32 f.bin --mcu f103re").out, "0200\n");
}
END_TEST

START_TEST(the_adc_converts_a_sequence_by_dma) {
    build(F3, "adc_sequence.c dma.c");
    ck_assert_str_eq(run(NO_TRAFFIC, F3, "").out, "55000000\n");
}
END_TEST

START_TEST(crashes_and_stalls_are_explained) {
    static const struct {
        const char *statement, *message;
    } CASES[] = {{"REG(0x30000000) = 1", "wrote*0x30000000*STM32F303*no memory"},
                 {"REG(REG(0x20000000) + 8) = 1", "wrote*0x00000008*null pointer"},
                 {"((void (*)(void))REG(0x20000000))()", "bad pointer"},
                 {"((void (*)(void))0x09000001)()", "0x09000000*no code"},
                 {"((void (*)(void))0x08010001)()", "erased*0x08010000"},
                 {"__asm__(\"udf 0\")", "instruction*STM32F303*not have"},
                 {"__asm__(\"1: push {r0}; b 1b\")", "stack*overflowed"},
                 {"NVIC_ISER = NVIC_ISPR = 4; for (;;) {}", "loop*interrupt 2"},
                 {"NVIC_ISER = NVIC_ISPR = 8; for (;;) {}", "no handler"},
                 {"((void (*)(void))REG(0x1FFFD804))()", "ST's bootloader"},
                 {"while (!(REG(0x40024008) & REG(0x4002400C))) {}", "TSC*not simulated*0x0800"},
                 {"SCB_AIRCR = 0x05FA0004; for (;;) {}", "it reset itself"},
                 {"i2c_init(); i2c_transfer(0x50, 0, 0, 0, 0); while (!REG(0x40006404)) {}",
                  "CAN*not simulated"},
                 {"REG(0x40007400) = 1; for (;;) {}", "may be*DAC*not simulated"},
                 {"while (pin_read(GPIOB, 1)) {}", "GPIOB:*0x0800"},
                 {"__asm__(\"wfe\")", "nothing has woken"},
                 {"for (;;) {}", "sent nothing*10.000000 s"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_contains(run_statement(2, F3, CASES[i].statement).err, CASES[i].message);
    }
}
END_TEST

START_TEST(a_possible_stall_fails_only_a_strict_run) {
    build_statement(F3,
                    "i2c_init(); i2c_transfer(0x50, 0, 0, 0, 0); REG(0x40007400) = 1; for (;;) {}");
    const outcome_t outcome = run(0, F3, "--chip 3733@0x50 --at 1s");
    assert_contains(outcome.err, "not used*since");
    run(0, F3, "--chip 3733@0x50 --at 50ms --strict --disable chip-unused");
    run(1, F3, "--chip 3733@0x50 --at 1s --strict --disable chip-unused");
}
END_TEST

START_TEST(wrong_processors_and_options_are_reported) {
    static const struct {
        const char *arguments, *message;
    } CASES[] = {{"stm32 f.bin --board b.json", "STM32F4*board*RP2040"},
                 {"stm32 f.bin --mcu STM32H723", "STM32H723*not simulated"},
                 {"stm32 f.bin --mcu f303", "built*STM32F4*STM32F303"},
                 {"stm32 big.bin --mcu f411", "600 KiB*STM32F411*512 KiB"},
                 {"stm32 f.bin --sdb PI3", "no pin 'PI3'"},
                 {"stm32 f.bin --freq 72M", "--freq*crystal"},
                 {"f.bin --mcu f411 --pres 1,1@1s", "stm32:*option --pres"}};
    build_statement(F4, "");
    write_keyboard("RP2040", COL2ROW);
    shell("cp f.bin big.bin && truncate -s 600K big.bin");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const outcome_t outcome = shell_exits(2, "is31sim %s", CASES[i].arguments);
        assert_contains(outcome.err, CASES[i].message);
    }
    // An STM32G4 starts up like an L4, but also accesses its DMAMUX, at this address.
    build_statement(L4, "REG(0x40020800) = 1");
    assert_contains(shell_exits(2, "is31sim stm32 f.bin").err, "like any STM32");
}
END_TEST

START_TEST(an_image_with_no_command_opens_the_window) {
    build_at(0, F3, "keyboard.c", true);
    write_keyboard("STM32F303", COL2ROW);
    shell("SDL_VIDEODRIVER=dummy timeout 100 is31sim --board b.json f.bin --at 30ms "
          "--press 0,2@0s --record t.trace");
    ck_assert_double_eq(
        number_at(replay_json(shell("cat t.trace").out, ""), "chips/0/leds/SW1-CS3/duty"), 200);
    assert_contains(shell_exits(2, "SDL_VIDEODRIVER=none is31sim f.bin --board b.json").err,
                    "window");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_snapshot_detects_a_different_key_press, both_i2c_blocks_work_polled,
        both_i2c_blocks_work_with_both_dma_controllers,
        every_series_is_recognised_and_types_caps_lock,
        keys_join_rows_and_columns_through_their_diodes,
        every_image_format_runs_the_same_at_a_bootloader_offset,
        timing_rules_ignore_estimated_times, interrupts_nest_by_priority_and_keep_the_registers,
        timers_follow_the_clock_tree, flash_is_programmed_and_erased_and_survives_a_reset,
        intb_wakes_the_core, bit_bands_and_spi_work, a_part_number_gives_the_size_of_the_flash,
        the_adc_converts_a_sequence_by_dma, crashes_and_stalls_are_explained,
        a_possible_stall_fails_only_a_strict_run, wrong_processors_and_options_are_reported,
        an_image_with_no_command_opens_the_window);
}
