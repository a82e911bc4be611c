"""A replacement's text in, its literal parts and group numbers out. The native half calls this."""

import functools
import sys
from typing import Any

from ._stdlib import parser

Parts = tuple[str | bytes | int, ...]


def parse(template: Any, pattern: Any) -> Parts:
    """The parts of `template`, which is a string or any bytes-like object."""
    if type(template) is not str and type(template) is not bytes:
        template = str.__str__(template) if isinstance(template, str) else _bytes_of(template)
    return parts_of(template, pattern)


def _bytes_of(template: Any) -> bytes:
    try:
        return bytes(memoryview(template))
    except TypeError:
        kind = type(template).__name__
        raise TypeError(f"expected a string, bytes or a function, got {kind!r}") from None


@functools.lru_cache(maxsize=512, typed=True)
def parts_of(template: str | bytes, pattern: Any) -> Parts:
    if sys.version_info >= (3, 12):
        parts = parser.parse_template(template, pattern)
    else:
        groups, parts = parser.parse_template(template, pattern)
        for place, group in groups:
            parts[place] = group
    return tuple(part for part in parts if isinstance(part, int) or part)
