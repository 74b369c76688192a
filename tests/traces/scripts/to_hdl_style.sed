# Rewrites a VCD from waveform_test.c as an HDL simulator might. A high SDA becomes z, a low SCL is
# written as a vector, a wider vector and a real are added, and SCL gets a two-character identifier.
s/1"/z"/g
s/ 0!/ b0 ! b101 % r1.5 r/
s/!/!a/g
