#!/usr/bin/env bash
# Prints a C header in which each of 20 macros uses the previous one four times, so that the last
# line would expand to 4^20 words.
set -euo pipefail
echo '#define M0 text'
for i in $(seq 20); do
    previous=M$((i - 1))
    echo "#define M$i $previous $previous $previous $previous"
done
echo M20
