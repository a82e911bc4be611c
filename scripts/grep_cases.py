"""The trees and the random command lines on which `compare_grep.py` compares greps."""

import gzip
import os
import random
import re
import shlex
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

PATTERNS = [
    *["the", "fn", "The", "oak", "self", "e", "é", "мир", "-7", "", "no such thing"],
    *[r"\w+", r"\b\w{9,}\b", r"[A-Z]\w+", r"\d+", r"\s+$", r"^\s*//", "^$", "^", "$", "x*"],
    *["in|int|into", r"(\w+) (?<last>\w+)$", r"(o)(a)?", r"^.{0,9}$", r"[^ -~]", r"k\s+\w"],
    *[r"(?-u:\xE9)", r"\bo", ".", r".*oak.*", "a(", r"\p{Cyrillic}+"],
]
PCRE_PATTERNS = [
    *[r"(?<=oak )\w+", r"\w+(?= oak)", r"oak(?! and)", r"(?<![\w-])\d+", r"\w+ \K\w+", r"\w++\s"],
    *[r"(?>\w+) (oak|elm)", r"(['o]).*?\1", r"^(?!.*oak).+", r"\h+\S", r"\Qoak {\E|\Q-7\E", "a{,}"],
    *[
        r"(?<=(o))(a)k",
        r"k(?=\s)",
        r"(?<!\S)\p{L}{3}(?!\S)",
        r"\w\Z",
        r"(?i)\bTHE\b",
        r"(?|(a)|(e))",
    ],
]
BASIC_PATTERNS = [
    *[
        "oak",
        r"oak\|elm",
        r"\(oak \)\{2\}",
        r"o\+a\?k",
        "a|b",
        "(oak)",
        "ash {",
        "^*",
        "*oak",
        "k$",
    ],
    *["[[:upper:]][a-z]*", "[0-9]*", r"\<e", r"k\>", r"\bint\b", r"in\|int\|into", r"\w\W", "^$"],
    *[r"[\t]", "[]a-]", r"\(o\|e\).*\1", "м.р", "É", "a^", r"\(^oak\)", "", r"a\{1", "oak\nrowan"],
]
MULTILINE_PATTERNS = [r"k\n\w+", r"\{\n\s+", r"\n\n", r"(oak).*?(elm)", r"\n"]

# A case takes at most one entry from each group. Where an entry has a `|`, the left is our
# spelling and the right is ripgrep's.
MATCHING = [
    ["-i", "-S", "--case-sensitive|-s", "--ignore-case"],
    ["-w", "-x", "--word-regexp"],
    ["-v"],
    ["-F"],
    ["-U", "-U --multiline-dotall"],
    ["--crlf", "--crlf", "-z|--null-data"],
    ["--no-unicode", "--no-pcre2-unicode"],
    ["--stop-on-nonmatch"],
    ["-e elm", "-e '(a)sh'"],
    ["-m1", "-m 3", "--max-count=0"],
]
PRINTING = [
    ["-n", "-N"],
    ["-H", "-h|-I"],
    ["-o"],
    ["-c", "-l", "-L|--files-without-match", "-q", "--count-matches", "--json", "--json"],
    ["-A1", "-B2", "-C1", "-2|-C2", "-A 3 -B 1", "--passthru"],
    ["-b"],
    ["-M 20", "-M 30 --max-columns-preview"],
    ["-0", "-Z|-0"],
    ["-p", "--color always", "--color=always --colors highlight:bg:blue --colors line:none"],
    ["--color=always --hyperlink-format vscode", "-p --hyperlink-format default"],
    ["--heading", "--no-heading"],
    ["--column", "--vimgrep"],
    ["--replace X|-r X", "--replace '<$0>'", "--replace '$2${last}$$ $1'", "--replace ''"],
    ["--trim"],
    ["--stats"],
    ["--line-buffered", "--include-zero", "--no-context-separator", "--path-separator :"],
]
CHOOSING = [
    ["-g '*.rs'", "-g '!*.txt'", "--iglob '*.TXT'", "-t rust", "-T rust", "-t txt -t md"],
    ["-u", "-uu", "-uuu", "--hidden", "--no-ignore", "--no-ignore-vcs", "--no-ignore-parent"],
    ["-a", "--binary", "--binary-files=text|-a", "--no-mmap", "-s|--no-messages"],
    ["--max-depth 1", "--max-depth 2", "--max-filesize 1K"],
    ["--follow|-L", "-R|--follow", "--no-require-git", "--no-ignore-global"],
    ["--encoding latin1|-E latin1", "--encoding none", "--encoding utf-16le", "--search-zip|-z"],
    ["-j1", "-j3"],
]


# GNU grep shares these flags, and is run on files of text, by name.
GNU_FLAGS = [["-i"], ["-w", "-x"], ["-v"], ["-o", "-o", "-c", "-l"], ["-n"], ["-b"], ["-H", "-h"]]
GNU_FLAGS += [["-Z"], ["-m2"], ["-e 'e\\+lm'"], ["--exclude 'c*'"]]
GNU_FILES = ["plain.txt", "unfinished.txt", "crlf.txt", "empty.txt", "long.txt", "src/main.rs"]


class Kind(Enum):
    """Which of our names is compared with which peer."""

    NERODE = "nerode grep beside ripgrep"
    RG = "the name rg beside ripgrep"
    BASIC = "nerode grep -G beside GNU grep"


@dataclass(frozen=True)
class Case:
    kind: Kind
    folder: Path
    flags: tuple[str, ...]
    pattern: str
    paths: tuple[str, ...] = ()
    stdin: Path | None = None

    def has(self, *prefixes: str) -> bool:
        return any(flag.startswith(prefixes) for flag in self.flags)

    def names_files(self) -> bool:
        return self.stdin is not None or self.paths not in [(), (".",), ("src",)]

    def is_ordered(self) -> bool:
        return self.names_files() or self.has("--sort", "-j1")

    def is_anchored(self) -> bool:
        return self.has("-x") or bool(re.search(r"(?<!\[)\^|\$|\\[AZz]", self.pattern))

    def max_count(self) -> int | None:
        return next((int(flag[2:]) for flag in self.flags if flag.startswith("-m")), None)

    def adding(self, *flags: str) -> "Case":
        return replace(self, flags=self.flags + flags)

    def without(self, *prefixes: str) -> "Case":
        return replace(self, flags=tuple(f for f in self.flags if not f.startswith(prefixes)))

    def unprinted(self) -> "Case":
        """The same search, with no flag about what is printed."""
        printing = {flag for group in PRINTING for flag in group}
        return replace(self, flags=tuple(flag for flag in self.flags if flag not in printing))

    def arguments(self, ours: bool) -> list[str]:
        side = 0 if ours and self.kind != Kind.RG else -1
        words = [word for flag in self.flags for word in shlex.split(flag.split("|")[side])]
        pattern = [] if "--files" in self.flags else ["-e", self.pattern]
        return [*words, *pattern, *self.paths]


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


def make_basic_case(rng: random.Random, folder: Path) -> Case:
    flags = ("-G", *(rng.choice(group) for group in GNU_FLAGS if rng.random() < 0.2))
    pattern = rng.choice(BASIC_PATTERNS)
    if rng.random() < 0.2:
        stdin = folder / rng.choice(GNU_FILES)
        return Case(Kind.BASIC, folder, (*flags, "--label piped"), pattern, ("-",), stdin)
    return Case(Kind.BASIC, folder, flags, pattern, tuple(rng.sample(GNU_FILES, rng.randint(1, 3))))


def make_case(rng: random.Random, kind: Kind, folder: Path, files: list[str]) -> Case:
    odds = rng.choice([0.08, 0.15, 0.3])
    flags = [rng.choice(group) for group in MATCHING + PRINTING if rng.random() < odds]
    flags += [rng.choice(group) for group in CHOOSING if rng.random() < 0.12]
    pattern = rng.choice(PATTERNS)
    if rng.random() < 0.3:
        flags.append(rng.choice(["-P", "-P", "--engine pcre2", "--engine auto"]))
        pattern = rng.choice(rng.choice([PATTERNS, PCRE_PATTERNS, PCRE_PATTERNS]))
    elif any(flag.startswith("-U") for flag in flags) and rng.random() < 0.6:
        pattern = rng.choice(MULTILINE_PATTERNS)
    rng.shuffle(flags)
    paths, stdin = [], None
    shape = rng.randrange(10)
    if shape < 3:
        paths = [rng.choice(files)]
    elif shape < 5:
        # Named files keep their order, as they do in ripgrep on one thread.
        paths = rng.choices([*files, "missing.txt"], k=rng.choice([2, 3, 12]))
        flags.append("-j1" if shape == 3 else "--sort path")
    elif shape < 6:
        stdin = folder / rng.choice(files)
        flags = [flag for flag in flags if not flag.startswith("-R")]
    else:
        paths = rng.choice([[], ["."], ["src"]])
        flags += rng.choice([[], ["--sort path"], ["--sort path"], ["--sortr path"]])
        flags += ["--files"] * (rng.random() < 0.05)
    return Case(kind, folder, tuple(flags), pattern, tuple(paths), stdin)
