// Tests reading firmware images. The GNU tools make the ELF, HEX and binary files. The UF2 and DFU
// files are written here, following their specifications.
#include "frontends/firmware/image/image.h"

#include <stdio.h>

#include "tests/frontends/firmware/image/no_image.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

static image_t image;
static problem_t problem;

static void load(const char *path) {
    image_free(&image);
    ck_assert_msg(image_read(&image, path, &problem), "%s", problem.message);
    ck_assert(is_image_file(path));
}

static const char *refusal_of(const char *path) {
    image_free(&image);
    ck_assert_msg(!image_read(&image, path, &problem), "%s was read", path);
    return problem.message;
}

static size_t read_bytes(const char *path, uint8_t *bytes, size_t room) {
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(bytes, 1, room, file);
    fclose(file);
    return size;
}

static void write_bytes(const char *path, const char *mode, const void *bytes, size_t size) {
    FILE *file = fopen(path, mode);
    ck_assert_ptr_nonnull(file);
    fwrite(bytes, 1, size, file);
    fclose(file);
}

static void put_word(uint8_t *bytes, uint32_t word) {
    for (unsigned i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(word >> 8 * i);
    }
}

static void assert_flash_equals_f_bin(const char *path, processor_kind_t kind, uint32_t start) {
    static uint8_t expected[8192];
    const size_t size = read_bytes("f.bin", expected, sizeof expected);
    load(path);
    ck_assert_int_eq(image.kind, kind);
    ck_assert_uint_eq(image.start, start);
    ck_assert_uint_eq(image.size, size);
    ck_assert_mem_eq(image.flash, expected, size);
}

static void build_stm32(unsigned offset) {
    shell(SUITE_DIR "/scripts/build_stm32_image.sh %u", offset);
}

// Appends a DFU suffix. Its checksum is the complement of the standard CRC-32, which is taken here
// from the trailer that gzip writes.
static void add_dfu_suffix(const char *path) {
    static const uint8_t SUFFIX[] = {0xFF, 0xFF, 0x11, 0xDF, 0x83, 0x04, 0, 1, 'U', 'F', 'D', 16};
    uint8_t crc[4];
    write_bytes(path, "ab", SUFFIX, sizeof SUFFIX);
    shell("gzip -c %s | tail -c 8 > crc", path);
    read_bytes("crc", crc, sizeof crc);
    for (size_t i = 0; i < sizeof crc; i++) {
        crc[i] = (uint8_t)~crc[i];
    }
    write_bytes(path, "ab", crc, sizeof crc);
}

static void write_uf2(const char *path, uint32_t start, uint32_t family) {
    uint8_t bytes[8192];
    const uint32_t size = (uint32_t)read_bytes("f.bin", bytes, sizeof bytes);
    const uint32_t count = (size + 255) / 256;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t piece = i + 1 < count ? 256 : size - 256 * i;
        const uint32_t header[] = {0x0A324655, 0x9E5D5157, 0x2000, start + 256 * i,
                                   piece,      i,          count,  family};
        uint8_t block[512] = {0};
        for (size_t word = 0; word < COUNT_OF(header); word++) {
            put_word(block + 4 * word, header[word]);
        }
        memcpy(block + 32, bytes + 256 * i, piece);
        put_word(block + 508, 0x0AB16F30);
        write_bytes(path, i == 0 ? "wb" : "ab", block, sizeof block);
    }
}

static void write_dfuse(const char *path, uint32_t start) {
    uint8_t bytes[8192] = "DfuSe\1\0\0\0\0\1Target";
    const uint32_t size = (uint32_t)read_bytes("f.bin", bytes + 293, sizeof bytes - 293);
    put_word(bytes + 6, 293 + size);
    put_word(bytes + 277, 8 + size);
    put_word(bytes + 281, 1);
    put_word(bytes + 285, start);
    put_word(bytes + 289, size);
    write_bytes(path, "wb", bytes, 293 + size);
    add_dfu_suffix(path);
}

START_TEST(every_format_gives_the_same_flash_at_any_offset) {
    static const unsigned OFFSETS[] = {0, 0x2000, 0x6000, 0x10000};
    for (size_t i = 0; i < COUNT_OF(OFFSETS); i++) {
        const uint32_t start = 0x08000000 + OFFSETS[i];
        build_stm32(OFFSETS[i]);
        shell("cp f.bin suffixed.bin");
        add_dfu_suffix("suffixed.bin");
        write_uf2("f.uf2", start, 0x5EE21072);
        write_dfuse("f.dfu", start);
        const char *const paths[] = {"f.bin", "f.hex", "f.elf", "suffixed.bin", "f.uf2", "f.dfu"};
        for (size_t path = 0; path < COUNT_OF(paths); path++) {
            assert_flash_equals_f_bin(paths[path], PROCESSOR_STM32, start);
        }
    }
}
END_TEST

START_TEST(an_avr_image_has_its_device_and_eeprom) {
    write_file("f.c", "#include <avr/eeprom.h>\nunsigned char EEMEM kept[] = {7, 8};\n"
                      "volatile int n = 5;\nint main(void) { return n; }\n");
    shell("avr-gcc -mmcu=atmega32u4 -Os -o f.elf f.c; avr-gcc -mmcu=atmega32u4 -c f.c");
    shell("avr-objcopy -O ihex f.elf f.hex; avr-objcopy -R .eeprom -O binary f.elf f.bin");
    shell("avr-objcopy -I ihex -O elf32-avr f.hex wrapped.elf");
    assert_flash_equals_f_bin("f.bin", PROCESSOR_AVR, 0);
    const char *const paths[] = {"f.hex", "wrapped.elf", "f.elf"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_flash_equals_f_bin(paths[i], PROCESSOR_AVR, 0);
        ck_assert_uint_eq(image.eeprom_size, 2);
        ck_assert_mem_eq(image.eeprom, "\7\10\377", 3);
    }
    ck_assert_str_eq(image.device, "atmega32u4");
    ck_assert(!image_require(&image, PROCESSOR_STM32, "f.elf", &problem));
    assert_contains(problem.message, "f.elf:*AVR*`is31sim avr`");
    assert_contains(refusal_of("f.o"), "not an object");
}
END_TEST

START_TEST(hex_is_read_however_it_was_saved) {
    static const char *const CHANGES[] = {"tr -d '\\r'",
                                          "tr -d '\\n'",
                                          "tr A-F a-f",
                                          "sed 's/^/  /; s/\\r/ \\n/'",
                                          "{ printf '\\357\\273\\277'; cat; printf '\\032'; }",
                                          "iconv -t UTF-16"};
    build_stm32(0);
    for (size_t i = 0; i < COUNT_OF(CHANGES); i++) {
        shell("%s <f.hex >g.hex", CHANGES[i]);
        assert_flash_equals_f_bin("g.hex", PROCESSOR_STM32, 0x08000000);
    }
    // A segment address record holds a sixteenth of the real address. The gap between the two bytes
    // must read as erased flash.
    write_file("g.hex", ":020000021000EC\n:0100000041BE\n:0100020042BB\n:00000001FF\n");
    load("g.hex");
    ck_assert_uint_eq(image.start, 0x10000);
    ck_assert_uint_eq(image.size, 3);
    ck_assert_mem_eq(image.flash, "A\377B", 3);
}
END_TEST

START_TEST(a_damaged_hex_line_is_reported_with_its_position) {
    static const struct {
        const char *line, *message;
    } CASES[] = {{":0100010042BD\n:00000001FF\n", "g.hex:2:12:*checksum"},
                 {":01000100G2BC\n:00000001FF\n", "g.hex:2:10:*hexadecimal"},
                 {":0100010042\n:00000001FF\n", "g.hex:2:12:*shorter"},
                 {":0100010042BC00\n:00000001FF\n", "g.hex:2:14:*longer"},
                 {"\n0100010042BC\n:00000001FF\n", "g.hex:3:1:*begin"},
                 {":0100010642B6\n:00000001FF\n", "g.hex:2:8:*record type"},
                 {":0100000400FB\n:00000001FF\n", "g.hex:2:2:*address record"},
                 {":0100010042BC\n", "g.hex:2:1:*end-of-file"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char text[128];
        snprintf(text, sizeof text, ":0100000041BE\n%s", CASES[i].line);
        write_file("g.hex", text);
        assert_contains(refusal_of("g.hex"), CASES[i].message);
    }
}
END_TEST

START_TEST(damaged_files_and_other_files_are_rejected) {
    static const struct {
        const char *command, *message;
    } CASES[] = {{"head -c 300 f.elf", "cut short"},
                 {"head -c 700 f.uf2", "byte 512*damaged"},
                 {"head -c 512 f.uf2", "cut short"},
                 {"head -c 400 f.dfu", "cut short"},
                 {"{ printf D; tail -c +3 f.dfu; }", "checksum*DFU"},
                 {"cat /bin/sh", "is31sim run"},
                 {"true", "is empty"},
                 {"echo '<!DOCTYPE html>'", "a web page"},
                 {"echo :00000001FF", "contains no program"},
                 {"gzip -c f.bin", "vector table"}};
    build_stm32(0);
    write_uf2("f.uf2", 0x08000000, 0x5EE21072);
    write_dfuse("f.dfu", 0x08000000);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        shell("%s > g", CASES[i].command);
        assert_contains(refusal_of("g"), CASES[i].message);
    }
    assert_contains(refusal_of("missing"), "missing:*opened");
    assert_contains(refusal_of("."), "cannot be read");
}
END_TEST

START_TEST(concatenated_images_are_separated_at_their_suffixes) {
    build_stm32(0x2000);
    shell("cp f.bin second.bin");
    build_stm32(0);
    shell("cp f.bin first.bin");
    add_dfu_suffix("first.bin");
    add_dfu_suffix("second.bin");
    shell("cat first.bin second.bin >both.bin");
    assert_flash_equals_f_bin("both.bin", PROCESSOR_STM32, 0x08000000);
    assert_contains(image.remark, "contains 2 images");

    add_dfu_suffix("first.bin");
    shell("cat first.bin second.bin second.bin >three.bin");
    assert_flash_equals_f_bin("three.bin", PROCESSOR_STM32, 0x08000000);
    assert_contains(image.remark, "contains 3 images");

    shell("{ cat first.bin; tail -c +2 second.bin; } >late.bin");
    shell("{ head -c 99 first.bin; tail -c +101 first.bin; cat second.bin; } >early.bin");
    assert_contains(refusal_of("late.bin"), "damaged");
    assert_contains(refusal_of("early.bin"), "damaged");
}
END_TEST

// Makes f.uf2, and splits it into its blocks, b00, b01 and so on. Also makes `junk`, which is a
// block of other data, and other.uf2, which is for another family but has the same addresses.
static void make_uf2_pieces(void) {
    build_stm32(0x2000);
    write_uf2("other.uf2", 0x08000000, 0xE48BFF56);
    build_stm32(0);
    write_uf2("f.uf2", 0x08000000, 0x5EE21072);
    shell("split -d -b 512 f.uf2 b; test -f b02; head -c 512 <(yes) >junk");
}

START_TEST(uf2_blocks_may_come_in_any_order_and_among_others) {
    static const char *const FILES[] = {"$(ls -r b0*)",     "b01 b0* b00",     "junk junk junk b0*",
                                        "b00 junk b0[1-9]", "other.uf2 f.uf2", "f.uf2 other.uf2",
                                        "f.uf2 f.hex"};
    make_uf2_pieces();
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        shell("cat %s >g", FILES[i]);
        assert_flash_equals_f_bin("g", PROCESSOR_STM32, 0x08000000);
        ck_assert_int_eq(image.remark[0] != '\0', strstr(FILES[i], "other") != NULL);
    }
}
END_TEST

START_TEST(a_lost_uf2_block_is_named) {
    static const char *const CASES[][2] = {{"b0[1-9]", "number 0*missing"},
                                           {"b00 b0[2-9]", "number 1*missing"},
                                           {"b00 b00 b0[2-9]", "number 1*missing"},
                                           {"b00 junk b0[2-9]", "number 1*missing"},
                                           {"other.uf2 b00 b0[2-9]", "number 1*missing"}};
    make_uf2_pieces();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        shell("cat %s >g", CASES[i][0]);
        assert_contains(refusal_of("g"), CASES[i][1]);
    }
}
END_TEST

static void assert_is_for(const char *path, const char *words) {
    const outcome_t outcome = shell_exits(2, "is31sim %s", path);
    assert_contains(outcome.err, words);
    assert_contains(outcome.err, "not simulated");
}

// Writes f.bin with a Cortex-M vector table, after `skipped` bytes of padding. The vectors are for
// code that is linked at `start`, and the code contains the address `mentioned`.
static void write_cortex_m(size_t skipped, uint32_t start, uint32_t mentioned) {
    uint8_t bytes[1024] = {0};
    put_word(bytes + skipped, 0x20001000);
    for (size_t i = 1; i < 16; i++) {
        put_word(bytes + skipped + 4 * i, start + 0x101);
    }
    put_word(bytes + skipped + 0x100, 0xE7FE);
    put_word(bytes + skipped + 0x104, mentioned);
    write_bytes("f.bin", "wb", bytes, sizeof bytes);
}

START_TEST(other_processors_are_named) {
    write_cortex_m(0, 0, 0x40064000);
    assert_is_for("f.bin", "a Kinetis");
    write_cortex_m(0, 0x4000, 0x41004000);
    assert_is_for("f.bin", "a SAMD");
    write_cortex_m(0, 0, 0);
    assert_is_for("f.bin", "ARM*other than");
    write_uf2("f.uf2", 0x26000, 0xADA52840);
    assert_is_for("f.uf2", "an nRF52");
    write_cortex_m(256, 0x10000100, 0);
    assert_is_for("f.bin", "an RP2040");
    write_uf2("f.uf2", 0x10000000, 0xE48BFF56);
    assert_is_for("f.uf2", "an RP2040");
}
END_TEST

// If a capture were mistaken for a firmware image, `is31sim FILE` would not replay it.
START_TEST(no_capture_is_mistaken_for_an_image) {
    assert_no_image_in(SOURCE_DIR "/traces");

    // A logic analyser's raw samples are long runs of one value. No such run may be mistaken for a
    // vector table.
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        uint8_t samples[256];
        memset(samples, (int)value, sizeof samples);
        samples[2] ^= 1;
        write_bytes("samples", "wb", samples, sizeof samples);
        ck_assert_msg(!is_image_file("samples"), "samples of %02Xh are mistaken for an image",
                      value);
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(every_format_gives_the_same_flash_at_any_offset,
                     an_avr_image_has_its_device_and_eeprom, hex_is_read_however_it_was_saved,
                     a_damaged_hex_line_is_reported_with_its_position,
                     damaged_files_and_other_files_are_rejected,
                     concatenated_images_are_separated_at_their_suffixes,
                     uf2_blocks_may_come_in_any_order_and_among_others, a_lost_uf2_block_is_named,
                     other_processors_are_named, no_capture_is_mistaken_for_an_image);
}
