"""The private half of `re`, which gives the errors and the warnings of the running Python."""

import importlib
import sys
from typing import Any

_IS_PACKAGE = sys.version_info >= (3, 11)

parser: Any = importlib.import_module("re._parser" if _IS_PACKAGE else "sre_parse")
compiler: Any = importlib.import_module("re._compiler" if _IS_PACKAGE else "sre_compile")
