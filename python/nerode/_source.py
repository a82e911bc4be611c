"""A caller's pattern and flags in, what the native parser reads out."""

import re
import sys
import unicodedata
from typing import Any, Final, Literal

from ._flags import letters_of
from ._native import Pattern

Dialect = Literal["python", "rust", "javascript", "pcre", "posix-basic", "posix-extended"]

#: The text of a pattern, the letters of its flags, and its dialect.
Source = tuple[str, str, str]

_SURROGATE: Final = re.compile("[\ud800-\udfff]")
_ESCAPE: Final = re.compile(r"\\N\{(?P<name>[\w -]+)\}|\\?(?P<half>[\ud800-\udfff])|\\.", re.DOTALL)

#: What Python 3.14 has changed, in the terms of the versions before it.
_NEWER: Final = {r"\z": r"\Z", r"\B": r"(?!\b)"} if sys.version_info >= (3, 14) else {}
_NEWER_OR_OPAQUE: Final = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\\\]])*\]?", re.DOTALL)


def text_of(pattern: str | bytes) -> str:
    """A pattern in Python's dialect, with no character's name and no raw surrogate."""
    if isinstance(pattern, bytes):
        text = pattern.decode("latin-1")
    elif "\\N" in pattern or (not pattern.isascii() and _SURROGATE.search(pattern)):
        text = _ESCAPE.sub(_by_number, pattern)
    else:
        text = pattern
    if _NEWER and any(escape in text for escape in _NEWER):
        text = _NEWER_OR_OPAQUE.sub(lambda found: _NEWER.get(found[0], found[0]), text)
    return text


def _by_number(escape: re.Match[str]) -> str:
    try:
        character = escape["half"] or unicodedata.lookup(escape["name"] or "")
    except KeyError:
        return escape[0]
    return f"\\U{ord(character):08x}" if len(character) == 1 else escape[0]


def source_of(pattern: Any, flags: int | str, dialect: str, *, takes_bytes: bool = False) -> Source:
    """`pattern` is text in `dialect`, or a compiled pattern, with its own flags and dialect."""
    if isinstance(pattern, Pattern | re.Pattern):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        pattern, flags, dialect = pattern.pattern, pattern.flags & ~int(re.UNICODE), "python"
    if not isinstance(pattern, str) and not (takes_bytes and isinstance(pattern, bytes)):
        raise TypeError(f"expected a string or a compiled pattern, got {type(pattern).__name__!r}")
    letters = flags if isinstance(flags, str) else letters_of(int(flags))
    if dialect == "python":
        return text_of(pattern), letters, dialect
    return pattern if isinstance(pattern, str) else pattern.decode(), letters, dialect
