"""Many patterns, searched for in one pass."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, AnyStr, Generic

from . import _native
from ._native import Pattern
from ._source import Dialect, source_of

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self


class RegexSet(Generic[AnyStr]):
    """Tells which of its patterns match somewhere in a string, in one linear pass.

    A pattern that cannot be run in linear time raises `NotLinear`.

    >>> RegexSet([r"\\d+", r"[a-z]+", r"^!"]).matches("route 66")
    [0, 1]
    """

    __module__ = "nerode"
    __slots__ = ("_dialect", "_flags", "_patterns", "_set")

    def __init__(
        self,
        patterns: Iterable[AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr]],
        flags: int | str = 0,
        *,
        dialect: Dialect = "python",
    ) -> None:
        if isinstance(patterns, str | bytes):
            raise TypeError("expected several patterns, got one")
        self._patterns: tuple[AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr], ...] = tuple(patterns)
        self._flags, self._dialect = flags, dialect
        sources = [source_of(p, flags, dialect, takes_bytes=True) for p in self._patterns]
        kinds = {isinstance(getattr(p, "pattern", p), str) for p in self._patterns}
        if len(kinds) > 1:
            raise TypeError("cannot mix string and bytes patterns")
        self._set = _native.Set(sources, False not in kinds)

    @property
    def patterns(self) -> tuple[AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr], ...]:
        """The patterns, as they were given."""
        return self._patterns

    def matches(
        self, string: AnyStr | Buffer, pos: int = 0, endpos: int = sys.maxsize
    ) -> list[int]:
        """The indexes of the patterns that `search` would find, in order."""
        return self._set.matches(string, pos, endpos)

    def is_match(self, string: AnyStr | Buffer, pos: int = 0, endpos: int = sys.maxsize) -> bool:
        """Whether `search` would find any of the patterns."""
        return self._set.is_match(string, pos, endpos)

    def __len__(self) -> int:
        return len(self._patterns)

    def __repr__(self) -> str:
        flags = f", {self._flags!r}" if self._flags else ""
        dialect = f", dialect={self._dialect!r}" if self._dialect != "python" else ""
        return f"nerode.RegexSet({list(self._patterns)!r}{flags}{dialect})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self._patterns, self._flags, self._dialect)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _rebuild(kind: type[RegexSet[Any]], patterns: Any, flags: int | str, dialect: Dialect) -> Any:
    return kind(patterns, flags, dialect=dialect)
