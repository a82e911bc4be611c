#!/usr/bin/env python3
"""Compares the output and exit status of `nerode grep` with ripgrep's, over combinations of flags.

Each case runs on a real tree, on a generated tree of awkward files, on some of their files by name,
or on standard input. The differences that docs/grep.md lists are allowed for, each in one place
below; timings and the order of unsorted files are ignored. The status is 1 if any other is found.
"""

import argparse
import gzip
import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL, PIPE

REPOSITORY = Path(__file__).resolve().parent.parent

# `--vimgrep .` prints a long line once for each of its characters. Such a case is left out.
MAX_OUTPUT = 16 << 20

PATTERNS = [
    *["the", "fn", "The", "oak", "self", "e", "é", "мир", "-7", "", "no such thing"],
    *[r"\w+", r"\b\w{9,}\b", r"[A-Z]\w+", r"\d+", r"\s+$", r"^\s*//", "^$", "^", "$", "x*"],
    *["in|int|into", r"(\w+) (?<last>\w+)$", r"(o)(a)?", r"^.{0,9}$", r"[^ -~]", r"k\s+\w"],
    *[r"(?-u:\xE9)", r"\bo", ".", r".*oak.*", "a(", r"\p{Cyrillic}+"],
]
MULTILINE_PATTERNS = [r"k\n\w+", r"\{\n\s+", r"\n\n", r"(oak).*?(elm)", r"\n"]

# A case takes at most one entry from each group. Where an entry has a `|`, the left is our
# spelling and the right is ripgrep's.
MATCHING = [
    ["-i", "-S", "--case-sensitive", "--ignore-case"],
    ["-w", "-x", "--word-regexp"],
    ["-v"],
    ["-F"],
    ["-U", "-U --multiline-dotall"],
    ["--crlf", "--crlf", "-z|--null-data"],
    ["--no-unicode"],
    ["-e elm", "-e '(a)sh'"],
    ["-m1", "-m 3", "--max-count=0"],
]
PRINTING = [
    ["-n", "-N"],
    ["-H", "-h|--no-filename"],
    ["-o"],
    ["-c", "-l", "-L|--files-without-match", "-q", "--count-matches", "--json", "--json"],
    ["-A1", "-B2", "-C1", "-2|-C2", "-A 3 -B 1", "--passthru"],
    ["-b"],
    ["-M 20", "-M 30 --max-columns-preview"],
    ["-0"],
    ["-p", "--color always", "--color=always --colors highlight:bg:blue --colors line:none"],
    ["--heading", "--no-heading"],
    ["--column", "--vimgrep"],
    ["--replace X", "--replace '<$0>'", "--replace '$2${last}$$ $1'", "--replace ''"],
    ["--trim"],
    ["--stats"],
    ["--line-buffered", "--include-zero", "--no-context-separator", "--path-separator :"],
]
CHOOSING = [
    ["-g '*.rs'", "-g '!*.txt'", "--iglob '*.TXT'", "-t rust", "-T rust", "-t txt -t md"],
    ["-u", "-uu", "-uuu", "--hidden", "--no-ignore", "--no-ignore-vcs", "--no-ignore-parent"],
    ["-a", "--binary", "--no-mmap", "-s|--no-messages"],
    ["--max-depth 1", "--max-depth 2", "--max-filesize 1K"],
    ["--follow", "-R|--follow", "--no-require-git", "--no-ignore-global", "--engine auto"],
    ["--encoding latin1", "--encoding none", "--encoding utf-16le", "--search-zip"],
    ["-j1", "-j3"],
]

CONTEXT = ("-A", "-B", "-C", "-2", "--passthru")
SUMMARIES = ("-c", "-l", "-L", "-q", "--count")
SPANS = ("-o", "-p", "--col", "--replace", "--vimgrep", "--json", "--stats", "--count-matches")
NOTICE = b"binary file matches"
TIMINGS = re.compile(
    rb'\d+\.\d+ seconds|"(?:secs|nanos)":\d+|"human":"[^"]*"',
)
BYTES_SEARCHED = re.compile(rb'\d+ bytes searched|"bytes_searched":\d+')
MATCHED_LINES = re.compile(rb"\d+ matched lines")
NAMED_ZERO = re.compile(rb"(?:^|(?<=[\n\0]))(?:[^\n\0]*[:\0])?0(?:\r?\n|\0)")


@dataclass
class Case:
    folder: Path
    flags: list[str]
    pattern: str
    paths: list[str]
    stdin: Path | None

    def has(self, *prefixes: str) -> bool:
        return any(flag.startswith(prefixes) for flag in self.flags)

    def arguments(self, side: int) -> list[str]:
        words = [word for flag in self.flags for word in shlex.split(flag.split("|")[side])]
        pattern = [] if self.has("--files") else ["-e", self.pattern]
        return ["--no-config", *words, *pattern, *self.paths]


def make_awkward_tree(root: Path) -> None:
    lines = "oak and elm\n\n  The ash {\n\tint -7 into\nмир café oak oak\nrowan \n\n\nelm\nlast oak"
    prose = "".join(f"{n} {line}\n" for n in range(700) for line in lines.split("\n")).encode()
    files = {
        "plain.txt": f"{lines}\n".encode(),
        "unfinished.txt": lines.encode(),
        "crlf.txt": f"{lines}\n".replace("\n", "\r\n").encode(),
        "empty.txt": b"",
        "blank.txt": b"\n",
        "marked.txt": f"{lines}\n".encode("utf-8-sig"),
        "wide.txt": f"{lines}\n".encode("utf-16"),
        "latin1.txt": "café oak\nthe \xff end\n".encode("latin1"),
        "long.txt": b"oak " * 300 + b"\nelm\n",
        "early.bin": b"oak tree\nthe\0elm\noak\n",
        "short.bin": b"e\noak\0\n",
        "late.bin": prose + b"oak\0elm\noak\n",
        "packed.txt.gz": gzip.compress(f"{lines}\n".encode()),
        os.fsdecode(b"odd \xff name.md"): b"the oak\n",
        ".hidden.txt": b"oak\n",
        ".git/info/exclude": b"excluded.txt\n",
        ".gitignore": b"*.log\n!kept.log\nbuild/\n",
        "excluded.txt": b"oak\n",
        "dropped.log": b"oak\n",
        "kept.log": b"oak\n",
        "build/made.rs": b"fn oak() {}\n",
        "src/.ignore": b"skipped.rs\n",
        "src/skipped.rs": b"fn elm() {}\n",
        "src/main.rs": b"fn main() {\n    // the oak\n}\n",
        "src/deep/er/NOTES.TXT": b"The oak\n",
    }
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)
    (root / "link.txt").symlink_to("plain.txt")
    (root / "src/loop").symlink_to("..")


def make_case(rng: random.Random, folder: Path, files: list[str]) -> Case:
    odds = rng.choice([0.08, 0.15, 0.3])
    flags = [rng.choice(group) for group in MATCHING + PRINTING if rng.random() < odds]
    flags += [rng.choice(group) for group in CHOOSING if rng.random() < 0.12]
    rng.shuffle(flags)
    case = Case(folder, flags, rng.choice(PATTERNS), [], None)
    if case.has("-U") and rng.random() < 0.6:
        case.pattern = rng.choice(MULTILINE_PATTERNS)
    shape = rng.randrange(10)
    if shape < 3:
        case.paths = [rng.choice(files)]
    elif shape < 5:
        # Named files keep their order, as they do in ripgrep on one thread.
        case.paths = rng.choices([*files, "missing.txt"], k=rng.choice([2, 3, 12]))
        case.flags.append("-j1" if shape == 3 else "--sort path")
    elif shape < 6:
        case.stdin = folder / rng.choice(files)
        case.flags = [flag for flag in flags if not flag.startswith("-R")]
    else:
        case.paths = rng.choice([[], ["."], ["src"]])
        case.flags += rng.choice([[], ["--sort path"], ["--sort path"], ["--sortr path"]])
        case.flags += ["--files"] * (rng.random() < 0.05)
    if case.has("--crlf", "-z") and case.has("-z") == case.has("--crlf"):
        case.flags.remove("--crlf")
    return case


def run(command: list[str], case: Case) -> tuple[int, bytes]:
    with (
        open(case.stdin or os.devnull, "rb") as stdin,
        subprocess.Popen(command, cwd=case.folder, stdin=stdin, stdout=PIPE, stderr=DEVNULL) as job,
    ):
        assert job.stdout
        output = job.stdout.read(MAX_OUTPUT)
    return job.returncode, output


def comparable(case: Case, output: bytes) -> list[bytes]:
    """The lines of `output`, without what may differ."""
    output = TIMINGS.sub(b"TIME", output)
    if case.has(*CONTEXT, "-m", "-v"):
        output = BYTES_SEARCHED.sub(b"BYTES", output)
    if case.has("-m", "-v") and NOTICE in output:
        output = MATCHED_LINES.sub(b"LINES", output)
    is_named = case.stdin or case.paths not in ([], ["."], ["src"])
    if case.has("-c") and is_named:
        output = NAMED_ZERO.sub(b"", output)
    lines = re.split(rb"(?<=[\n\0])", output)
    return lines if is_named or case.has("--sort", "-j1") else sorted(lines)


def is_documented(case: Case, ours: bytes, theirs: bytes) -> bool:
    """Whether the case is in the table of answers that nerode does not follow."""
    is_anchored = case.has("-x") or "^" in case.pattern or "$" in case.pattern
    is_missing = "missing.txt" in case.paths
    is_word = case.has("-w", "--word")
    reads_binary = NOTICE in ours or case.has("-a", "--binary", "-uuu", "--json", "--count", "-z")
    return (
        (case.has(*CONTEXT) and ours.count(NOTICE) > theirs.count(NOTICE))
        or (case.has("-v") and case.has("-m") and case.has("-U", "--passthru"))
        or (case.has("-m", "-U") and case.has(*SUMMARIES) and case.has(*CONTEXT))
        or (case.has("-z") and is_anchored and case.has(*SPANS, "-U"))
        or (case.has("--crlf") and is_word and case.pattern in ("", "x*"))
        or (is_word and case.pattern in ("", "x*") and case.has(*SPANS) and reads_binary)
        or (is_word and theirs.count(NOTICE) != ours.count(NOTICE))
        or (case.has("-U") and case.has("--vimgrep") and case.has("--replace ''", "--crlf"))
        or (case.has("-l") and case.has("-v") and ours.count(b".bin") > theirs.count(b".bin"))
        or (case.has("-m") and case.has("-U") and case.has("--replace") and len(ours) < len(theirs))
        or (case.has("-c") and case.has("--max-count=0") and (case.pattern == "a(" or is_missing))
    )


def differs(case: Case, nerode: str, ripgrep: str) -> bool:
    ours, theirs = [nerode, "grep", *case.arguments(0)], [ripgrep, *case.arguments(-1)]
    (our_status, our_output), (their_status, their_output) = run(ours, case), run(theirs, case)
    if MAX_OUTPUT == len(our_output) == len(their_output):
        return False
    our_lines, their_lines = comparable(case, our_output), comparable(case, their_output)
    if (our_status, our_lines) == (their_status, their_lines):
        return False
    if is_documented(case, our_output, their_output):
        return False
    source = f" < {case.stdin}" if case.stdin else ""
    print(ascii(f"in {case.folder}: {shlex.join(ours[2:])}{source}")[1:-1].replace("\\\\", "\\"))
    print(
        f"  status {our_status} and {their_status}; {len(our_lines)} and {len(their_lines)} lines"
    )
    for our_line, their_line in zip([*our_lines, b""], [*their_lines, b""], strict=False):
        if our_line != their_line:
            print(f"  nerode:  {our_line[:300]!r}\n  ripgrep: {their_line[:300]!r}")
            break
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nerode", type=Path, default=REPOSITORY / "target/release/nerode")
    parser.add_argument("--ripgrep", default="rg")
    parser.add_argument("--tree", type=Path, default=REPOSITORY, help="the real tree")
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    rng = random.Random(options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        awkward = Path(scratch)
        make_awkward_tree(awkward)
        trees = []
        for tree in [awkward, options.tree]:
            listing = subprocess.check_output([options.ripgrep, "--files", "-0", "."], cwd=tree)
            trees.append((tree, sorted(map(os.fsdecode, listing.split(b"\0")[:-1]))))
        cases = (make_case(rng, *rng.choices(trees, [3, 1])[0]) for _ in range(options.cases))
        nerode = str(options.nerode.resolve())
        failures = sum(differs(case, nerode, options.ripgrep) for case in cases)
    print(f"{options.cases} cases, {failures} with a difference")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
