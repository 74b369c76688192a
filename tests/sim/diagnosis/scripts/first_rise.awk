# Reads a VCD file, and prints the time stamp at which the signal named by `signal` first goes high.
$5 == signal { id = $4 }
/^#/ { time = $0 }
$0 == "1" id { print time; exit }
