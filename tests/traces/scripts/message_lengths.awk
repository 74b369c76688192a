# Prints the number of data bytes in each one-message transfer of `is31sim decode --raw`.
# The START, address, direction, acknowledge and STOP are five words, and each data byte is two.
{ print (NF - 5) / 2 }
