# Converts a VCD from waveform_test.c to a table of levels that has semicolons, decimal commas and
# negative times, and that has SDA before SCL.
BEGIN { print "Time [s];Channel 0;Channel 1" }
NF == 4 && /^#/ { printf "-0,%06d;%d;%d\n", 9000 - substr($1, 2), $3, $2 }
