#!/usr/bin/env python3
"""Times whole runs of `nerode grep` beside ripgrep and ugrep, and prints tables of ratios.

The large files are texts of NERODE_SHARED, repeated to 128 MB. The tree is the source of this
project's dependencies. The programs take turns, each writing to a pipe, and the median run counts.
Each search is timed on all cores, and again with every program held to one. Our output must equal
ripgrep's; a peer is stopped once it is beyond the cap.
"""

import shlex
import statistics
import subprocess

import timing
from timing import REPOSITORY, Bench, print_head, print_row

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

# Searches in PCRE's syntax, for which the peer is `rg -P`.
PCRE_CASES = [
    ("PCRE, after a key", r"-oP 'slave:\K\d+'", "log.txt"),
    ("PCRE, between two strings", r"-oP '(?<=Chrome/)[\d.]+(?= Mobile)'", "user-agents.txt"),
    ("PCRE, not followed", r"-nP 'Sherlock(?!\s+Holmes)'", "en.txt"),
    ("PCRE, not preceded", r"-cP '(?<!Sherlock )Holmes'", "en.txt"),
    ("PCRE, a number alone", r"-oP '(?<![\w.])\d{4}(?![\w.])'", "en.txt"),
    ("PCRE, before a mark", r"-oP '\b[A-Z]\w+(?=[,;])'", "en.txt"),
    ("PCRE, two words in any order", r"-cP '^(?=.*\bmoney\b)(?=.*\byou\b)'", "en.txt"),
    ("PCRE, without a word", r"-cP '^(?!.*(?:bot|spider)).*Android'", "user-agents.txt"),
    ("PCRE, quoted", r"""-oP '(["\x27])\w+\1'""", "en.txt"),
    ("PCRE, possessive", r"-cP '\b\w++\s++Holmes'", "en.txt"),
    ("PCRE, Cyrillic", r"-oP '(?<=мистер )\p{Lu}\w+'", "ru.txt"),
    ("PCRE, tree", r"-noP '\bfn \K\w+(?=<)'", "tree"),
]


def prepare(bench: Bench) -> None:
    bench.repeat("subtitles-en.txt", "en.txt", FILE_SIZE)
    bench.repeat("subtitles-ru.txt", "ru.txt", FILE_SIZE)
    bench.repeat("service.log", "log.txt", FILE_SIZE)
    bench.repeat("user-agents.txt", "user-agents.txt", FILE_SIZE)
    words = (bench.shared / "bench/patterns/words-long.txt").read_bytes()
    (bench.work / "words-long.txt").write_bytes(words)
    if not (bench.work / "tree").exists():
        vendor = ["cargo", "vendor", "--locked", "--quiet", str(bench.work / "tree")]
        subprocess.run(vendor, cwd=REPOSITORY, stdout=subprocess.DEVNULL, check=True)


def measure(commands: list[list[str]], bench: Bench, limit: float) -> tuple[list[float], float]:
    """The time of each command, of which the first is ours, and our ratio to the faster peer."""
    times = [each.seconds for each in timing.medians(commands, bench, limit)]
    return times, min(min(times[1:]) / times[0], CAP)


def print_table(cases: list[tuple[str, str, str]], peers: list[str], bench: Bench) -> None:
    print_head(["search", "arguments"], ["nerode, ms", *peers, "ratio", "on one core"])
    ratios = []
    for name, arguments, subject in cases:
        # The tree may lie in a folder that this repository ignores.
        words = ["--no-config", "--no-ignore-parent", *shlex.split(arguments), subject]
        ugrep = ["ugrep", *(UGREP_TREE_FLAGS if subject == "tree" else []), *words[2:]]
        commands = [[*bench.nerode, *words], ["rg", *words], ugrep][: 1 + len(peers)]
        limit = 2 * CAP * timing.check_same_output(commands[:2], bench.work, 600)[0].seconds
        (ours, *theirs), ratio = measure(commands, bench, limit)
        _, alone = measure([timing.on_one_core(command) for command in commands], bench, limit)
        ratios.append((ratio, alone))
        cells = [f"{1000 * peer:.1f}" if peer < CAP * ours else f"> {CAP:.0f}×" for peer in theirs]
        cells += [f"{ratio:.2f}", f"{alone:.2f}"]
        print_row(name.removeprefix("PCRE, "), f"`{arguments}`", f"{1000 * ours:.1f}", *cells)
    print()
    for cores, column in zip(["all cores", "one core"], zip(*ratios, strict=True), strict=True):
        mean = statistics.geometric_mean(column)
        print(f"On {cores}: geometric mean {mean:.2f}, lowest {min(column):.2f}.")
    print()


def main() -> None:
    bench = timing.start(__doc__, runs=9)
    prepare(bench)
    for cases, peers in [(CASES, ["ripgrep", "ugrep"]), (PCRE_CASES, ["ripgrep"])]:
        if wanted := [case for case in cases if bench.wants(case[0])]:
            print_table(wanted, peers, bench)


if __name__ == "__main__":
    main()
