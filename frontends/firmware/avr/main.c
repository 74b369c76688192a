// is31sim-avr: the `avr` command, apart because simavr is under the GPL and is optional.
#include <avr_eeprom.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "frontends/cli/command.h"
#include "frontends/cli/helper.h"
#include "frontends/firmware/avr/firmware.h"
#include "frontends/firmware/avr/machine.h"

enum { DEFAULT_HZ = 16000000, LEAST_HZ = 32768, DEFAULT_SECONDS = 10, STEPS_A_LOOK = 1024 };
enum { WDTCSR = 0x60, WDE = 0x08 };

typedef struct {
    const char *name, *intb, *ports;
    bool has_usb;
} mcu_t;

static const mcu_t MCUS[] = {{"atmega328p", "PD2", "BCD", false},
                             {"atmega32u4", "PE6", "BCDEF", true}};

static firmware_t firmware;
static machine_t machine;
static const char *fault; // what simavr last complained of

static void on_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr, (void)arguments;
    if (level == LOG_ERROR && strstr(format, "Invalid") != NULL) {
        fault = strstr(format, "Opcode") != NULL  ? "it met an invalid instruction"
                : strstr(format, "write") != NULL ? "it wrote outside its RAM"
                                                  : "it read outside its RAM";
    }
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr, (void)cycles;
}

static const mcu_t *choose_mcu(const options_t *options, problem_t *problem) {
    const char *built_for = firmware.device[0] != '\0' ? firmware.device : NULL;
    const char *name = options->mcu != NULL ? options->mcu : built_for ? built_for : MCUS[0].name;
    for (const mcu_t *mcu = MCUS; mcu < MCUS + sizeof MCUS / sizeof MCUS[0]; mcu++) {
        if (strcasecmp(mcu->name, name) == 0) {
            if (built_for != NULL && strcmp(built_for, mcu->name) != 0) {
                tell("the firmware was built for an %s, and is run on an %s", built_for, mcu->name);
            }
            return mcu;
        }
    }
    problem_set(problem,
                "is31sim: an %.40s is not simulated; build for an atmega328p or atmega32u4", name);
    return NULL;
}

static bool parse_pin(const mcu_t *mcu, const char *name, mcu_pin_t *pin, problem_t *problem) {
    if (strlen(name) != 3 || toupper((unsigned char)name[0]) != 'P' || name[2] < '0' ||
        name[2] > '7' || strchr(mcu->ports, toupper((unsigned char)name[1])) == NULL) {
        return problem_set(problem, "is31sim: an %s has no pin '%.20s'; give one such as %s",
                           mcu->name, name, mcu->intb);
    }
    *pin = (mcu_pin_t){(char)toupper((unsigned char)name[1]), (uint8_t)(name[2] - '0')};
    return true;
}

// simavr reports an access outside a memory, but then makes it, so each gets its whole address
// space.
static bool widen(uint8_t **memory, size_t used, size_t size) {
    uint8_t *wider = calloc(size, 1);
    if (wider != NULL) {
        memcpy(wider, *memory, used);
        free(*memory);
        *memory = wider;
    }
    return wider != NULL;
}

static bool build_machine(const options_t *options, problem_t *problem) {
    const mcu_t *mcu = NULL;
    if (!firmware_read(&firmware, options->operands.items[0], problem) ||
        (mcu = choose_mcu(options, problem)) == NULL ||
        !parse_pin(mcu, options->intb_pin ? options->intb_pin : mcu->intb, &machine.intb,
                   problem) ||
        (options->sdb_pin != NULL && !parse_pin(mcu, options->sdb_pin, &machine.sdb, problem))) {
        return false;
    }
    if (options->mcu_hz != 0 && options->mcu_hz < LEAST_HZ) {
        return problem_set(problem, "is31sim: --freq is in hertz, from 32768 up; try 16M");
    }
    avr_global_logger_set(on_log);
    avr_t *avr = machine.avr = avr_make_mcu_by_name(mcu->name);
    if (avr == NULL || avr_init(avr) != 0 || !widen(&avr->data, avr->ramend + 1U, 1U << 16) ||
        !widen(&avr->flash, FLASH_SIZE, (1U << 24) + FLASH_SIZE)) {
        return problem_set(problem, "is31sim: simavr could not make an %s", mcu->name);
    }
    avr->frequency = options->mcu_hz != 0 ? (uint32_t)options->mcu_hz : DEFAULT_HZ;
    avr->vcc = avr->avcc = avr->aref = 5000;
    avr->sleep = skip_sleep;
    avr_loadcode(avr, firmware.flash, FLASH_SIZE, 0);
    avr->pc = avr->reset_pc = firmware.flash_start & ~1U;
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &(avr_eeprom_desc_t){firmware.eeprom, 0, EEPROM_SIZE});
    twi_attach(&machine);
    serial_attach(&machine, mcu->has_usb);
    return true;
}

// In `exit`, or any other jump to itself that neither an interrupt nor the watchdog can end.
static bool has_halted(const avr_t *avr) {
    return avr->state == cpu_Done ||
           (!avr->sreg[S_I] && avr->flash[avr->pc] == 0xFF && avr->flash[avr->pc + 1] == 0xCF &&
            !(avr->data[WDTCSR] & WDE) && machine.twi.doing == TWI_IDLE);
}

typedef struct {
    avr_flashaddr_t last_pc;
    uint64_t restarts, first_restart_ns;
} course_t;

// False once it has crashed.
static bool step(avr_t *avr, course_t *course) {
    course->last_pc = avr->pc;
    machine.was_reset = false;
    avr_run(avr);
    if (avr->pc == avr->reset_pc && course->last_pc != avr->pc && !machine.was_reset &&
        course->restarts++ == 0) {
        course->first_restart_ns = machine_now(&machine);
    }
    if (avr->pc >= firmware.flash_end && fault == NULL) {
        fault = "it jumped out of its program, as after a bad pointer or a stack overflow";
    }
    return fault == NULL && avr->state != cpu_Crashed;
}

static int run_firmware(harness_t *harness, uint64_t limit_ns, course_t *course) {
    avr_t *avr = machine.avr;
    const uint64_t hz = avr->frequency;
    const uint64_t last_cycle = limit_ns / NS_PER_S * hz + limit_ns % NS_PER_S * hz / NS_PER_S;
    for (uint64_t steps = 0; avr->cycle < last_cycle; steps++) {
        if (steps % STEPS_A_LOOK == 0 && (harness_stop(harness).wanted || has_halted(avr))) {
            break;
        }
        if (!step(avr, course)) {
            return refuse_with("the firmware crashed after %.6f s, at address 0x%04X: %s",
                               (double)machine_now(&machine) / NS_PER_S, course->last_pc,
                               fault != NULL ? fault : "simavr stopped it");
        }
    }
    return harness_stop(harness).signal != 0 ? STATUS_OF_SIGNAL + harness_stop(harness).signal
                                             : STATUS_DONE;
}

static int drive(harness_t *harness, const options_t *options) {
    machine.harness = harness;
    machine_wire(&machine);
    const uint64_t limit_ns = !options->at.from_end ? options->at.ns
                              : options->window     ? TIME_LIMIT_NS
                                                    : DEFAULT_SECONDS * NS_PER_S;
    course_t course = {0};
    const int status = run_firmware(harness, limit_ns, &course);
    const bool ran_out =
        status == STATUS_DONE && !has_halted(machine.avr) && !harness_stop(harness).wanted;
    harness_wait_until(harness, ran_out ? limit_ns : machine_now(&machine));
    if (ran_out && options->at.from_end) {
        tell("the firmware was stopped after %d s; --at sets another time", DEFAULT_SECONDS);
    }
    if (course.restarts > 0) {
        tell("the firmware jumped to its reset vector, first after %.6f s, as it does on a null "
             "pointer or an interrupt with no handler",
             (double)course.first_restart_ns / NS_PER_S);
    }
    if (status == STATUS_DONE && !harness_saw_traffic(harness)) {
        return refuse_with(
            "the firmware sent nothing on its TWI bus in %.6f s; give a later --at if "
            "it starts slowly. I2C made in software on other pins is not seen",
            (double)harness_sim(harness)->now_ns / NS_PER_S);
    }
    return status == STATUS_DONE && options->strict && course.restarts > 0 ? STATUS_FAILED : status;
}

static int run(const options_t *options) {
    problem_t problem;
    setvbuf(stdout, NULL, _IOLBF, 0);
    return build_machine(options, &problem) ? with_harness(options, drive) : refuse(&problem);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
