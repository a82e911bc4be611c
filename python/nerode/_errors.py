"""The exceptions that `re` lacks."""

import re


class NotLinear(re.error):
    """The pattern is valid, but cannot be run in linear time."""

    __module__ = "nerode"


class BudgetExceeded(RuntimeError):
    """The answer would take more time or memory than `budget` allows."""

    __module__ = "nerode"
