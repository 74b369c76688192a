#!/bin/sh
# Lets the timeout command end a long sleep, and prints its exit status and the time of day.
timeout 600 sleep 9000
echo $?
date -u +%T
