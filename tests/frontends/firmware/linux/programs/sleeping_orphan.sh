#!/bin/sh
# Leaves an orphaned process, whose short sleep must end before the longer sleep of this script.
( (sleep 1 && echo orphan) & )
exec sleep 2
