#!/usr/bin/env python3
"""Compares the output and exit status of our grep with its peers', over combinations of flags.

`nerode grep` and the name `rg` are compared with ripgrep, `-P` included, and `-G` with GNU grep.
Each case runs on a real tree, on a generated tree of awkward files, on some of their files by name,
or on standard input. The status is 1 if there is a difference that `grep_excuses.py` cannot explain.
"""

import argparse
import os
import random
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import zip_longest
from pathlib import Path

from grep_cases import Case, Kind, make_awkward_tree, make_basic_case, make_case
from grep_excuses import excuses
from grep_runs import Answer, Programs, TooMuchOutput

REPOSITORY = Path(__file__).resolve().parent.parent

SAME, UNEXPLAINED = "the same", "UNEXPLAINED"


def show(case: Case, ours: Answer, theirs: Answer) -> None:
    source = f" < {case.stdin}" if case.stdin else ""
    command = f"{case.kind.value}, in {case.folder}: {shlex.join(case.arguments(True))}{source}"
    print(ascii(command)[1:-1].replace("\\\\", "\\"))
    print(
        f"  status {ours.status} and {theirs.status}; {len(ours.lines)} and {len(theirs.lines)} lines"
    )
    for our_line, their_line in zip_longest(ours.lines, theirs.lines, fillvalue=b""):
        if our_line != their_line:
            print(f"  ours:   {our_line[:300]!r}\n  theirs: {their_line[:300]!r}")
            break


def compare(case: Case, programs: Programs) -> list[str]:
    """What came of the case: that it was the same, or why it was not."""
    try:
        ours, theirs = programs.ours(case), programs.theirs(case)
        if ours == theirs:
            return [SAME]
        if reasons := excuses(case, programs):
            return list(reasons)
    except TooMuchOutput:
        return ["left out for too much output"]
    show(case, ours, theirs)
    return [UNEXPLAINED]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nerode", type=Path, default=REPOSITORY / "target/release/nerode")
    parser.add_argument("--ripgrep", default="rg", help="a build that has PCRE2")
    parser.add_argument("--gnu-grep", default="grep")
    parser.add_argument("--tree", type=Path, default=REPOSITORY, help="the real tree")
    parser.add_argument("--no-tree", action="store_true", help="use only the generated files")
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    programs = Programs(options.nerode.resolve(), options.ripgrep, options.gnu_grep)

    rng, outcomes = random.Random(options.seed), Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        awkward = Path(scratch)
        make_awkward_tree(awkward)
        trees = []
        for tree in [awkward, awkward if options.no_tree else options.tree]:
            listing = subprocess.check_output([options.ripgrep, "--files", "-0", "."], cwd=tree)
            trees.append((tree, sorted(map(os.fsdecode, listing.split(b"\0")[:-1]))))
        for kind in rng.choices(list(Kind), [2, 2, 1], k=options.cases):
            if kind == Kind.BASIC:
                case = make_basic_case(rng, awkward)
            else:
                case = make_case(rng, kind, *rng.choices(trees, [3, 1])[0])
            outcomes.update(compare(case, programs))
    for outcome, count in outcomes.most_common():
        print(f"{count:6} {outcome}")
    print(f"{options.cases} cases, {outcomes[UNEXPLAINED]} with a difference that is not explained")
    return int(outcomes[UNEXPLAINED] > 0)


if __name__ == "__main__":
    sys.exit(main())
