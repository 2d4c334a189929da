"""Adds up JUnit reports into one line. A report that is missing counts as a failure."""
import argparse
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", nargs="+", type=Path)
    parser.add_argument("--other-failures", type=int, default=0, help="of checks without a report")
    arguments = parser.parse_args()

    counts = Counter(failed=arguments.other_failures)
    for path in arguments.reports:
        if path.exists():
            counts.update(map(outcome, ElementTree.parse(path).iter("testcase")))
        else:
            counts["failed"] += 1
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
    return int(counts["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
