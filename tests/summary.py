"""Reads Meson's JSON log of a run of the tests, names each skipped case, and prints the totals.

Meson counts a program as passed even if it skipped some of its cases, so those are found in the
program's output.
"""
import json
import re
import sys

# cmocka gives no reason for a skip, so real_points() in support.c prints one on the line before.
CMOCKA_SKIP = re.compile(
    r"^(?:\[  REASON  \] (?P<reason>.*)\n)?\[  SKIPPED \] (?P<name>\w+)$", re.M)
# This is what unittest prints with -v. A case's docstring, if it has one, adds a line.
UNITTEST_SKIP = re.compile(
    r"^(?P<name>\w+) \([\w.]+\)(?:\n.*)? \.\.\. skipped ['\"](?P<reason>.*)['\"]$", re.M)
NO_REASON = "no reason given"


def skipped_cases(program):
    """Maps the name of each case that a program skipped to the reason."""
    if program["result"] == "SKIP":
        return {"all of it": NO_REASON}
    output = program.get("stdout", "") + "\n" + program.get("stderr", "")
    reasons = {}
    for match in [*CMOCKA_SKIP.finditer(output), *UNITTEST_SKIP.finditer(output)]:
        # cmocka names each case again in its own summary, without the reason.
        reasons.setdefault(match["name"], match["reason"] or NO_REASON)
    return reasons


def summarise(programs):
    lines = [f"  {program['name']}: {name}: {reason}"
             for program in programs for name, reason in skipped_cases(program).items()]
    if lines:
        lines.insert(0, f"Skipped cases ({len(lines)}):")
    passed = sum(program["result"] == "OK" for program in programs)
    failed = sum(program["result"] not in ("OK", "SKIP") for program in programs)
    return "\n".join([*lines, f"{passed} passed, {failed} failed"])


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as log:
        print(summarise([json.loads(line) for line in log]))
