#include "traces/shell/programs.h"

#include <string.h>

#include "base/arrays.h"
#include "base/digits.h"
#include "traces/shell/tokens.h"

static const char *const TOOLS[] = {"i2cset", "i2cget", "i2ctransfer"};

program_kind_t program_kind(text_t name) {
    static const char *const NAMES[PROGRAM_UNKNOWN] = {
        [PROGRAM_HARMLESS] = "echo printf true : date clear pwd cd ls mkdir touch sync modprobe "
                             "set yes shift dirname basename",
        [PROGRAM_CONDITION] = "test [ [[ false grep egrep fgrep cmp diff pgrep pidof which type "
                              "hash command expr read let",
        [PROGRAM_UTILITY] = "logger cat tee head tail awk sed cut tr man whereis apt apt-get dpkg "
                            "opkg chmod chown cp mv rm ln pkill killall dmesg stat file trap",
        [PROGRAM_GPIO] = "gpioset gpio raspi-gpio pinctrl pigs config-pin",
        [PROGRAM_SHELL] = "sh bash dash ash zsh ksh su ssh adb",
        [PROGRAM_RUNNER] = "source . eval perl ruby node php lua java make is31sim"};
    for (program_kind_t kind = 0; kind < PROGRAM_UNKNOWN; kind++) {
        if (is_any_of(name, NAMES[kind])) {
            return kind;
        }
    }
    const bool is_own_program = text_has(name, "/") || text_has(name, "$") ||
                                text_has(name, ".sh") || text_has(name, ".py");
    const bool is_bus_program = text_starts(name, "i2c") && !text_is(name, "i2c") &&
                                leading_name(name).length == name.length;
    return is_own_program || is_bus_program || text_starts(name, "python") ? PROGRAM_RUNNER
                                                                           : PROGRAM_UNKNOWN;
}

// Removes the folder from a program's path, so that "/bin/echo" is recognised as "echo". This is
// done for the system's standard folders, and for the i2c-tools and the GPIO programs in any
// folder. Any other path is kept, because it may be the user's own program.
static text_t without_folder(text_t path) {
    text_t name = path;
    while (text_has(name, "/")) {
        text_split(&name, '/');
    }
    const text_t folder = {path.at, path.length - name.length};
    const bool is_system =
        is_any_of(folder, "/bin/ /sbin/ /usr/bin/ /usr/sbin/ /usr/local/bin/ /base/system/bin/");
    return is_system || (folder.length > 0 && mentions_a_tool(name)) ||
                   program_kind(name) == PROGRAM_GPIO
               ? name
               : path;
}

static bool is_wrapper(text_t name, text_t rest) {
    const text_t next = text_word(&rest);
    return text_starts(name, "$SUDO") ||
           is_any_of(name, "sudo doas env time nice nohup timeout busybox builtin exec") ||
           (is_any_of(name, "command") && !text_starts(next, "-"));
}

text_t take_program_name(text_t *words) {
    text_t name = without_folder(text_word(words));
    while (is_wrapper(name, *words)) {
        do {
            name = text_word(words);
        } while (name.length > 0 &&
                 (name.at[0] == '-' || digit_of(name.at[0]) < 10 || text_has(name, "=")));
        name = without_folder(name);
    }
    return name;
}

bool mentions_a_tool(text_t text) {
    return text_has(text, TOOLS[0]) || text_has(text, TOOLS[1]) || text_has(text, TOOLS[2]);
}

bool calls_a_tool(text_t text) {
    for (size_t i = 0; i < COUNT_OF(TOOLS); i++) {
        for (text_t rest = text; text_has(rest, TOOLS[i]);) {
            text_split_at(&rest, TOOLS[i]);
            const text_t next = text_trim(rest);
            if (next.length > 0 && next.at[0] != '\0' &&
                strchr("-$\"'0123456789", next.at[0]) != NULL) {
                return true;
            }
        }
    }
    return false;
}
