"""person.py ANSWERS COMMAND...: runs a command on a pseudo-terminal, and acts as its user.

ANSWERS has one letter for each question that the command asks, where ^ means Ctrl-C. When the
command asks for a pin to be changed, this script changes it, so it must run under `is31sim run`
with SDB on GPIO 4 and IICRST on GPIO 5. It exits with the command's status.
"""
import os
import pty
import re
import sys

PINS = {"SDB": 4, "IICRST": 5}
answers = list(sys.argv[1])


def set_pin(name, level):
    assert os.spawnlp(os.P_WAIT, "gpioset", "gpioset", "gpiochip0", f"{PINS[name]}={level}") == 0


set_pin("SDB", 1)
child, terminal = pty.fork()
if child == 0:
    os.execvp(sys.argv[2], sys.argv[2:])
screen = ""
while True:
    try:
        text = os.read(terminal, 4096).decode()
    except OSError:  # the command has ended
        break
    print(text.replace("\r", ""), end="", flush=True)
    screen += text
    if screen.endswith(("[y/N] ", "Enter to skip. ")):
        if move := re.search(r"the (\w+) pin (?:go )?(high|low)[^\n]*$", screen):
            set_pin(move[1], int(move[2] == "high"))
        answer = answers.pop(0)
        os.write(terminal, b"\x03" if answer == "^" else answer.encode() + b"\n")
        screen = ""
assert not answers, "fewer questions were asked than there are answers"
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
