"""Regular expressions in linear time, with the interface of `re`.

>>> import nerode as re
>>> re.search(r"(?P<user>\\w+)@(\\w+)", "write to ada@example").groups()
('ada', 'example')

A pattern that cannot be run in linear time goes to `re`, and its `is_linear` is false. The flag
`LINEAR` makes that an error. Beyond `re`, there are `RegexSet`, `compare`, `Language`, `examples`,
`lint` and `translate`.
"""

import re as _re
from re import (
    ASCII,
    DEBUG,
    DOTALL,
    IGNORECASE,
    LOCALE,
    MULTILINE,
    UNICODE,
    VERBOSE,
    A,
    I,
    L,
    M,
    RegexFlag,
    S,
    U,
    X,
    error,
    escape,
)
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _native
from ._cache import purge
from ._errors import BudgetExceeded, NotLinear
from ._flags import LINEAR
from ._functions import compile, findall, finditer, fullmatch, match, search, split, sub, subn
from ._judge import Comparison, Finding, Translation, compare, examples, lint, translate
from ._language import Language
from ._native import Match, Pattern
from ._set import RegexSet
from ._source import Dialect

__version__ = _native.VERSION

NOFLAG = RegexFlag(0)
PatternError = error

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """What `re` has without documenting it. Its C half imports some by the name `re`."""
        if name.startswith("__") or not hasattr(_re, name):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "template":
            return lambda pattern, flags=0: _native.backtracking(_re.template(pattern, flags))
        return getattr(_re, name)


__all__ = [
    "ASCII",
    "DEBUG",
    "DOTALL",
    "IGNORECASE",
    "LINEAR",
    "LOCALE",
    "MULTILINE",
    "NOFLAG",
    "UNICODE",
    "VERBOSE",
    "A",
    "BudgetExceeded",
    "Comparison",
    "Dialect",
    "Finding",
    "I",
    "L",
    "Language",
    "M",
    "Match",
    "NotLinear",
    "Pattern",
    "PatternError",
    "RegexFlag",
    "RegexSet",
    "S",
    "Translation",
    "U",
    "X",
    "compare",
    "compile",
    "error",
    "escape",
    "examples",
    "findall",
    "finditer",
    "fullmatch",
    "lint",
    "match",
    "purge",
    "search",
    "split",
    "sub",
    "subn",
    "translate",
]
