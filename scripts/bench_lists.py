#!/usr/bin/env python3
"""Times `nerode grep -c -f LIST` beside ripgrep, on long lists of strings and of real patterns.

Each list is searched for in one short line, which shows the time to start, and in 16 MB of text.
The strings are pairs of words from the texts in NERODE_SHARED, and the patterns are its first
1,000 from uap-core that need no line break. A program is stopped after five seconds.
"""

import argparse
import json
import random
import re
import statistics
import sys
from pathlib import Path

from bench_grep import Timing, parse_options, time_once

TEXT_SIZE = 16_000_000
LIMIT = 5.0

# A name, the arguments, and the text.
CASES = [
    ("50,000 strings", "-F -f strings.txt", "subtitles-en.txt"),
    ("the same, any case", "-iF -f strings.txt", "subtitles-en.txt"),
    ("the same, words", "-wF -f strings.txt", "subtitles-en.txt"),
    ("1,000 patterns, few lines match", "-f patterns.txt", "subtitles-en.txt"),
    ("the same, most lines match", "-f patterns.txt", "user-agents.txt"),
]


def prepare(work: Path, shared: Path) -> None:
    work.mkdir(parents=True, exist_ok=True)
    (work / "line.txt").write_text("one short line\n")
    for name in {text for _, _, text in CASES}:
        text = (shared / "bench/text" / name).read_bytes()
        (work / name).write_bytes(text * -(-TEXT_SIZE // len(text)))

    prose = (shared / "bench/text/subtitles-en.txt").read_text(encoding="utf-8")
    words, rng = sorted(set(re.findall("[a-z]{4,}", prose))), random.Random(1)
    pairs = (" ".join(rng.choices(words, k=2)) for _ in range(50_000))
    (work / "strings.txt").write_text("".join(f"{pair}\n" for pair in pairs))

    real = map(json.loads, (shared / "cases/real-patterns.jsonl").read_bytes().splitlines())
    patterns = [case["pattern"] for case in real if case["source"] == "uap-core"]
    patterns = [pattern for pattern in patterns if r"\n" not in pattern][:1000]
    (work / "patterns.txt").write_text("".join(f"{p}\n" for p in patterns), encoding="utf-8")


def measure(command: list[str], work: Path, runs: int) -> Timing:
    """The median time, and the output unless the program was stopped."""
    first = time_once(command, work, LIMIT, keep=True)
    if first.output is None:
        return first
    times = [first.seconds, *(time_once(command, work, LIMIT).seconds for _ in range(runs - 1))]
    return Timing(statistics.median(times), first.output)


def main() -> None:
    options, shared = parse_options(argparse.ArgumentParser(description=__doc__), runs=3)
    work = options.work.resolve()
    prepare(work, shared)

    print("| list | one line: nerode, ms | ripgrep | 16 MB: nerode | ripgrep |")
    print("|---|--:|--:|--:|--:|")
    for name, arguments, text in CASES:
        cells = [name]
        for subject in ["line.txt", text]:
            words = ["--no-config", "-c", "--include-zero", *arguments.split(), subject]
            programs = [[str(options.nerode.resolve()), "grep"], ["rg"]]
            timings = [measure([*program, *words], work, options.runs) for program in programs]
            if len({timing.output for timing in timings} - {None}) > 1:
                sys.exit(f"{name}: the counts differ")
            for timing in timings:
                stopped = timing.output is None
                cells.append(f"> {1000 * LIMIT:.0f}" if stopped else f"{1000 * timing.seconds:.0f}")
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
