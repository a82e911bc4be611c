"""A set of strings, with the operators of `frozenset`."""

from __future__ import annotations

import decimal
import math
import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Final

from . import _native
from ._errors import BudgetExceeded
from ._judge import AnyPattern, Comparison, Mode, terms_of
from ._native import Dfa
from ._source import Dialect, source_of

if TYPE_CHECKING:
    from typing_extensions import Self

#: The budget for `repr`, which must be quick.
_GLANCE: Final = 0.02

#: A dot in a JavaScript pattern, or an escape or a class, in which a dot is only itself.
_DOT: Final = re.compile(r"\.|(?P<other>\\.|\[(?:\\.|[^\\\]])*\])")


class Language:
    """The strings that a pattern accepts. It cannot be changed, and can be hashed.

    `&`, `|`, `-`, `^` and `~` are those of sets, `+` is concatenation, and `==` and `<=` compare
    the strings, not the patterns. The arguments are those of `compare`. An operation on two
    languages has the larger of their budgets.

    >>> name = Language("[a-z]+") - Language("if|else")
    >>> "iffy" in name, "if" in name
    (True, False)
    """

    __module__ = "nerode"
    __slots__ = ("_budget", "_dfa")

    def __init__(
        self,
        pattern: AnyPattern,
        flags: int | str = 0,
        *,
        dialect: Dialect = "python",
        mode: Mode = "fullmatch",
        alphabet: str | None = None,
        budget: float = 1,
    ) -> None:
        self._dfa = Dfa(source_of(pattern, flags, dialect), terms_of(mode, alphabet, budget))
        self._budget = budget

    @classmethod
    def _of(cls, dfa: Dfa, budget: float) -> Self:
        language = cls.__new__(cls)
        language._dfa, language._budget = dfa, budget
        return language

    def _combine(self, operation: Callable[[Dfa, Dfa, float], Dfa], other: Language) -> Language:
        budget = max(self._budget, other._budget)
        return self._of(operation(self._dfa, other._dfa, budget), budget)

    def __and__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combine(Dfa.intersection, other)

    def __or__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combine(Dfa.union, other)

    def __sub__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combine(Dfa.difference, other)

    def __xor__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return (self - other) | (other - self)

    def __add__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combine(Dfa.concat, other)

    def __invert__(self) -> Language:
        """All other strings, of any characters."""
        return self._of(self._dfa.complement(), self._budget)

    def star(self) -> Language:
        """Any number of its strings, one after another."""
        return self._of(self._dfa.star(self._budget), self._budget)

    def reverse(self) -> Language:
        """Its strings, each backwards."""
        return self._of(self._dfa.reverse(self._budget), self._budget)

    def compare(self, other: Language) -> Comparison:
        """How it stands to `other`, with witnesses."""
        if not isinstance(other, Language):
            raise TypeError(f"expected a Language, got {type(other).__name__!r}")
        relation, witnesses = self._dfa.compare(other._dfa, max(self._budget, other._budget))
        return Comparison(relation, *witnesses)

    def isdisjoint(self, other: Language) -> bool:
        """Whether the two share no string."""
        return self.compare(other).both is None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self._dfa == other._dfa

    def __le__(self, other: Language) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self.compare(other).only_left is None

    def __lt__(self, other: Language) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self != other and self <= other

    def __hash__(self) -> int:
        return hash(self._dfa)

    def __contains__(self, string: object) -> bool:
        try:
            return isinstance(string, str) and self._dfa.contains(string)
        except UnicodeEncodeError:
            raise ValueError("a language says nothing of strings with lone surrogates") from None

    def __bool__(self) -> bool:
        return not self._dfa.is_empty()

    def __iter__(self) -> Iterator[str]:
        """Its strings, the shorter first. There may be no end to them."""
        return self._dfa.strings(self._budget)

    def is_finite(self) -> bool:
        """Whether it has only so many strings."""
        return self._dfa.is_finite()

    def count(self, length: int | None = None) -> int | float:
        """The number of its strings, or of those with `length` characters. It may be `math.inf`."""
        digits = self._dfa.count(length, self._budget)
        # `int` refuses a string of more than 4,300 digits.
        return math.inf if digits is None else int(decimal.Decimal(digits))

    def to_pattern(self, dialect: Dialect = "python") -> str:
        """A pattern whose `fullmatch` accepts just these strings. In JavaScript it needs `u`."""
        return self._to_pattern(dialect, self._budget)

    def _to_pattern(self, dialect: Dialect, budget: float) -> str:
        standard = self._dfa.to_pattern(budget)
        if dialect == "rust":
            return standard
        # A translation keeps what a search finds, which says less unless the pattern is anchored.
        flags = "u" if dialect == "javascript" else ""
        for pattern in (standard, rf"\A(?:{standard})\z"):
            text, needed, _, _ = _native.translate((pattern, "", "rust"), dialect, budget)
            if "s" in needed:
                text = _DOT.sub(lambda found: found["other"] or r"[\s\S]", text)
            if Dfa((text, flags, dialect), (False, None, budget)) == self._dfa:
                return text
        raise re.error(f"no pattern in {dialect} was found for this language")

    def to_svg(self) -> str:
        """A diagram of its minimal DFA. Raises `ValueError` if that is too large to draw."""
        return self._dfa.to_svg()

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except ValueError:
            return None

    def __repr__(self) -> str:
        try:
            return f"nerode.Language({self._to_pattern('python', _GLANCE)!r})"
        except (BudgetExceeded, re.error):
            return "<nerode.Language with no short pattern>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self.to_pattern("rust"), self._budget)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def _rebuild(kind: type[Language], pattern: str, budget: float) -> Language:
    return kind(pattern, dialect="rust", budget=budget)
