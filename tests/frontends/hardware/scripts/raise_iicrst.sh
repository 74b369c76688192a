#!/usr/bin/env bash
# raise_iicrst.sh COMMAND...: runs the command, and half a second later raises GPIO 5. Run it under
# `is31sim run --iicrst 5`, which connects that simulated GPIO to the chip's IICRST pin.
(sleep 0.5 && gpioset gpiochip0 5=1) &
"$@"
