#include "frontends/firmware/avr/choice.h"

#include <strings.h>

#include "frontends/common/command/messages.h"

enum { DEFAULT_HZ = 16000000, LEAST_HZ = 32768 };

#define DEFAULT_MCU "atmega328p"
#define SIMULATED "the simulated AVRs are the atmega328p, atmega32u4 and at90usb1286"

// Returns the name of the processor that the image was built for. An ELF file contains the name.
// For any other image, the end of the RAM identifies one of the simulated processors. Returns null
// if neither method works.
static const char *built_for(const image_t *image) {
    const avr_spec_t *mcu = mcu_with_ram_end(ram_end_of(image));
    return image->device[0] != '\0' ? image->device : mcu != NULL ? mcu->name : NULL;
}

static bool choose_processor(mcu_choice_t *choice, const image_t *image, const char *path,
                             const board_t *board, const mcu_options_t *options,
                             problem_t *problem) {
    const char *image_mcu = built_for(image);
    const char *board_mcu = board->processor.name[0] != '\0' ? board->processor.name : NULL;
    if (options->name == NULL && image_mcu == NULL && ram_end_of(image) != 0) {
        return problem_set(problem,
                           "%s: the image is for an AVR whose RAM ends at 0x%04X, which is not "
                           "simulated; " SIMULATED ". To run it on one of those anyway, use --mcu",
                           path, ram_end_of(image));
    }
    if (options->name == NULL && image_mcu != NULL && board_mcu != NULL &&
        strcasecmp(image_mcu, board_mcu) != 0) {
        return problem_set(
            problem,
            "%s: the image is for an %s, but the board's processor is the %s; pass the right "
            "version of the keyboard to --board, or add --mcu %s to run the image anyway",
            path, image_mcu, board_mcu, image_mcu);
    }
    const char *name = options->name != NULL ? options->name
                       : image_mcu != NULL   ? image_mcu
                       : board_mcu != NULL   ? board_mcu
                                             : DEFAULT_MCU;
    if ((choice->mcu = mcu_named(name)) == NULL) {
        return problem_set(problem, "is31sim: the %.40s is not simulated; " SIMULATED, name);
    }
    if (image_mcu != NULL && strcasecmp(image_mcu, name) != 0) {
        tell_user("the firmware was built for an %s, but is being run on an %s", image_mcu,
                  choice->mcu->name);
    } else if (options->name == NULL && image_mcu == NULL && board_mcu == NULL) {
        tell_user("the image does not show which processor it is for, so it is being run on an %s; "
                  "use --mcu to choose another",
                  name);
    }
    return true;
}

static bool check_fit(const avr_spec_t *mcu, const image_t *image, const char *path,
                      problem_t *problem) {
    const bool flash_fits = (uint64_t)image->start + image->size <= mcu->flash_size;
    return (flash_fits && image->eeprom_size <= mcu->eeprom_size) ||
           problem_set(problem, "%s: the image does not fit into the %u KiB of %s of an %s", path,
                       (flash_fits ? mcu->eeprom_size : mcu->flash_size) >> 10,
                       flash_fits ? "EEPROM" : "flash", mcu->name);
}

static bool choose_pin(const avr_spec_t *mcu, const char *name, mcu_pin_t *pin,
                       problem_t *problem) {
    *pin = (mcu_pin_t){0};
    return name[0] == '\0' || strcasecmp(name, "none") == 0 || pin_parse(name, &mcu->pins, pin) ||
           problem_set(problem, "is31sim: an %s has no pin '%.20s'; use a pin name such as %s",
                       mcu->name, name, mcu->default_intb);
}

bool mcu_choose(mcu_choice_t *choice, const image_t *image, const char *path, const board_t *board,
                const mcu_options_t *options, problem_t *problem) {
    choice->hz = options->hz != 0                 ? (uint32_t)options->hz
                 : board->processor.clock_hz != 0 ? board->processor.clock_hz
                                                  : DEFAULT_HZ;
    if (choice->hz < LEAST_HZ) {
        return problem_set(problem, "is31sim: the processor's clock is too slow; --freq is in "
                                    "hertz and must be at least 32768, as in --freq 16M");
    }
    if (!choose_processor(choice, image, path, board, options, problem) ||
        !check_fit(choice->mcu, image, path, problem)) {
        return false;
    }
    // On a keyboard, INTB is not connected by default, because its usual pin has another use, most
    // often in the switch matrix.
    const bool is_keyboard =
        board->processor.name[0] != '\0' || board->matrix.wiring != WIRING_UNKNOWN;
    const char *intb = options->intb_pin != NULL ? options->intb_pin
                       : is_keyboard             ? ""
                                                 : choice->mcu->default_intb;
    const char *sdb = options->sdb_pin != NULL ? options->sdb_pin : board->processor.sdb_pin;
    return choose_pin(choice->mcu, intb, &choice->intb, problem) &&
           choose_pin(choice->mcu, sdb, &choice->sdb, problem);
}
