"""Runs a case through nerode and its peer, and gives what each answered."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL, PIPE

from grep_cases import Case, Kind

# `--vimgrep .` prints a long line once for each of its characters. Such a case is left out.
MAX_OUTPUT = 16 << 20

TIMINGS = re.compile(rb'\d+\.\d+(?= seconds|s")|(?<="secs":)\d+|(?<="nanos":)\d+')


@dataclass(frozen=True)
class Answer:
    status: int
    # Without timings, and sorted if the order of files is open.
    lines: tuple[bytes, ...]

    def sorted(self) -> "Answer":
        return Answer(self.status, tuple(sorted(self.lines)))


class TooMuchOutput(Exception):
    pass


@dataclass
class Programs:
    nerode: Path
    ripgrep: str
    gnu_grep: str

    def ours(self, case: Case) -> Answer:
        name = ["rg"] if case.kind == Kind.RG else ["nerode", "grep"]
        return run(str(self.nerode), [*name, *case.arguments(ours=True)], case)

    def theirs(self, case: Case) -> Answer:
        peer = self.gnu_grep if case.kind == Kind.BASIC else self.ripgrep
        return run(peer, [peer, *case.arguments(ours=False)], case)


def run(program: str, command: list[str], case: Case) -> Answer:
    environment = {name: os.environ[name] for name in os.environ if "CONFIG_PATH" not in name}
    with (
        open(case.stdin or os.devnull, "rb") as stdin,
        subprocess.Popen(
            command,
            executable=program,
            cwd=case.folder,
            env=environment | {"LC_ALL": "C.UTF-8"},
            stdin=stdin,
            stdout=PIPE,
            stderr=DEVNULL,
        ) as job,
    ):
        assert job.stdout
        output = job.stdout.read(MAX_OUTPUT)
    if len(output) == MAX_OUTPUT:
        raise TooMuchOutput
    lines = [line for line in re.split(rb"(?<=[\n\0])", TIMINGS.sub(b"0", output)) if line]
    answer = Answer(job.returncode, tuple(lines))
    return answer if case.is_ordered() else answer.sorted()
