#!/usr/bin/env python3
"""Measures the CPU time and memory of `nerode grep` and ripgrep on searches that strain a grep.

Most are counted repeats and long lists, of the kinds that users have reported as slow. The peak of
memory is never shown as less than this script's own, which a child starts from.
"""

import json
import multiprocessing
import random
import re
import shlex

from timing import Bench, check_same_output, medians, print_head, print_row, start

# A program is stopped after this many seconds.
LIMIT = 5.0

# A name and the arguments.
CASES = [
    ("text around a word", "-o '.{0,120}the.{0,300}' long-lines.txt"),
    ("a counted repeat that fails", "--count-matches 'a{1,500}b|a' runs.txt"),
    ("2,000 patterns of words", "-c -f word-patterns.txt en-30.txt"),
    ("50,000 ids", "-cF -f ids.txt ids.log"),
    ("a million numbers", "-cF -f numbers.txt shuffled.txt"),
    ("the same, whole lines", "-cxF -f numbers.txt shuffled.txt"),
    ("50,000 pairs of words", "-cF -f pairs.txt en-16.txt"),
    ("the same, any case", "-ciF -f pairs.txt en-16.txt"),
    ("the same, words", "-cwF -f pairs.txt en-16.txt"),
    ("1,000 patterns of uap-core, few lines match", "-c -f agents.txt en-16.txt"),
    ("the same, most lines match", "-c -f agents.txt agents-16.txt"),
    ("many matches in each line", "-c '[a-z]' en-30.txt"),
    ("a pattern that can be empty", r"-vc '^\s*$' en-30.txt"),
    ("a word between `.*`", "-c '^.*the.*$' en-30.txt"),
    ("matches that cross lines", r"-cU '\n\n' en-30.txt"),
]


def prepare(bench: Bench) -> None:
    def write(name: str, lines: list[str]) -> None:
        (bench.work / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")

    rng = random.Random(1)
    bench.repeat("subtitles-en.txt", "en-16.txt", 16_000_000)
    bench.repeat("subtitles-en.txt", "en-30.txt", 30_000_000)
    bench.repeat("user-agents.txt", "agents-16.txt", 16_000_000)
    prose = (bench.work / "en-16.txt").read_text(encoding="utf-8")[:6_000_000].replace("\n", " ")
    write("long-lines.txt", [prose[at : at + 20_000] for at in range(0, len(prose), 20_000)])
    write("runs.txt", ["a" * 2000] * 10)

    words = sorted(set(re.findall("[a-z]{4,}", prose)))
    write("pairs.txt", [" ".join(rng.choices(words, k=2)) for _ in range(50_000)])
    spellings = [f"{word.title()}|{word.upper()}" for word in rng.sample(words, 2000)]
    write("word-patterns.txt", [rf"(?:^|[\s(\[])(?:{word})(?:$|[\s:)\]])" for word in spellings])

    ids = [rng.randbytes(16).hex() for _ in range(100_000)]
    write("ids.txt", ids[:50_000])
    write("ids.log", [f"{n} GET /item?id={rng.choice(ids)} 200" for n in range(150_000)])
    numbers = [str(number) for number in range(1, 1_000_001)]
    write("numbers.txt", numbers)
    write("shuffled.txt", rng.sample(numbers, len(numbers)))

    real = map(json.loads, (bench.shared / "cases/real-patterns.jsonl").read_bytes().splitlines())
    agents = [case["pattern"] for case in real if case["source"] == "uap-core"]
    write("agents.txt", [pattern for pattern in agents if r"\n" not in pattern][:1000])


def main() -> None:
    bench = start(__doc__, runs=3)
    # In a process of its own, so that the memory that it takes is not counted for the programs.
    preparation = multiprocessing.Process(target=prepare, args=[bench])
    preparation.start()
    preparation.join()

    print_head(["search", "arguments"], ["nerode, CPU ms", "ripgrep", "nerode, MB", "ripgrep"])
    rows = []
    for name, arguments in (case for case in CASES if bench.wants(case[0])):
        words = ["--no-config", "--include-zero", *shlex.split(arguments)]
        commands = [[*bench.nerode, *words], ["rg", *words]]
        timings = medians(commands, bench, LIMIT)
        times = [f"{'> ' * t.stopped}{1000 * t.cpu_seconds:.0f}" for t in timings]
        sizes = [f"{timing.megabytes:.0f}" for timing in timings]
        print_row(name, f"`{arguments.rpartition(' ')[0]}`", *times, *sizes)
        rows += [] if any(timing.stopped for timing in timings) else [commands]
    # Last, as holding the output makes this script larger.
    for commands in rows:
        check_same_output(commands, bench.work, LIMIT)


if __name__ == "__main__":
    main()
