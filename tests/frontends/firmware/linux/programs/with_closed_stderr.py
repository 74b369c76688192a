"""Runs a command whose standard error is a pipe with no reader, and ignores its exit status."""
import os
import subprocess
import sys

reader, writer = os.pipe()
os.close(reader)
subprocess.run(sys.argv[1:], stderr=writer)
