"""Adds up JUnit reports into one line.

A test that is in several reports counts once, by its worst outcome. A missing report is a failure.
"""
import argparse
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

BEST_FIRST = ["skipped", "passed", "failed"]


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", nargs="+", type=Path)
    parser.add_argument("--at-least", type=int, default=0,
                        help="failures, as a lint or a crash is in no report")
    arguments = parser.parse_args()

    outcomes: dict[tuple[str | None, str | None], str] = {}
    for path in arguments.reports:
        if not path.exists():
            outcomes[str(path), None] = "failed"
            continue
        for case in ElementTree.parse(path).iter("testcase"):
            key = case.get("classname"), case.get("name")
            outcomes[key] = max(outcome(case), outcomes.get(key, "skipped"), key=BEST_FIRST.index)
    counts = Counter(outcomes.values())
    counts["failed"] = max(counts["failed"], arguments.at_least)
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
    return int(counts["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
