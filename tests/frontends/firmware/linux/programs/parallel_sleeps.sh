#!/bin/sh
# Three processes sleep at once. If they wake in the right order, they print a, b, c and d.
(sleep 3 && echo c) &
(sleep 1 && echo a && sleep 3 && echo d) &
sleep 2
echo b
wait
date -u +%FT%T
