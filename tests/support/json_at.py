#!/usr/bin/env python3
"""usage: json_at.py PATH <FILE

Prints a value of a JSON document, for the suites that are shell scripts. PATH is written as for
json_at in replay.h. Its last step may list several keys, as in findings/0/rule,line.
"""
import json
import sys
from typing import Any


def step_into(value: Any, step: str) -> Any:
    if isinstance(value, dict):
        return value[step]
    key, is_search, text = step.partition("=")
    return next(item for item in value if item[key] == text) if is_search else value[int(step)]


def main() -> None:
    *steps, last = sys.argv[1].split("/")
    value = json.load(sys.stdin)
    for step in steps:
        value = step_into(value, step)
    found = [step_into(value, step) for step in last.split(",")]
    print(*(one if isinstance(one, str) else json.dumps(one) for one in found))


if __name__ == "__main__":
    main()
