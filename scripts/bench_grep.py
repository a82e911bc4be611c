#!/usr/bin/env python3
"""Times whole runs of `nerode grep` beside ripgrep and ugrep, and prints a table of ratios.

The large files are the subtitles in NERODE_SHARED, repeated to 128 MB. The tree is the source of
this project's dependencies. The three programs take turns, each writing to a pipe, and the median
run counts. Our output must equal ripgrep's; a peer is stopped once it is beyond the cap.
"""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
FILE_SIZE = 128_000_000

# No case counts for more than this in the mean.
CAP = 20.0

# What makes ugrep choose the files that the others do.
UGREP_TREE_FLAGS = ["-r", "-I", "--ignore-files"]

# A name, arguments that all three programs read alike, and what is searched.
CASES = [
    ("absent literal", "Pemberley", "en.txt"),
    ("rare literal", "-n 'Sherlock Holmes'", "en.txt"),
    ("common literal", "-n the", "en.txt"),
    ("count", "-c you", "en.txt"),
    ("any case", "-in 'sherlock holmes'", "en.txt"),
    ("several literals", "-n 'Sherlock|Watson|Adler|Lestrade|Moriarty'", "en.txt"),
    ("word", "-nw never", "en.txt"),
    ("long words", r"-c '\b\w{12,}\b'", "en.txt"),
    ("classes", "-on '[A-Z][a-z]+ [A-Z][a-z]+'", "en.txt"),
    ("digits", r"-n '[0-9]{2}:[0-9]{2}'", "en.txt"),
    ("inner literal", r"-n '\w+\s+Holmes\s+\w+'", "en.txt"),
    ("context", "-n -C2 Holmes", "en.txt"),
    ("2,663 strings", "-c -F -f words-long.txt", "en.txt"),
    ("Cyrillic literal", "-n 'Шерлок Холмс'", "ru.txt"),
    ("Cyrillic, any case", "-in 'шерлок холмс'", "ru.txt"),
    ("Cyrillic word", "-nw никогда", "ru.txt"),
    ("Cyrillic long words", r"-c '\b\w{12,}\b'", "ru.txt"),
    ("tree, literal", "-n unreachable_unchecked", "tree"),
    ("tree, any case", "-il 'safety'", "tree"),
    ("tree, classes", r"-n '\b[A-Z]+_[A-Z]+_MAX\b'", "tree"),
    ("tree, no literal", r"-c '\w{40}'", "tree"),
]


@dataclass
class Timing:
    seconds: float
    output: bytes | None


def prepare(work: Path, bench: Path) -> None:
    work.mkdir(parents=True, exist_ok=True)
    for language in ["en", "ru"]:
        path = work / f"{language}.txt"
        if not path.exists():
            text = (bench / f"text/subtitles-{language}.txt").read_bytes()
            path.write_bytes(text * -(-FILE_SIZE // len(text)))
    (work / "words-long.txt").write_bytes((bench / "patterns/words-long.txt").read_bytes())
    if not (work / "tree").exists():
        vendor = ["cargo", "vendor", "--locked", "--quiet", str(work / "tree")]
        subprocess.run(vendor, cwd=REPOSITORY, stdout=subprocess.DEVNULL, check=True)


def time_once(command: list[str], work: Path, limit: float, keep: bool = False) -> Timing:
    """The output is `None` if it is not kept, or if the program was stopped at `limit` seconds."""
    chunks = []
    started = time.perf_counter()
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, bufsize=0) as job:
        assert job.stdout
        timer = threading.Timer(limit, job.kill)
        timer.start()
        while chunk := job.stdout.read(1 << 16):
            if keep:
                chunks.append(chunk)
    seconds = time.perf_counter() - started
    timer.cancel()
    if job.returncode > 1:
        sys.exit(f"{shlex.join(command)} failed")
    return Timing(seconds, b"".join(chunks) if keep and job.returncode >= 0 else None)


def measure(commands: list[list[str]], work: Path, runs: int) -> list[float]:
    """The median time of each command. The first is ours and the second ripgrep's."""
    ours, ripgrep = (time_once(command, work, 600, keep=True) for command in commands[:2])
    if sorted((ours.output or b"").splitlines()) != sorted((ripgrep.output or b"").splitlines()):
        sys.exit(f"{shlex.join(commands[0])} does not print what ripgrep does")
    limit = 2 * CAP * ours.seconds
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, times, strict=True):
            if not own or min(own) < limit:
                own.append(time_once(command, work, limit).seconds)
    return [statistics.median(own) for own in times]


def parse_options(parser: argparse.ArgumentParser, runs: int) -> tuple[argparse.Namespace, Path]:
    """Adds the options of every benchmark, and finds the shared folder, without which it exits."""
    parser.add_argument("--nerode", type=Path, default=REPOSITORY / "target/release/nerode")
    parser.add_argument("--work", type=Path, default=REPOSITORY / "target/grep-bench")
    parser.add_argument("--runs", type=int, default=runs)
    options = parser.parse_args()
    shared = os.environ.get("NERODE_SHARED")
    if not shared:
        print("skipped: NERODE_SHARED is not set")
        sys.exit()
    return options, Path(shared)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="run the cases whose names hold one of these")
    options, shared = parse_options(parser, runs=9)
    work = options.work.resolve()
    prepare(work, shared / "bench")

    print(
        "| search | arguments | nerode, ms | ripgrep | ugrep | ratio |\n|---|---|--:|--:|--:|--:|"
    )
    ratios = []
    for name, arguments, subject in CASES:
        if options.only and not any(part in name for part in options.only):
            continue
        words = [*shlex.split(arguments), subject]
        # The tree may lie in a folder that this repository ignores.
        shared_flags = ["--no-config", "--no-ignore-parent"]
        commands = [
            [str(options.nerode.resolve()), "grep", *shared_flags, *words],
            ["rg", *shared_flags, *words],
            ["ugrep", *(UGREP_TREE_FLAGS if subject == "tree" else []), *words],
        ]
        ours, *peers = measure(commands, work, options.runs)
        ratios.append(min(peers) / ours)
        cells = [name, f"`{arguments}`".replace("|", r"\|"), f"{1000 * ours:.1f}"]
        cells += [f"{1000 * peer:.1f}" if peer < CAP * ours else f"> {CAP:.0f}×" for peer in peers]
        print(f"| {' | '.join(cells)} | {min(ratios[-1], CAP):.2f} |", flush=True)
    mean = statistics.geometric_mean(min(ratio, CAP) for ratio in ratios)
    print(f"\nAgainst the faster peer: geometric mean {mean:.2f}, lowest {min(ratios):.2f}.")


if __name__ == "__main__":
    main()
