"""Explains a difference between two answers by those that docs/grep.md lists, or fails to.

No flag excuses anything by being there. First the *trims* each take out one figure or one kind of
line. If the answers still differ, the case is run on each of its files alone. A *quirk* must
account for what differs in each, and without those files the answers must be the same.
"""

import os
import re
import shlex
from collections.abc import Callable
from dataclasses import replace

from grep_cases import Case, Kind
from grep_quirks import NOTICE, QUIRKS, Difference
from grep_runs import Answer, Programs

ZERO_COUNT = re.compile(rb"(?:^|(?<=[\n\0]))(?:[^\n\0]*[:\0])?0(?:\r?\n|\0)")
BYTES_SEARCHED = re.compile(rb'\d+(?= bytes searched)|(?<="bytes_searched":)\d+')
MATCHED_LINES = re.compile(rb"\d+ matched lines")
LINK = re.compile(rb"\x1b\]8;;.*?\x1b\\")

Pair = tuple[Answer, Answer]


def cut(pattern: re.Pattern[bytes], answer: Answer) -> Answer:
    return replace(answer, lines=tuple(pattern.sub(b"", line) for line in answer.lines))


def named_zeros(case: Case, ours: Answer, theirs: Answer, _: Programs) -> Pair:
    """-c prints 0 for a named file"""
    # GNU grep does too, except when it sees at once that nothing can be selected.
    prints_none = case.kind == Kind.NERODE or (case.kind == Kind.BASIC and case.pattern == "")
    if not prints_none or not case.names_files() or "-c" not in case.flags:
        return ours, theirs

    def without_zeros(answer: Answer) -> Answer:
        return replace(answer, lines=(ZERO_COUNT.sub(b"", b"".join(answer.lines)),))

    # Under -m0 ripgrep does not look at the pattern or the files, and so finds no fault in them.
    status = (
        1
        if ours.status == 2 and theirs == Answer(1, ()) and "--max-count=0" in case.flags
        else ours.status
    )
    return without_zeros(replace(ours, status=status)), without_zeros(theirs)


def bytes_searched(case: Case, ours: Answer, theirs: Answer, programs: Programs) -> Pair:
    """the bytes searched in a file that is left early"""

    def total(answer: Answer) -> int:
        return max(map(int, BYTES_SEARCHED.findall(b"".join(answer.lines))), default=0)

    if total(ours) == total(theirs):
        return ours, theirs
    to_the_end = case.without("-m", "--stop-on", "--binary", "-uuu").adding("-a")
    ours_whole, theirs_whole = total(programs.ours(to_the_end)), total(programs.theirs(to_the_end))
    if ours_whole != theirs_whole or total(ours) == ours_whole:
        return ours, theirs
    return cut(BYTES_SEARCHED, ours), cut(BYTES_SEARCHED, theirs)


def matched_lines(_: Case, ours: Answer, theirs: Answer, __: Programs) -> Pair:
    """the matched lines of a binary file"""
    if any(NOTICE in line for line in theirs.lines):
        return cut(MATCHED_LINES, ours), cut(MATCHED_LINES, theirs)
    return ours, theirs


def links(_: Case, ours: Answer, theirs: Answer, __: Programs) -> Pair:
    """ripgrep's links have raw bytes, or are lost with another path separator"""
    if b"".join(theirs.lines).count(b"\x1b]8") < b"".join(ours.lines).count(b"\x1b]8"):
        separated = re.compile(rb"\x1b\[35m[^\x1b/]*:")
        if any(separated.search(line) for line in theirs.lines):
            return cut(LINK, ours), cut(LINK, theirs)
    return replace(ours, lines=tuple(line.replace(b"%FF", b"\xff") for line in ours.lines)), theirs


TRIMS: list[Callable[[Case, Answer, Answer, Programs], Pair]]
TRIMS = [links, bytes_searched, matched_lines, named_zeros]


def trim(case: Case, programs: Programs, reasons: set[str]) -> Pair:
    """The two answers to `case`. Each trim that brings them closer is added to `reasons`."""
    pair = programs.ours(case), programs.theirs(case)
    for each in TRIMS:
        if pair[0] != pair[1]:
            before, pair = pair, each(case, *pair, programs)
            if not case.is_ordered():
                pair = pair[0].sorted(), pair[1].sorted()
            reasons.update([each.__doc__ or ""] if pair != before else [])
    return pair


def files_of(case: Case, programs: Programs) -> list[str]:
    if case.names_files():
        return list(dict.fromkeys(case.paths)) or ["-"]
    listing = programs.theirs(case.unprinted().adding("--files", "-0"))
    return [os.fsdecode(line[:-1]) for line in listing.lines]


def glob_of(path: str) -> str:
    return "/" + re.sub(r"[^A-Za-z0-9./_]", "*", path.removeprefix("./"))


def on_files(case: Case, paths: tuple[str, ...]) -> Case:
    """The case on fewer named files. ripgrep maps up to ten, and then looks for NULs otherwise."""
    is_mapped = len(case.paths) <= 10 and "missing.txt" not in case.paths
    return replace(case if is_mapped else case.adding("--no-mmap"), paths=paths)


def alone(case: Case, path: str) -> Case:
    if case.names_files():
        return on_files(case, (path,))
    return case.without("-g", "--iglob").adding(f"-g {shlex.quote(glob_of(path))}")


def excuses(case: Case, programs: Programs) -> set[str]:
    """Why the answers to `case` differ, or nothing if that is not known."""
    reasons: set[str] = set()
    ours, theirs = trim(case, programs, reasons)
    if ours == theirs:
        return reasons
    if case.kind == Kind.BASIC:
        return set()
    files, odd = files_of(case, programs), []
    for path in files:
        single = alone(case, path)
        difference = Difference(single, *trim(single, programs, reasons), programs)
        if difference.ours != difference.theirs:
            quirk = next((quirk for quirk in QUIRKS if quirk(difference)), None)
            if quirk is None:
                return set()
            reasons.add(quirk.__doc__ or "")
            odd.append(path)
    if len(odd) == len(files):
        return reasons if odd else set()
    if case.names_files():
        rest = on_files(case, tuple(path for path in case.paths if path not in odd))
    else:
        rest = case.adding(*(f"--iglob {shlex.quote('!' + glob_of(path))}" for path in odd))
    ours, theirs = trim(rest, programs, reasons)
    return reasons if ours == theirs else set()
