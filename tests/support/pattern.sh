# shellcheck shell=bash
# contains TEXT PATTERN: succeeds if the pattern is in a line of the text. As in pattern.h, a * in
# the pattern stands for any text, and every other character stands for itself.
contains() {
    local rest=$2 piece expression=
    while [[ -n $rest ]]; do
        piece=${rest:0:1} rest=${rest:1}
        case $piece in
        '*') expression+='.*' ;;
        [.[\\^$]) expression+=\\$piece ;;
        *) expression+=$piece ;;
        esac
    done
    grep -q -- "$expression" <<<"$1"
}
