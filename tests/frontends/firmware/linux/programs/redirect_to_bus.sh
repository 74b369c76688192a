#!/usr/bin/env bash
# Finds the bus with a wildcard, and redirects the output of a built-in and an external echo to it.
ls /dev/i2c-[1]
echo a >/dev/i2c-1
env echo b >/dev/i2c-1
