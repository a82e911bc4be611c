"""The functions of `re`. Each compiles its pattern, through the cache, and calls a method."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, AnyStr, overload

from ._cache import compile_cached
from ._native import Match, Pattern

if TYPE_CHECKING:
    from typing_extensions import Buffer

    StrPattern = str | Pattern[str] | re.Pattern[str]
    BytesPattern = bytes | Pattern[bytes] | re.Pattern[bytes]
    StrRepl = str | Callable[[Match[str]], str]
    BytesRepl = Buffer | Callable[[Match[bytes]], Buffer]


def compile(
    pattern: AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr], flags: int = 0
) -> Pattern[AnyStr]:
    """Compile `pattern`. `re` runs one that cannot be linear, unless `flags` has `LINEAR`."""
    return compile_cached(pattern, flags)


@overload
def search(pattern: StrPattern, string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def search(pattern: BytesPattern, string: Buffer, flags: int = 0) -> Match[bytes] | None: ...
def search(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """The first match anywhere in `string`, or `None`."""
    return compile_cached(pattern, flags).search(string)


@overload
def match(pattern: StrPattern, string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def match(pattern: BytesPattern, string: Buffer, flags: int = 0) -> Match[bytes] | None: ...
def match(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """The match at the start of `string`, or `None`."""
    return compile_cached(pattern, flags).match(string)


@overload
def fullmatch(pattern: StrPattern, string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def fullmatch(pattern: BytesPattern, string: Buffer, flags: int = 0) -> Match[bytes] | None: ...
def fullmatch(pattern: Any, string: Any, flags: int = 0) -> Match[Any] | None:
    """The match of all of `string`, or `None`."""
    return compile_cached(pattern, flags).fullmatch(string)


@overload
def finditer(pattern: StrPattern, string: str, flags: int = 0) -> Iterator[Match[str]]: ...
@overload
def finditer(pattern: BytesPattern, string: Buffer, flags: int = 0) -> Iterator[Match[bytes]]: ...
def finditer(pattern: Any, string: Any, flags: int = 0) -> Iterator[Match[Any]]:
    """An iterator over the matches that do not overlap."""
    return compile_cached(pattern, flags).finditer(string)


@overload
def findall(pattern: StrPattern, string: str, flags: int = 0) -> list[Any]: ...
@overload
def findall(pattern: BytesPattern, string: Buffer, flags: int = 0) -> list[Any]: ...
def findall(pattern: Any, string: Any, flags: int = 0) -> list[Any]:
    """The text of each match, or of its one group, or a tuple if it has several."""
    return compile_cached(pattern, flags).findall(string)


@overload
def split(
    pattern: StrPattern, string: str, maxsplit: int = 0, flags: int = 0
) -> list[str | Any]: ...
@overload
def split(
    pattern: BytesPattern, string: Buffer, maxsplit: int = 0, flags: int = 0
) -> list[bytes | Any]: ...
def split(pattern: Any, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    """The parts of `string` between the matches, with the groups of each match between them."""
    return compile_cached(pattern, flags).split(string, maxsplit)


@overload
def sub(pattern: StrPattern, repl: StrRepl, string: str, count: int = 0, flags: int = 0) -> str: ...
@overload
def sub(
    pattern: BytesPattern, repl: BytesRepl, string: Buffer, count: int = 0, flags: int = 0
) -> bytes: ...
def sub(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> Any:
    """`string` with each match replaced by `repl`: a template, or a function of the match."""
    return compile_cached(pattern, flags).sub(repl, string, count)


@overload
def subn(
    pattern: StrPattern, repl: StrRepl, string: str, count: int = 0, flags: int = 0
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: BytesPattern, repl: BytesRepl, string: Buffer, count: int = 0, flags: int = 0
) -> tuple[bytes, int]: ...
def subn(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> tuple[Any, int]:
    """What `sub` gives, and the number of replacements."""
    return compile_cached(pattern, flags).subn(repl, string, count)
