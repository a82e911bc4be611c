"""The answers of ripgrep that nerode does not follow, as tests of a difference in one file.

Most put a second question to ripgrep, which must have the same answer and on which it agrees with
us. The others look at the very lines and matches that differ, as `--json` gives them.
"""

import base64
import json
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from grep_cases import Case
from grep_runs import Answer, Programs

CONTEXT = ("-A", "-B", "-C", "-2", "--passthru")
NOTICE = b"binary file matches"
STOPPED = b"stopped searching binary file"
COLOUR = re.compile(rb"\x1b\[[\d;]*m|\x1b\]8;;.*?\x1b\\")
# What follows from other lines: totals, and what stands between groups.
DERIVED = re.compile(rb'(\d* ?(matche|files|bytes|seconds).*|--|\{"(type":"end|data").*|)\r?[\n\0]')


@dataclass(frozen=True)
class Line:
    """A selected line, or several that matches cross."""

    offset: int
    text: bytes
    matches: tuple[tuple[int, int], ...]


def selected(case: Case, ask: Callable[[Case], Answer]) -> list[Line]:
    probe = case.unprinted().adding(*(flag for flag in case.flags if flag.startswith(CONTEXT)))
    lines = []
    for event in map(json.loads, ask(probe.adding("--json", "-j1")).lines):
        if event["type"] == "match":
            data, coded = event["data"], event["data"]["lines"]
            text = coded["text"].encode() if "text" in coded else base64.b64decode(coded["bytes"])
            spans = tuple((each["start"], each["end"]) for each in data["submatches"])
            lines.append(Line(data["absolute_offset"], text, spans))
    return lines


def surplus(answer: Answer, other: Answer) -> list[bytes]:
    """The lines that only `answer` has, without their colour, and but for those derived."""
    lines = (COLOUR.sub(b"", line) for line in Counter(answer.lines) - Counter(other.lines))
    return [line for line in lines if not DERIVED.fullmatch(line)]


@dataclass
class Difference:
    case: Case
    ours: Answer
    theirs: Answer
    programs: Programs

    @cached_property
    def our_lines(self) -> list[Line]:
        return selected(self.case, self.programs.ours)

    @cached_property
    def their_lines(self) -> list[Line]:
        return selected(self.case, self.programs.theirs)

    def is_settled_by(self, question: Case, first: int | None = None) -> bool:
        """Whether ripgrep's `first` lines are not ours, but are when it is asked `question`."""
        ours = self.our_lines[:first]
        return self.their_lines[:first] != ours == selected(question, self.programs.theirs)[:first]

    def is_only_in(self, is_odd: Callable[[Line], bool]) -> bool:
        """Whether the two select or mark lines differently, and only odd ones."""
        differing = set(self.our_lines) ^ set(self.their_lines)
        if limit := self.case.max_count() is not None or self.case.has("--stop-on"):
            # One line more or less moves the place at which the file is left.
            unlimited = self.case.without("-m", "--stop-on")
            whole = Difference(unlimited, self.ours, self.theirs, self.programs)
            return limit and bool(differing) and whole.is_only_in(is_odd)
        return bool(differing) and all(map(is_odd, differing))


def notice_after_context(it: Difference) -> bool:
    """a binary file with context before its first match"""
    extra, plain = surplus(it.ours, it.theirs), it.programs.theirs(it.case.without(*CONTEXT))
    is_missed = not any(NOTICE in line for line in it.theirs.lines)
    return (
        is_missed
        and any(NOTICE in line for line in extra)
        and any(NOTICE in line for line in plain.lines)
    )


def summary_with_context(it: Difference) -> bool:
    """context changes ripgrep's summary"""
    plain = it.case.without(*CONTEXT)
    ours = it.programs.ours(plain)
    is_same_question = ours == it.programs.ours(it.case)
    return (
        is_same_question
        and it.programs.theirs(plain) != it.programs.theirs(it.case)
        and (
            not surplus(it.ours, it.theirs) + surplus(it.theirs, it.ours)
            or ours == it.programs.theirs(plain)
        )
    )


def inverted_limit(it: Difference) -> bool:
    """-v -m NUM selects other lines than the first NUM"""
    return it.is_settled_by(it.case.without("-m", *CONTEXT), it.case.max_count() or 0)


def inverted_run(it: Difference) -> bool:
    """-v --stop-on-nonmatch passes over one line"""
    return it.is_settled_by(
        it.case.without("-m", *CONTEXT).adding("--passthru"), it.case.max_count()
    )


def past_the_limit(it: Difference) -> bool:
    """ripgrep's line-by-line search treats the lines after the last of -m otherwise"""
    limit = it.case.max_count()
    if limit is None or len(it.our_lines) < limit or it.our_lines[:limit] != it.their_lines[:limit]:
        return False
    warnings = [STOPPED in line or NOTICE in line for line in surplus(it.theirs, it.ours)]
    return it.our_lines != it.their_lines or (
        warnings == [True] and not surplus(it.ours, it.theirs)
    )


def joined_patterns(it: Difference) -> bool:
    """ripgrep numbers the groups of a back-reference across patterns"""
    return it.is_settled_by(replace(it.case, pattern=it.case.pattern.replace(r"\1", r"\2")))


def lost_matches(it: Difference) -> bool:
    """ripgrep selects a line and loses an anchored match in it"""
    pairs = list(zip(it.our_lines, it.their_lines, strict=False))
    return (
        it.our_lines != it.their_lines
        and [line.offset for line in it.our_lines] == [line.offset for line in it.their_lines]
        and all(set(theirs.matches) <= set(ours.matches) for ours, theirs in pairs)
        and all(
            start == 0 or end >= len(ours.text.rstrip(b"\0\r\n"))
            for ours, theirs in pairs
            for start, end in set(ours.matches) - set(theirs.matches)
        )
    )


def anchors_at_nul(it: Difference) -> bool:
    """-U stops anchors from holding at a NUL byte"""
    return it.is_settled_by(it.case.without("-U")) or it.is_only_in(
        lambda line: line.text.endswith(b"\0") and it.case.is_anchored() and it.case.has("-U")
    )


def stray_byte(it: Difference) -> bool:
    """a match beside invalid UTF-8"""

    def is_invalid(line: Line) -> bool:
        return line.text.decode(errors="ignore").encode() != line.text

    return it.case.has("-w", "--word", "-P", "--engine") and it.is_only_in(is_invalid)


def inside_crlf(it: Difference) -> bool:
    """an empty match between CR and LF"""
    ours = {line.offset: line.matches for line in it.our_lines}
    theirs = {line.offset: line.matches for line in it.their_lines}

    def is_only_that(line: Line) -> bool:
        end = len(line.text) - 1
        marks = set(ours.get(line.offset, ())) ^ set(theirs.get(line.offset, ()))
        return line.text.endswith(b"\r\n") and marks <= {(end, end)}

    return it.case.has("--crlf") and it.is_only_in(is_only_that)


def bare_line_feed(it: Difference) -> bool:
    """under --crlf, ripgrep can match a line with its bare LF"""
    unlimited = it.case.without("-m", "--stop-on")
    plain = selected(unlimited.without("--crlf"), it.programs.theirs)
    ours = selected(unlimited, it.programs.ours)
    return it.is_only_in(
        lambda line: not line.text.endswith(b"\r\n") and (line in plain) == (line in ours)
    )


def listed_binary(it: Difference) -> bool:
    """-l -v leaves out a file whose lines -v prints"""
    printed = it.programs.theirs(it.case.without("-l", "-L", "--stats"))
    is_stopped = any(STOPPED in line for line in printed.lines)
    return (
        it.case.has("-l", "-L")
        and is_stopped
        and len(surplus(it.ours, it.theirs) + surplus(it.theirs, it.ours)) == 1
    )


def past_last_match(it: Difference) -> bool:
    """-m -U --replace prints text past the last match"""
    unreplaced = it.case.without("--replace")
    is_longer = sum(map(len, it.theirs.lines)) > sum(map(len, it.ours.lines))
    is_left = it.our_lines != selected(it.case.without("-m"), it.programs.ours)
    return is_longer and is_left and it.programs.ours(unreplaced) == it.programs.theirs(unreplaced)


def dropped_by_vimgrep(it: Difference) -> bool:
    """-U --vimgrep drops the line of an empty match"""
    by_line = it.case.without("--vimgrep", "--stats")
    return (
        bool(surplus(it.ours, it.theirs))
        and not surplus(it.theirs, it.ours)
        and it.case.has("-U")
        and it.case.has("--replace ''", "--crlf")
        and it.programs.ours(by_line) == it.programs.theirs(by_line)
    )


QUIRKS = [
    notice_after_context,
    summary_with_context,
    inverted_limit,
    inverted_run,
    past_the_limit,
    joined_patterns,
    lost_matches,
    anchors_at_nul,
    stray_byte,
    inside_crlf,
    bare_line_feed,
    listed_binary,
    past_last_match,
    dropped_by_vimgrep,
]
