// Reads a QMK keyboard's processor, bootloader, clock frequency and I2C EEPROM, and the pin that is
// wired to SDB.
#include <stdio.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/keyboard.h"

enum { USUAL_AVR_HZ = 16000000, FASTEST_HZ = 1000000000 };

typedef struct {
    const char *name, *processor, *bootloader;
} development_board_t;

static const development_board_t DEVELOPMENT_BOARDS[] = {
    {"bit_c_pro", "RP2040", "rp2040"},
    {"blackpill_f401", "STM32F401", "stm32-dfu"},
    {"blackpill_f411", "STM32F411", "stm32-dfu"},
    {"blok", "RP2040", "rp2040"},
    {"bluepill", "STM32F103", "stm32duino"},
    {"bonsai_c4", "STM32F411", "stm32-dfu"},
    {"elite_c", "atmega32u4", "atmel-dfu"},
    {"elite_pi", "RP2040", "rp2040"},
    {"helios", "RP2040", "rp2040"},
    {"imera", "RP2040", "rp2040"},
    {"kb2040", "RP2040", "rp2040"},
    {"liatris", "RP2040", "rp2040"},
    {"michi", "RP2040", "rp2040"},
    {"promicro", "atmega32u4", "caterina"},
    {"promicro_rp2040", "RP2040", "rp2040"},
    {"proton_c", "STM32F303", "stm32-dfu"},
    {"stemcell", "STM32F411", "tinyuf2"},
    {"svlinky", "RP2040", "rp2040"},
};

static development_board_t development_board(const keyboard_t *keyboard) {
    const char *name = cJSON_GetStringValue(keyboard_json(keyboard, "development_board", NULL));
    for (size_t i = 0; i < COUNT_OF(DEVELOPMENT_BOARDS); i++) {
        if (name != NULL && strcmp(name, DEVELOPMENT_BOARDS[i].name) == 0) {
            return DEVELOPMENT_BOARDS[i];
        }
    }
    return (development_board_t){"", "", ""};
}

static void copy_setting(const keyboard_t *keyboard, const char *variable, const char *key,
                         const char *otherwise, char name[PROCESSOR_NAME_SIZE]) {
    const char *text = keyboard_setting(keyboard, variable, key, NULL);
    snprintf(name, PROCESSOR_NAME_SIZE, "%s", text != NULL ? text : otherwise);
    make_printable(name);
}

// In QMK trees from 2019, MCU names only the core, such as cortex-m4. The chip's name then comes
// from the linker script, such as STM32F303xC.
void keyboard_name_processor(const keyboard_t *keyboard, char name[PROCESSOR_NAME_SIZE]) {
    copy_setting(keyboard, "MCU", "processor", development_board(keyboard).processor, name);
    const char *script = macro_text(&keyboard->variables, "MCU_LDSCRIPT");
    if (strncmp(name, "cortex", strlen("cortex")) == 0 && script != NULL) {
        snprintf(name, PROCESSOR_NAME_SIZE, "%.*s", (int)strcspn(script, "x_"), script);
        make_printable(name);
    }
}

static double setting(keyboard_t *keyboard, const char *macro, double most, double usual) {
    const double value = keyboard_number(keyboard, macro, usual);
    return value >= 1 && value <= most ? value : usual;
}

// Returns an AVR's F_CPU, or the frequency of an STM32's crystal. F_CPU is a make variable, which
// is turned into a macro here, as it is in QMK's build.
static uint32_t clock_of(keyboard_t *keyboard, const char *name) {
    if (strncmp(name, "atmega", 6) != 0 && strncmp(name, "at90", 4) != 0) {
        return (uint32_t)setting(keyboard, "STM32_HSECLK", FASTEST_HZ, 0);
    }
    macro_define(&keyboard->macros, "F_CPU", macro_text(&keyboard->variables, "F_CPU"));
    return (uint32_t)setting(keyboard, "F_CPU", FASTEST_HZ, USUAL_AVR_HZ);
}

static void find_sdb_pin(const keyboard_t *keyboard, pin_name_t pin) {
    char current[2 * WORD_SIZE];
    snprintf(current, sizeof current, "%s_SDB_PIN", keyboard->driver);
    if (!find_macro_pin(keyboard, current, pin)) {
        find_macro_pin(keyboard, "LED_DRIVER_SHUTDOWN_PIN", pin);
    }
}

static board_eeprom_t find_eeprom(keyboard_t *keyboard) {
    static const struct {
        const char *macro;
        uint32_t size;
    } KINDS[] = {{"EEPROM_I2C_CAT24C512", 65536}, {"EEPROM_I2C_RM24C512C", 65536},
                 {"EEPROM_I2C_24LC256", 32768},   {"EEPROM_I2C_MB85RC256V", 32768},
                 {"EEPROM_I2C_24LC128", 16384},   {"EEPROM_I2C_24LC32A", 4096}};
    const char *driver = keyboard_setting(keyboard, "EEPROM_DRIVER", "eeprom", "driver");
    if (driver == NULL || strcmp(driver, "i2c") != 0) {
        return (board_eeprom_t){0};
    }
    board_eeprom_t usual = DEFAULT_EEPROM;
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        usual.size =
            macro_text(&keyboard->macros, KINDS[i].macro) != NULL ? KINDS[i].size : usual.size;
    }
    return (board_eeprom_t){
        (uint32_t)setting(keyboard, "EXTERNAL_EEPROM_BYTE_COUNT", MAX_EEPROM_SIZE, usual.size),
        (uint8_t)(setting(keyboard, "EXTERNAL_EEPROM_I2C_BASE_ADDRESS", UINT8_MAX,
                          2 * usual.address) /
                  2),
        (uint8_t)setting(keyboard, "EXTERNAL_EEPROM_ADDRESS_SIZE", 2, usual.address_bytes)};
}

void keyboard_read_processor(keyboard_t *keyboard, board_processor_t *processor) {
    keyboard_name_processor(keyboard, processor->name);
    copy_setting(keyboard, "BOOTLOADER", "bootloader", development_board(keyboard).bootloader,
                 processor->bootloader);
    processor->clock_hz = clock_of(keyboard, processor->name);
    find_sdb_pin(keyboard, processor->sdb_pin);
    processor->eeprom = find_eeprom(keyboard);
}
