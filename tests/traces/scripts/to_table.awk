# Converts a VCD from waveform_test.c to a CSV table of levels, with z for a high SDA. The time
# column is headed `title`, and holds the VCD's microseconds multiplied by `scale`.
BEGIN { print title ",SCL,SDA" }
NF == 4 && /^#/ { print substr($1, 2) * scale "," ($2 + 0) "," ($3 + 0 ? "z" : 0) }
