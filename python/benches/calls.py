"""Single calls on short strings, where the call is the work, beside `re`."""

import re
import timeit
from typing import Any

from ratios import Trial, best_times

import nerode

SETUP = r"""
word, date = re.compile(r"\w+"), re.compile(r"(?P<year>\d{4})-(\d\d)-(\d\d)")
literal, comma = re.compile("fox"), re.compile(r",\s*")
line, russian = "the quick, brown fox, 2024-05-17", "быстрая, бурая лиса, 2024-05-17"
found = date.search(line)
"""

CALLS = [
    "word.match(line)",
    "word.match(line, 4)",
    "word.match(russian)",
    "date.match(line)",
    "date.match('2024-05-17')",
    "date.fullmatch('2024-05-17')",
    "literal.match('fox')",
    "word.search(line)",
    "word.search(russian)",
    "literal.search(line)",
    "literal.search('no')",
    "literal.search(russian)",
    "date.search(line)",
    "date.search(russian)",
    "found.group()",
    "found.group(1)",
    "found.group('year')",
    "found.group(1, 2)",
    "found[1]",
    "found.groups()",
    "found.span()",
    "found.end()",
    "word.findall(line)",
    "list(word.finditer(line))",
    "comma.split(line)",
    "comma.sub(' ', line)",
    r"date.sub(r'\3.\2.\1', line)",
    "re.match('the', line)",
]

REPEATS = 2000


def trial_of(engine: Any, call: str) -> Trial:
    names = {"re": engine}
    exec(SETUP, names)
    timer = timeit.Timer(call, globals=names)
    return lambda: lambda: timer.timeit(REPEATS)


def main() -> None:
    print(f"{'':32}{'re, ns':>8}{'nerode':>8}{'ratio':>8}")
    for call in CALLS:
        times = best_times({"re": trial_of(re, call), "nerode": trial_of(nerode, call)}, 0.1)
        theirs, ours = (times[name][0] / REPEATS * 1e9 for name in ("re", "nerode"))
        print(f"{call:32}{theirs:8.0f}{ours:8.0f}{theirs / ours:8.2f}")


if __name__ == "__main__":
    main()
