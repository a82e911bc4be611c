"""Questions about patterns: how two compare, what one accepts, and which of a list are dead.

Each takes text in `dialect` with `flags`, which are `re`'s or the dialect's own letters, or a
compiled pattern. `alphabet` limits the characters of the strings, and `budget` multiplies the
default of a few seconds and 1 GiB, past which `BudgetExceeded` is raised.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final, Literal

from . import _native
from ._native import Pattern
from ._source import Dialect, source_of

AnyPattern = str | Pattern[str] | re.Pattern[str]

#: The method whose success decides whether a pattern accepts a string.
Mode = Literal["fullmatch", "search"]

Relation = Literal["equal", "subset", "superset", "overlap", "disjoint"]

#: As many as fit on a screen.
_DEFAULT_COUNT: Final = 10


def terms_of(mode: str, alphabet: str | None, budget: float) -> tuple[bool, str | None, float]:
    if mode not in ("fullmatch", "search"):
        raise ValueError(f"mode must be 'fullmatch' or 'search', not {mode!r}")
    return mode == "search", alphabet, budget


@dataclass(frozen=True)
class Comparison:
    """How the left stands to the right. Each witness is a shortest one, if there is any."""

    relation: Relation
    only_left: str | None
    only_right: str | None
    both: str | None

    def __bool__(self) -> bool:
        """Whether the two are equal, so that `assert compare(old, new)` means what it seems to."""
        return self.relation == "equal"


def compare(
    left: AnyPattern,
    right: AnyPattern,
    flags: int | str = 0,
    *,
    dialect: Dialect | tuple[Dialect, Dialect] = "python",
    mode: Mode = "fullmatch",
    alphabet: str | None = None,
    budget: float = 1,
) -> Comparison:
    """Compare the strings that two patterns accept. `dialect` may be a pair, one for each.

    >>> compare("[0-9]+", "[0-9]{1,3}")
    Comparison(relation='superset', only_left='0000', only_right=None, both='0')
    """
    first, second = (dialect, dialect) if isinstance(dialect, str) else dialect
    sources = source_of(left, flags, first), source_of(right, flags, second)
    relation, witnesses = _native.compare(*sources, terms_of(mode, alphabet, budget))
    return Comparison(relation, *witnesses)


def examples(
    pattern: AnyPattern,
    count: int | None = None,
    *,
    kind: Literal["shortest", "random", "edges"] = "shortest",
    rejected: bool = False,
    length: int | None = None,
    seed: int = 0,
    flags: int | str = 0,
    dialect: Dialect = "python",
    mode: Mode = "fullmatch",
    alphabet: str | None = None,
    budget: float = 1,
) -> list[str]:
    """Up to `count` strings that `pattern` accepts: by default ten, or all the edges.

    The edges are a string for each branch and for the ends of each class and count. With
    `rejected`, the strings are those just beyond the edges, or else random near misses.

    >>> examples("[ab]*c", 3)
    ['c', 'ac', 'bc']
    """
    if kind not in ("shortest", "random", "edges"):
        raise ValueError(f"kind must be 'shortest', 'random' or 'edges', not {kind!r}")
    if kind == "edges" and length is not None:
        raise ValueError("the edges cannot be given a length")
    if count is None:
        count = sys.maxsize if kind == "edges" else _DEFAULT_COUNT
    if count < 0 or (length or 0) < 0:
        raise ValueError("count and length cannot be negative")
    source, choice = source_of(pattern, flags, dialect), (kind, rejected, length, seed % 2**64)
    return _native.examples(source, count, choice, terms_of(mode, alphabet, budget))


@dataclass(frozen=True)
class Finding:
    """What is wrong with the rule at `index`, and the earlier rules that are involved."""

    index: int
    kind: Literal["empty", "duplicate", "shadowed", "overlap", "undecided"]
    by: tuple[int, ...]
    #: A string that the rule matches, and loses to one of those.
    example: str | None
    #: The `pos` at which to try it. Only an assertion under `mode="match"` needs text before that.
    pos: int


def lint(
    patterns: Iterable[AnyPattern],
    flags: int | str = 0,
    *,
    dialect: Dialect = "python",
    mode: Literal["fullmatch", "search", "match"] = "fullmatch",
    overlaps: bool = False,
    alphabet: str | None = None,
    budget: float = 1,
) -> list[Finding]:
    """The rules that can never win, where the first for which the method `mode` succeeds does.

    With `overlaps`, also those that share a string with an earlier rule. Each rule has the whole
    budget, and is "undecided" if that runs out.

    >>> lint(["[a-z]+", "if"])
    [Finding(index=1, kind='shadowed', by=(0,), example='if', pos=0)]
    """
    if isinstance(patterns, str):
        raise TypeError("expected several patterns, got one")
    sources = [source_of(pattern, flags, dialect) for pattern in patterns]
    findings = []
    for index, kind, by, parts in _native.lint(sources, mode, overlaps, (False, alphabet, budget)):
        example, pos = ("".join(parts), len(parts[0])) if parts else (None, 0)
        findings.append(Finding(index, kind, tuple(by), example, pos))
    return findings


@dataclass(frozen=True)
class Translation:
    """A pattern for another dialect. `str` gives it as it is written there."""

    pattern: str
    #: The letters of the flags that it needs. Only JavaScript has any.
    flags: str
    #: What was proved to be the same in every text: the first match with its groups, just its
    #: span, or just whether there is one.
    fidelity: Literal["groups", "spans", "search"]
    #: The names of groups that the dialect does not allow.
    lost_names: tuple[str, ...]

    def __str__(self) -> str:
        return f"/{self.pattern}/{self.flags}" if self.flags else self.pattern


def translate(
    pattern: AnyPattern,
    to: Dialect,
    flags: int | str = 0,
    *,
    dialect: Dialect = "python",
    budget: float = 1,
) -> Translation:
    """Rewrite `pattern` for the dialect `to`, or raise `error` if that has no way to say it.

    >>> str(translate("(?P<year>[0-9]{4})", "javascript"))
    '/(?<year>[0-9]{4})/u'
    """
    text, letters, fidelity, lost = _native.translate(
        source_of(pattern, flags, dialect), to, budget
    )
    return Translation(text, letters, fidelity, tuple(lost))
