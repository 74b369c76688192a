#!/bin/sh
# usage: man_page.sh OUT [EMULATOR...] IS31SIM
# Makes the man page from the program's own --help, so that the two always agree.
set -eu
out=$1
shift
version=$("$@" --version)

escape() {
    sed 's/\\/\\e/g; s/-/\\-/g'
}

describe_command() {
    "$@" --help | escape | awk '
        sub(/^usage: /, "") { print ".SS \"" $0 "\""; next }
        sub(/^example: /, "") { print ".PP\nFor example:\n.IP\n.EX\n" $0 "\n.EE"; next }
        sub(/^  /, "") { sub(/  +/, "\n"); print ".TP\n.B " $0; next }
        NF { print }'
}

{
    cat <<END
.TH IS31SIM 1 "" "$version"
.SH NAME
is31sim \\- simulate IS31FL3733, IS31FL3736 and IS31FL3731 LED matrix drivers
.SH SYNOPSIS
.B is31sim
.RI [ COMMAND "] [" OPTION ...] " FILE"
.SH DESCRIPTION
Replays an I2C trace or a logic analyser's capture, or runs firmware, and shows what the LEDs did
and why. The format of a file is detected from its content, and \\- means standard input. If you
name no command, the file is shown in a window.
.SH COMMANDS
END
    for command in $("$@" --help | awk '/^  [a-z]/ { print $1 }'); do
        describe_command "$@" "$command"
    done
    cat <<'END'
.SH EXIT STATUS
0 means success. 1 means that a test failed: an expect line did not hold, check found an error, or
diff found a difference. 2 means bad usage or bad input. The run command exits with the status of the
program that it ran.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If this is set, no colour is sent to the terminal.
.TP
.B IS31SIM_FONT
A monospaced TrueType font for the window.
.SH SEE ALSO
The manual, in share/doc/is31sim/docs.
END
} >"$out"
