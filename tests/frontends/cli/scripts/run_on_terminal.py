"""run_on_terminal.py COMMAND [ARGUMENT...]

Runs a command on a pseudo-terminal, so that it prints what it would show to a person. The output
is copied to standard output, and the exit status is the command's.
"""
import os
import pty
import sys

sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))
