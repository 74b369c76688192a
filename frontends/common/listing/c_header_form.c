// Writes a listing as a C header. The header has a table for the start, a table for the loop, and a
// function that plays a table. On an AVR, the tables stay in flash.
#include <inttypes.h>
#include <string.h>

#include "frontends/common/listing/form.h"

enum { BYTES_PER_LINE = 14, MAX_BYTES_BESIDE_COMMENT = 2 };

static const char OPENING[] =
    "//\n"
    "// Call $name_play($name_start) once, and then $name_play($name_loop) for each loop.\n"
    "// In an Arduino sketch, first call Wire.begin() and Wire.setClock($NAME_BUS_HZ).\n"
    "// On any other platform, define the is31_ functions that are declared below the tables.\n"
    "#ifndef $NAME_IS31_TABLES_H\n"
    "#define $NAME_IS31_TABLES_H\n"
    "\n"
    "#include <stdint.h>\n"
    "\n"
    "#ifndef IS31_TABLE_FORMAT\n"
    "#define IS31_TABLE_FORMAT\n"
    "// A table is a series of records. Each record is a target byte, a count, and that many "
    "bytes.\n"
    "// The target is either the 7-bit address of the chip to write to, or one of these codes.\n"
    "enum { IS31_END = 0, IS31_WAIT = 0x80, IS31_READ = 0x81, IS31_SDB = 0x82 };\n"
    "#define IS31_WAIT_US(us) \\\n"
    "    IS31_WAIT, 4, (us) & 0xFF, (us) >> 8 & 0xFF, (us) >> 16 & 0xFF, (us) >> 24 & 0xFF\n"
    "#ifdef __AVR__\n"
    "#include <avr/pgmspace.h>\n"
    "#define IS31_IN_FLASH PROGMEM\n"
    "#define IS31_BYTE_AT(address) pgm_read_byte(address)\n"
    "#else\n"
    "#define IS31_IN_FLASH\n"
    "#define IS31_BYTE_AT(address) (*(address))\n"
    "#endif\n"
    "#endif\n"
    "\n"
    "static const uint8_t $name_start[] IS31_IN_FLASH = {\n";

static const char BUS_FUNCTIONS[] =
    "#if defined(ARDUINO) && defined(__cplusplus) && !defined(IS31_OWN_BUS)\n"
    "#include <Arduino.h>\n"
    "#include <Wire.h>\n"
    "#if defined(BUFFER_LENGTH) && BUFFER_LENGTH < $NAME_LONGEST_RECORD\n"
    "#error \"Wire's buffer is too small for the writes in $name; generate it again with "
    "--max-burst 32\"\n"
    "#endif\n"
    "#ifndef IS31_WIRE_FUNCTIONS\n"
    "#define IS31_WIRE_FUNCTIONS\n"
    "static inline void is31_write(uint8_t address, const uint8_t *bytes, uint8_t count) {\n"
    "    Wire.beginTransmission(address);\n"
    "    Wire.write(bytes, count);\n"
    "    Wire.endTransmission();\n"
    "}\n"
    "static inline void is31_wait_us(uint32_t us) {\n"
    "    delay(us / 1000);\n"
    "    delayMicroseconds(us % 1000);\n"
    "}\n"
    "static inline void is31_read(uint8_t address, uint8_t count) {\n"
    "    Wire.requestFrom(address, count);\n"
    "}\n"
    "#endif\n"
    "#else\n"
    "// Define this to send one I2C write, from START to STOP, to a 7-bit address.\n"
    "void is31_write(uint8_t address, const uint8_t *bytes, uint8_t count);\n"
    "void is31_wait_us(uint32_t us);\n";

static void begin(const listing_file_t *output) {
    print_comment_lines(output->out, "// ", output->settings.heading);
    print_with_names(output, OPENING);
}

static void print_write(FILE *out, const listing_record_t *record) {
    const bool is_short =
        record->count <= MAX_BYTES_BESIDE_COMMENT && strchr(record->comment, '\n') == NULL;
    if (!is_short) {
        print_comment_lines(out, "    // ", record->comment);
    }
    fprintf(out, "    0x%02X, %zu,", record->target, record->count);
    for (size_t i = 0; i < record->count; i++) {
        fprintf(out, "%s 0x%02X,", i > 0 && i % BYTES_PER_LINE == 0 ? "\n       " : "",
                record->bytes[i]);
    }
    fprintf(out, is_short ? " // %s\n" : "\n", record->comment);
}

static void add(const listing_file_t *output, const listing_record_t *record) {
    if (record->target == TARGET_WAIT) {
        fprintf(output->out, "    IS31_WAIT_US(%" PRIu32 "UL),\n", record_wait_us(record));
    } else if (record->target == TARGET_READ || record->target == TARGET_SDB) {
        print_comment_lines(output->out, "    // ", record->comment);
        fprintf(output->out, "    %s, 2, 0x%02X, %u,\n",
                record->target == TARGET_READ ? "IS31_READ" : "IS31_SDB", record->bytes[0],
                record->bytes[1]);
    } else {
        print_write(output->out, record);
    }
}

static void begin_loop(const listing_file_t *output) {
    print_with_names(output,
                     "    IS31_END};\n\nstatic const uint8_t $name_loop[] IS31_IN_FLASH = {\n");
}

static void print_define(const listing_file_t *output, const char *name, uint64_t value,
                         const char *suffix) {
    fprintf(output->out, "#define %s_%s %" PRIu64 "%s\n", output->upper_name, name, value, suffix);
}

static void print_player(const listing_file_t *output) {
    print_with_names(
        output, "static inline void $name_play(const uint8_t *table) {\n"
                "    uint8_t bytes[$NAME_LONGEST_RECORD] = {0};\n"
                "    for (uint8_t target; (target = IS31_BYTE_AT(table++)) != IS31_END;) {\n"
                "        const uint8_t count = IS31_BYTE_AT(table++);\n"
                "        for (uint8_t i = 0; i < count; i++) bytes[i] = IS31_BYTE_AT(table++);\n"
                "        if (target < IS31_WAIT) is31_write(target, bytes, count);\n");
    if (output->has_reads) {
        fputs("        else if (target == IS31_READ) is31_read(bytes[0], bytes[1]);\n",
              output->out);
    }
    if (output->has_sdb) {
        fputs("        else if (target == IS31_SDB) is31_set_sdb(bytes[0], bytes[1]);\n",
              output->out);
    }
    fputs("        else is31_wait_us(bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 "
          "|\n"
          "                          (uint32_t)bytes[3] << 24);\n"
          "    }\n"
          "}\n",
          output->out);
}

static void end(const listing_file_t *output) {
    if (!output->has_loop) {
        begin_loop(output);
        fputs(
            "    // This table is empty, because the start table does everything that is needed.\n",
            output->out);
    }
    fputs("    IS31_END};\n\n", output->out);
    print_define(output, "BUS_HZ", output->settings.bus_hz,
                 "UL // the bus speed that the waits were calculated for");
    print_define(output, "LOOPS", output->has_loop ? output->loops : 1,
                 " // how many times to play the loop table; 0 means endlessly");
    print_define(output, "LONGEST_RECORD", output->longest_record, "\n");
    print_with_names(output, BUS_FUNCTIONS);
    if (output->has_reads) {
        fputs("// Define this to read `count` bytes over I2C. The bytes can be discarded.\n"
              "void is31_read(uint8_t address, uint8_t count);\n",
              output->out);
    }
    fputs("#endif\n", output->out);
    if (output->has_sdb) {
        fputs("// Define this, even in an Arduino sketch, to drive the SDB pin of the chip at "
              "`address`.\n"
              "// The address 0xFF means every chip.\n"
              "void is31_set_sdb(uint8_t address, uint8_t level);\n",
              output->out);
    }
    fputc('\n', output->out);
    print_player(output);
    fputs("\n#endif\n", output->out);
}

const form_t C_HEADER_FORM = {begin, add, begin_loop, end};
