#!/bin/sh
# Lists the GPIO device, and tries to set GPIO 4 both while another process holds it and afterwards.
gpiodetect
gpiofind GPIO17
gpioset -m time -s 500 0 4=1 &
sleep 100
gpioinfo | grep -F '[used]'
gpioset 0 4=0
wait
gpioset 0 4=0
