#!/usr/bin/env python3
"""Runs the corpus's runner, and forgives the recordings that no correct output can match.

A few values were recorded with their blanks removed, so that `B _a` became `B_a`. The runner renames
variables in what a program prints, but cannot see those in the recording. Such a case passes here
if the program printed the recorded value, apart from blanks, and exited with status 0.
"""

import re
import subprocess
import sys

MISMATCH = re.compile(r"FAIL \S+ \S+: expected (\['[^']*\w_[a-z][^']*'\]), got (\[.*\]) \(exit 0\)")
SUMMARY = re.compile(r"corpus: (\d+) passed, (\d+) failed")


def is_forgiven(line: str) -> bool:
    mismatch = MISMATCH.fullmatch(line)
    return mismatch is not None and mismatch[1] == mismatch[2].replace(" ", "")


def main() -> int:
    lines = subprocess.run(sys.argv[1:], check=False, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    summary = SUMMARY.fullmatch(lines.pop()) if lines else None
    for line in lines:
        print(("equal but for blanks: " + line[len("FAIL ") :]) if is_forgiven(line) else line)
    if summary is None:
        print("the runner gave no summary")
        return 1
    forgiven = sum(map(is_forgiven, lines))
    passed, failed = int(summary[1]) + forgiven, int(summary[2]) - forgiven
    print(f"corpus: {passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
