// Tests the reader of shell scripts of i2c-tools commands. It must read the transfers that are
// certain to happen, and reject a script whose transfers depend on running it.
#include <stdbool.h>
#include <stdio.h>

#include "tests/support/replay.h"

#define UNLOCK "S 50 W A FE A C5 A P\n"

static outcome_t decode_with_status(int status, const char *text) {
    write_file("t.sh", text);
    return shell_exits(status, "is31sim decode --raw t.sh");
}

static outcome_t decode(const char *text) {
    return decode_with_status(0, text);
}

START_TEST(scripts_are_read_and_never_run) {
    const outcome_t outcome = decode("#!/bin/sh\n"
                                     "touch ran; CHIP=\"0x74\"\n"
                                     "sudo i2cset -y 1 $CHIP 0xFD 0x0B && sleep 0.5\n"
                                     "/usr/sbin/i2cset -y 1 ${CHIP} 0 0x0102 w\n"
                                     "i2cset -y 1 0x20 1 2 3 s\n"
                                     "i2cset -y 1 0x5A 0x06 0x3A26 wp\n"
                                     "i2cget -y 1 0x74 0x00 w >/dev/null\n"
                                     "i2ctransfer -y 1 w3@0x20 7+\n");
    // The packet error code CBh is the CRC-8 of the bytes B4h 06h 26h 3Ah.
    ck_assert_str_eq(
        outcome.out,
        "S 74 W A FD A 0B A P\nS 74 W A 00 A 02 A 01 A P\nS 20 W A 01 A 02 A 02 A 03 A P\nS 5A W A "
        "06 A 26 A 3A A CB A P\nS 74 W A 00 A Sr 74 R A 02 A 01 N P\nS 20 W A 07 A 08 A 09 A P\n");
    shell("test ! -e ran");
}
END_TEST

START_TEST(each_way_to_write_a_command_gives_one_transfer) {
    const char *scripts[] = {"i2cset -y 1 0x50 0xFE 0xC5 2>/dev/null",
                             "i2cset -y 1 0x50 0xFE 0xC5 >log 2>&1 # i2cget 1 2",
                             "echo y | i2cset 1 0x50 0xFE 0xC5",
                             "echo \"step #2; $1\"; i2cset -y 1 0x50 0xFE 0xC5",
                             "echo 'i2cset -y 1 0x50 0 0'\ni2cset -y 1 0x50 0xFE 0xC5",
                             "root@pi:~# i2cset -y 1 0x50 0xFE 0xC5\n0x00\n",
                             "pi@raspberrypi:~ $ sudo i2cset -y 1 0x50 0xFE 0xC5",
                             "set -e\nexport SET=\"i2cset -y 1\" A=0x50\n$SET \"$A\" 0xFE 0xC5",
                             "i2ctransfer -y 1 \\\n  w2@0x50 0xFE \\\n  0xC5",
                             "i2cset -y 1 0x50 0xFE 0xC5; exit 0\ni2cset -y 1 0x50 0 0"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        const outcome_t outcome = decode(scripts[i]);
        ck_assert_msg(strcmp(outcome.out, UNLOCK) == 0 && outcome.err[0] == '\0', "%s\n%s",
                      scripts[i], outcome.err);
    }
    ck_assert_str_eq(decode("i2cset -y 1 0x50 0xFE 2>/dev/null").out, "S 50 W A FE A P\n");
    ck_assert_double_eq(
        number_at(replay_json("usleep 1500\ni2cset -y 1 0x50 0 0\n", ""), "time_ns"),
        1500000 + 29 * 2500);
    assert_contains(decode("$ i2cset -y 1 0x50 0 0\nError: Write failed\n").err, "t.sh:2: warning");
}
END_TEST

// Puts `line` between two writes in a script, and checks that both writes are read. An empty
// `warning` means that there must be no warning. `is_unread` says whether the line must be counted
// as unread.
static void require_two_writes(const char *line, const char *warning, bool is_unread) {
    char script[1024];
    snprintf(script, sizeof script,
             "#!/bin/bash\nA=0x50\ni2cset -y 1 $A 0xFE 0xC5\n%s\ni2cset -y 1 $A 0xFD 3\n", line);
    const outcome_t outcome = decode(script);
    ck_assert_msg(strcmp(outcome.out, UNLOCK "S 50 W A FD A 03 A P\n") == 0 &&
                      has_pattern(outcome.err, warning) &&
                      (warning[0] != '\0' || outcome.err[0] == '\0'),
                  "%s\n%s%s", line, outcome.out, outcome.err);
    const bool has_unread_line =
        strstr(shell("is31sim convert t.sh -o -").out, "unread-lines") != NULL;
    ck_assert_msg(has_unread_line == is_unread, "%s", line);
}

START_TEST(lines_that_change_nothing_need_no_warning) {
    const char *lines[] = {"export PATH=$PATH:/usr/sbin",
                           "set -o nounset -euo pipefail",
                           "echo \"at $(date +%T), it's `pwd`\" >>log",
                           "DIR=$(cd \"$(dirname \"$0\")\" && pwd)",
                           "A=1 true; LIST=(1 2\n3); N=$((A + 1))",
                           "echo 'two\ni2cset -y 1 0x50 0 0\nlines'",
                           ": <<'END'\ni2cset -y 1 0x50 0 0\nit's old\nEND",
                           "unused() { A=1; i2cset -y 1 0x50 0 0; }",
                           "for i in 1 2; do echo $i; done",
                           "case $1 in a|b) echo;; (exit) : ;; *.sh) ;; esac",
                           "IFS=$'\\n\\t'; $SUDO echo $'it\\'s' \"5$'\"",
                           "exec >log 2>&1"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        require_two_writes(lines[i], "", false);
    }
}
END_TEST

START_TEST(other_commands_are_skipped_with_a_warning) {
    const char *cases[][2] = {
        {"logger -t leds \"ran i2cset -y\"", "t.sh:4: warning:*'logger'*skipped"},
        {"cat /etc/hostname | tr a b", "'cat' and 1 more"},
        {"cat <<-EOF\n\tUsage: i2cset -y 1\n\tEOF", "'cat'"},
        {"trap 'echo done' EXIT", "'trap'"},
        {"off() { i2cset -y 1 0x50 0 0; }; trap off INT", "'trap'"},
        {"true || exit 1", "t.sh:4: warning:*may exit"},
        {"[[ $EUID -ne 0 && -z $1 ]] && { echo root; exit 1; }", "may exit here"},
        {"if ! command -v i2cset >/dev/null\nthen\n  exit 1\nfi", "may exit here"},
        {"function die {\n echo \"$1\" >&2\n exit 1\n}\nwhich i2cset || die \"no i2cset -y\"",
         "'which'"},
        {"while [ ! -e /dev/i2c-1 ]; do sleep 1; done", "'[' and 1 more"},
        {"read -p \"Press A\" reply", "'read'"},
        {"sleep $DELAY", "'sleep'"},
        {"sleep 9 &\nwait", "'sleep' and 1 more"},
        {"gpioset gpiochip0 17=1", "SDB*assumed*high"},
        {"echo 1 >/sys/class/gpio/gpio4/value", "SDB"},
        {"sudo sh -c 'echo 1 >/sys/class/gpio/gpio4/value'", "SDB"},
        {"echo 4 | sudo tee /sys/class/gpio/export", "SDB"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require_two_writes(cases[i][0], cases[i][1], false);
    }
}
END_TEST

START_TEST(programs_that_may_use_the_bus_count_as_unread_lines) {
    const char *lines[] = {"./setup.sh", "python3 leds.py",          "i2cdump -y 1 0x50",
                           "$HELPER on", "printf '\\0' >/dev/i2c-1", "f() { ./setup; }; f"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        require_two_writes(lines[i], "t.sh:4: warning:*skipped*not understood", true);
    }
}
END_TEST

START_TEST(transfers_that_surely_happen_are_read) {
    const char *scripts[] = {
        "cd /tmp && i2cset -y 1 0x50 0xFE 0xC5 || exit 1",
        "if ! i2cset -y 1 0x50 0xFE 0xC5; then echo failed; fi",
        "OUT=$(i2cset -y 1 0x50 0xFE 0xC5 2>&1)",
        "{ timeout 2 sudo -n i2cset -y 1 0x50 0xFE 0xC5; } | tee log",
        "BUS=$1\ni2cset -y $BUS 0x50 0xFE 0xC5",
        "A=${1:-0x50}\ni2cset -y 1 $A 0xFE 0xC5",
        "A=0x50\ni2cset -y 1 ${A:-2} 0xFE 0xC5",
        "SET=$(which i2cset)\n$SET -y 1 0x50 0xFE 0xC5",
        "sudo sh <<EOF\ni2cset -y 1 0x50 0xFE 0xC5\nEOF",
        "exec i2cset -y 1 0x50 0xFE 0xC5\ni2cset -y 1 0x50 0 0",
        "Here's mine (page 3):\nwait for it\ni2cset -y 1 0x50 0xFE 0xC5\nIt's dark",
        "/ # i2cset -y 1 0x50 0xFE 0xC5\n/ # ls",
        "(venv) pi@pi:~ $ i2cset -y 1 0x50 0xFE 0xC5\nbash: i2cget: not found",
        "# i2cset -y 1 0x50 0xfe 0xc5\n",
        "# i2cset -y 1 0x50 0 0\ni2cset -y 1 0x50 0xFE 0xC5"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        const outcome_t outcome = decode(scripts[i]);
        ck_assert_msg(strcmp(outcome.out, UNLOCK) == 0, "%s\n%s", scripts[i], outcome.err);
    }
    assert_contains(decode("# i2cset -y 1 0x50 0xfe 0xc5\n").err, "root's prompt");
    assert_contains(decode("f() { i2cset -y 1 0x50 0; }\n").err, "never runs");
    assert_contains(decode("#i2cset -y 1 0x50 0xfe 0xc5\n").err, "contains only comments");
    assert_contains(decode("i2cset -y 1 ${1:-0x50} 0 0\n").err, "the default value");
}
END_TEST

START_TEST(buses_are_read_as_one_unless_they_share_an_address) {
    const outcome_t outcome = decode("i2cset -y 0 0x20 7\ni2ctransfer -y 1 w2@0x50 0xFE 0xC5\n");
    ck_assert_str_eq(outcome.out, "S 20 W A 07 A P\n" UNLOCK);
    assert_contains(outcome.err, "t.sh:2: warning:*different*bus");
    is_refused("i2cset -y 1 0x50 0 0\ni2cset -y 2 0x50 0 0\n", "", "2:13:*earlier*0x50");
    is_refused("i2cset -y 1 0x50 0 0\ni2ctransfer -y 2 w0@0x50\n", "", "on another bus");
    is_refused("read B\ni2cset -y $B 0x50 0\nread B\ni2cset -y $B 0x50 0\n", "", "on another bus");
}
END_TEST

START_TEST(script_is_rejected_if_a_transfer_depends_on_running_it) {
    const char *cases[][2] = {
        {"for r in 1 2; do i2cset -y 1 0x74 $r 0; done", "a loop"},
        {"test -e f && i2cset -y 1 0x50 0 1 || i2cset -y 1 0x50 0 2", "a branch"},
        {"i2cset -y 1 0x50 0 1 || i2cset -y 1 0x50 0 2", "a branch"},
        {"i2cdetect -y 1 | grep -q 50 &&\n i2cset -y 1 0x50 0 1", "2:2:*a branch"},
        {"if true; then :; else\ni2cset -y 1 0x50 0 1\nfi", "a branch"},
        {"case $1 in\non) i2cset -y 1 0x50 0 1;;\nesac", "a branch"},
        {"i2cset -y 1 0x74 $1 0", "set outside"},
        {"i2cset -y $FLAG 1 0x50 0", "set outside"},
        {"V=$(i2cget -y 1 0x50 0)\ni2cset -y 1 0x50 0 $V", "a substitution"},
        {"V=1\n[ -e f ] && V=2\ni2cset -y 1 0x50 0 $V", "a branch"},
        {"V=1\nread V\ni2cset -y 1 0x50 0 $V", "another command"},
        {"V=1\n: $((V++))\ni2cset -y 1 0x50 0 $V", "another command"},
        {"V=1\n. ./settings\ni2cset -y 1 0x50 0 $V", "another command"},
        {"f() { V=2; }\nV=1\nf\ni2cset -y 1 0x50 0 $V", "another command"},
        {"w() { i2cset -y 1 0x50 0 0; }\nw", "2:1:*a function"},
        {"main() { w; }\nw() { i2cset -y 1 0x50 0 0; }\nmain", "a function"},
        {"run() { \"$@\"; }\nrun i2cset -y 1 0x50 0 0", "a function"},
        {"trap off EXIT\noff() { i2cset -y 1 0x50 0 0; }", "a function"},
        {"trap 'i2cset -y 1 0x50 0 0' EXIT", "an exit trap"},
        {"i2cset -y 1 0x50 0 0 &", "background"},
        {"echo n | i2cset 1 0x50 0 0", "a pipe"},
        {"seq 3 | xargs -n1 i2cset -y 1 0x50 0", "'xargs'"},
        {"i2cset -y 1 \"0x50 0\" 0", "contains a blank"},
        {"SET=$(find / -name i2cset)\n$SET -y 1 0x50 0 0", "any transfers"},
        {"echo \"one\ni2cset -y 1 0x50 0 0", "quote or bracket"},
        {"i2cset -y -m 1 1 0x50 0 0", "only the flags"},
        {"i2cset -y 1 0x50 FE C5", "expected a register"},
        {"i2cset -y 1 0x50 0 0 b 7", "end of*command"},
        {"#!/bin/sh\ni2cset -y 1 0x50 0 0\nexpect dark", "'expect'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = decode_with_status(2, cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
        assert_contains(outcome.err, "is31sim run -- sh t.sh");
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(
        scripts_are_read_and_never_run, each_way_to_write_a_command_gives_one_transfer,
        lines_that_change_nothing_need_no_warning, other_commands_are_skipped_with_a_warning,
        programs_that_may_use_the_bus_count_as_unread_lines, transfers_that_surely_happen_are_read,
        buses_are_read_as_one_unless_they_share_an_address,
        script_is_rejected_if_a_transfer_depends_on_running_it);
}
