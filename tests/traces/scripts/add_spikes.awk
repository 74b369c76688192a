# Converts a VCD from waveform_test.c to a timescale of 1 ns. On every other line where SCL is high,
# it adds a low spike of 20 ns to SCL.
/timescale/ { $3 = "ns" }
/^#/ { time = substr($1, 2) * 1000; $1 = "#" time }
{ print }
$2 == "1!" && NR % 2 { print "#" time + 300, "0!"; print "#" time + 320, "1!" }
