#!/usr/bin/env python3
"""Checks that each link in the manual leads to a file and a heading that exist, and that the README
or the manual's index links to every page."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose_of(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors_of(page: Path) -> set[str]:
    """Returns the anchors that GitHub makes of the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), flags=re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page: Path) -> list[tuple[Path, str]]:
    """Returns the file and the anchor of each link that stays inside the project."""
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in links]


def main() -> int:
    problems = []
    for page in PAGES:
        for target, anchor in links_of(page):
            if not target.exists():
                problems.append(f"{page}: a link leads to {target}, which does not exist")
            elif anchor and anchor not in anchors_of(target):
                problems.append(f"{page}: {target.name} has no heading for #{anchor}")
    readme, index = ROOT / "README.md", ROOT / "docs/README.md"
    listed = {readme} | {target for target, _ in links_of(readme) + links_of(index)}
    problems += [f"{index}: no link leads to {page}" for page in PAGES if page not in listed]
    print(*problems, f"{len(PAGES)} pages checked, {len(problems)} problems", sep="\n")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
