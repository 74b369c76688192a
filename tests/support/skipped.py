#!/usr/bin/env python3
"""usage: skipped.py RESULTS.xml

Says in one sentence which suites of a ctest run were skipped, and why. RESULTS.xml is what
`ctest --output-junit` wrote. A suite gives its reason by printing `skipped: REASON`.
"""
import re
import sys
from collections import defaultdict
from xml.etree import ElementTree


def reason_for_skipping(suite: ElementTree.Element) -> str | None:
    if suite.get("status") == "disabled":
        return "this build leaves out an optional feature"
    # ctest also marks a suite as skipped if it could not start it, but that is a failure.
    if suite.find("skipped[@message='SKIP_RETURN_CODE=77']") is None:
        return None
    said = re.search(r"^skipped: (.+)", suite.findtext("system-out", ""), re.MULTILINE)
    return said[1] if said else "of a cause that was not given"


def in_words(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def main() -> None:
    suites = ElementTree.parse(sys.argv[1]).findall("testcase")
    skipped: dict[str, list[str]] = defaultdict(list)
    for suite in suites:
        if reason := reason_for_skipping(suite):
            skipped[reason].append(suite.attrib["name"])
    count = sum(map(len, skipped.values()))
    clauses = [f"{in_words(sorted(names))}, because {reason}" for reason, names in skipped.items()]
    if clauses:
        print(f"Skipped {count} of {len(suites)} suites: {'; '.join(clauses)}.")
    else:
        print("No suite was skipped.")


if __name__ == "__main__":
    main()
