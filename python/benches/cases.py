"""The shared benchmark cases as whole calls from Python, beside `re`, `regex` and `google-re2`.

    NERODE_SHARED=../shared python python/benches/cases.py [--seconds S] [NAME ...]

A ratio is `re`'s time over the engine's. Each call gets a new copy of its text, so nothing that an
engine keeps of a string helps it. `-` is a pattern that it refuses, and `!` another result.
"""

import argparse
import os
import pathlib
import re
import warnings
from collections.abc import Callable
from typing import Any

import re2
import regex
import tomllib
from ratios import Trial, best_times, mean

import nerode

Case = dict[str, Any]

FOLDER = pathlib.Path(os.environ.get("NERODE_SHARED", "../shared")) / "bench"
ENGINES: dict[str, Any] = {"re": re, "nerode": nerode, "regex": regex, "re2": re2}

RE2_OPTIONS = re2.Options()
RE2_OPTIONS.max_mem, RE2_OPTIONS.log_errors = 1 << 28, False


def patterns_of(case: Case) -> list[str]:
    if "pattern" in case:
        return [case["pattern"]]
    path: pathlib.Path = FOLDER / "patterns" / case["pattern-file"]
    text = path.read_text("utf-8").removesuffix("\n")
    if case.get("job") == "set":
        return text.split("\n")
    if join := case.get("join"):
        spell = re.escape if join == "literals" else "(?:{})".format
        text = "|".join(map(spell, text.split("\n")))
    return [case.get("prefix", "") + text]


def text_of(case: Case) -> str:
    if "text-repeat" in case:
        head, unit, count = case["text-repeat"]
        return str(head + unit * count)
    data: bytes = (FOLDER / "text" / case["text"]).read_bytes()
    return data[: case.get("text-bytes")].decode(errors="ignore")


def compile_with(engine: Any, pattern: str) -> Any:
    return re2.compile(pattern, RE2_OPTIONS) if engine is re2 else engine.compile(pattern)


def spans(compiled: Any, text: str) -> int:
    total = 0
    for found in compiled.finditer(text):
        start, end = found.span()
        total += 1 + end - start
    return total


def groups(matches: Any) -> int:
    return sum(len(m.group()) + len("".join(m.groups(""))) for m in matches if m)


def set_of(engine: Any, patterns: list[str]) -> Callable[[str], Any]:
    """The indexes of the patterns that match, by the engine's own set if it has one."""
    if engine is nerode:
        return nerode.RegexSet(patterns).matches
    if engine is re2:
        own = re2.Set.SearchSet(RE2_OPTIONS)
        for pattern in patterns:
            own.Add(pattern)
        own.Compile()
        return lambda line: own.Match(line) or ()
    searches = [engine.compile(pattern).search for pattern in patterns]
    return lambda line: [index for index, search in enumerate(searches) if search(line)]


def job_of(engine: Any, case: Case) -> Callable[[Any], int]:
    job, patterns = case.get("job"), patterns_of(case)
    if job == "set":
        matches = set_of(engine, patterns)
        return lambda lines: sum(len(matches(line)) for line in lines)
    compiled = compile_with(engine, patterns[0])
    template = re.sub(r"\$(\d)", r"\\\1", case.get("replacement", ""))
    jobs: dict[str | None, Callable[[Any], int]] = {
        None: lambda text: spans(compiled, text),
        "captures": lambda text: groups(compiled.finditer(text)),
        "lines": lambda lines: sum(1 for line in lines if compiled.search(line)),
        "line-captures": lambda lines: groups(map(compiled.search, lines)),
        "replace": lambda text: len(compiled.sub(template, text)),
        "compile": lambda text: spans(compile_with(engine, patterns[0]), text),
    }
    return jobs[job]


def trial_of(engine: Any, case: Case) -> Trial:
    job, text = job_of(engine, case), text_of(case)
    by_line = case.get("job") in ("lines", "line-captures", "set")

    def trial() -> Callable[[], int]:
        if case.get("job") == "compile":
            engine.purge()
        fresh = text.removesuffix("\n").split("\n") if by_line else text[:1] + text[1:]
        return lambda: job(fresh)

    return trial


def measure(case: Case, seconds: float) -> dict[str, float]:
    """Prints the row of `case`, and gives the ratio of each engine that has `re`'s result."""
    trials = {}
    for name, engine in ENGINES.items():
        try:
            trials[name] = trial_of(engine, case)
        except (re.error, regex.error, re2.error):
            if engine is re:
                return {}
    times = best_times(trials, seconds)
    base, expected = times.pop("re")
    ratios = {name: base / time for name, (time, _) in times.items()}
    agreed = {name: ratio for name, ratio in ratios.items() if times[name][1] == expected}
    assert "nerode" in agreed, case["name"]
    cells = [
        f"{ratios[name]:9.2f}{' ' if name in agreed else '!'}" if name in ratios else f"{'- ':>10}"
        for name in list(ENGINES)[1:]
    ]
    print(f"{case['name']:28}{base * 1e3:10.2f}", *cells, flush=True)
    return agreed


def summarise(title: str, rows: list[dict[str, float]]) -> None:
    for name in list(ENGINES)[1:]:
        if ran := [row for row in rows if name in row]:
            own, ours = (mean(row[engine] for row in ran) for engine in (name, "nerode"))
            least = min(row[name] for row in ran)
            print(
                f"{title}, {name}: {own:.2f} on {len(ran)} (nerode {ours:.2f}), least {least:.2f}"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run the cases whose names contain one of these")
    parser.add_argument("--seconds", type=float, default=0.5, help="for each engine and case")
    args = parser.parse_args()
    warnings.simplefilter("ignore", FutureWarning)
    cases = tomllib.loads((FOLDER / "cases.toml").read_text("utf-8"))["case"]
    print(f"{'':28}{'re, ms':>10}", *(f"{name:>9} " for name in list(ENGINES)[1:]))
    rows: dict[str, list[dict[str, float]]] = {"search": [], "compile": []}
    for case in cases:
        if any(name in case["name"] for name in args.names or [""]):
            rows["compile" if case.get("job") == "compile" else "search"].append(
                measure(case, args.seconds)
            )
    for title, measured in rows.items():
        summarise(title, measured)


if __name__ == "__main__":
    main()
