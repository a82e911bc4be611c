"""A pattern and its flags in, a `Pattern` out: a linear one if possible, and else `re`'s."""

import contextlib
import operator
import re
from typing import Any, Final

from . import _native, _template
from ._errors import NotLinear
from ._flags import LINEAR, letters_of
from ._native import Pattern
from ._source import text_of
from ._stdlib import compiler, parser

#: As in `re`.
_MAX_CACHED: Final = 512

_cache: Final[dict[tuple[type, object, int], Pattern[Any]]] = {}

_LINEAR, _DEBUG, _LOCALE = int(LINEAR), int(re.DEBUG), int(re.LOCALE)
_TEMPLATE: Final = int(getattr(re, "TEMPLATE", 0))

#: `re` warns that it may one day read these differently, if they are in a class.
_DOUBTFUL: Final = ("[[", "--", "&&", "~~", "||")
_INLINE_LOCALE: Final = re.compile(rb"\(\?[aimsx]*L")


def compile_cached(pattern: Any, flags: int) -> Pattern[Any]:
    try:
        return _cache[type(pattern), pattern, flags]
    except KeyError:
        pass
    if isinstance(pattern, Pattern | re.Pattern):
        # `LINEAR` only checks, so that it can be asked of whatever a caller has been given.
        if operator.index(flags) & ~_LINEAR:
            raise ValueError("cannot process flags argument with a compiled pattern")
        if isinstance(pattern, Pattern) and not flags:
            return pattern
        return compile_cached(pattern.pattern, pattern.flags | flags)
    if not isinstance(pattern, str | bytes):
        raise TypeError("first argument must be string or compiled pattern")
    bits = int(operator.index(flags))
    # The warnings of `re` count stack frames to find the caller, so this is the depth for it.
    backtrack = re.compile if bits & _TEMPLATE else compiler.compile
    compiled = _linear(pattern, bits) or _native.backtracking(backtrack(pattern, bits))
    if not compiled.flags & _DEBUG:
        if len(_cache) >= _MAX_CACHED:
            # Another thread may be doing the same.
            with contextlib.suppress(StopIteration, RuntimeError, KeyError):
                del _cache[next(iter(_cache))]
        _cache[type(pattern), pattern, flags] = compiled
    return compiled


def _linear(pattern: str | bytes, flags: int) -> Pattern[Any] | None:
    """The linear pattern, or `None` if it is for `re` to run it or to word its mistake."""
    text = text_of(pattern)
    try:
        if flags & _TEMPLATE:
            raise NotLinear("the flag TEMPLATE is not supported")
        if isinstance(pattern, bytes) and (flags & _LOCALE or _INLINE_LOCALE.search(pattern)):
            raise NotLinear("matching by the current locale is not supported")
        compiled = _native.linear(pattern, flags, (text, letters_of(flags), "python"))
    except (re.error, ValueError) as error:
        refusal = error
    else:
        if flags & _DEBUG:
            re.compile(pattern, flags)
        elif "[" in text and any(pair in text for pair in _DOUBTFUL):
            # The parser's own recursion may give out where ours does not.
            with contextlib.suppress(re.error, RecursionError):
                parser.parse(pattern, flags)
        return compiled
    if not flags & _LINEAR:
        return None
    if not isinstance(refusal, re.error):
        raise re.error(str(refusal), pattern)
    position = refusal.pos if len(text) == len(pattern) else None
    raise type(refusal)(refusal.msg, pattern, position)


def purge() -> None:
    """Empty the caches of patterns, of templates and of encoded strings."""
    _cache.clear()
    _template.parts_of.cache_clear()
    _native.forget_texts()
    re.purge()
