# Declares `count` unused signals before those of a VCD from waveform_test.c, so that the file has
# more signals than the reader has channels.
NR == 2 { for (i = 0; i < count; i++) print "$var wire 1 x" i, "other $end" }
{ print }
