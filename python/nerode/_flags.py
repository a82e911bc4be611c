"""The flags. They are `re`'s own, so the two modules' can be mixed."""

import re
from typing import Final

#: Refuse a pattern that cannot be run in linear time. The bit is far above those that `re` uses.
LINEAR: Final = re.RegexFlag(1 << 24)

# Arithmetic on plain integers is many times faster than on flags.
_LETTERS: Final = [(int(re.RegexFlag[letter.upper()]), letter) for letter in "aiLmsux"]
_NAMES: Final = [
    *((int(flag), f"re.{flag.name}") for flag in sorted(re.RegexFlag) if flag),
    (int(LINEAR), "nerode.LINEAR"),
]

#: `repr` shows this many characters of a pattern.
_SHOWN: Final = 200


def letters_of(flags: int) -> str:
    """The flags as a pattern would set them."""
    return "".join([letter for bit, letter in _LETTERS if flags & bit]) if flags else ""


def describe(pattern: str | bytes, flags: int) -> str:
    """The `repr` of a compiled pattern."""
    if isinstance(pattern, str):
        flags &= ~int(re.UNICODE)
    names = [name for bit, name in _NAMES if flags & bit]
    if unknown := flags & ~sum(bit for bit, _ in _NAMES):
        names.append(hex(unknown))
    shown = repr(pattern)[:_SHOWN]
    return f"re.compile({shown}, {'|'.join(names)})" if names else f"re.compile({shown})"
