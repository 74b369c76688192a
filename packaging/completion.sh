# shellcheck shell=bash
# Bash completion for is31sim. It asks the program for its commands, options and boards.

_is31sim() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --board) choices=$("$1" boards | awk '{ print $1 }') ;;
    --chip) choices=$("$1" boards | awk '$1 ~ /^is31fl[0-9b]+$/ { print $1 }') ;;
    --mcu) choices='atmega328p atmega32u4' ;;
    --core) choices='uno esp32 rp2040' ;;
    --power-on) choices='zero noise' ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices="$("$1" --help | awk '/^  [a-z]/ { print $1 }') --help --version"
        elif [[ $word == -* ]]; then
            choices="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | awk '/^  -/ { print $1 }') --help"
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _is31sim is31sim
