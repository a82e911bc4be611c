"""What the benchmarks of grep share: their options, their texts, and the timing of a process."""

import argparse
import hashlib
import os
import shlex
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent


@dataclass
class Timing:
    seconds: float
    cpu_seconds: float
    megabytes: float
    # A digest of the lines printed, in any order. `None` if it was not asked for, or if the program
    # was stopped.
    digest: bytes | None = None
    stopped: bool = False


@dataclass
class Bench:
    nerode: list[str]
    work: Path
    shared: Path
    runs: int
    only: list[str]

    def wants(self, name: str) -> bool:
        return not self.only or any(part in name for part in self.only)

    def repeat(self, text: str, name: str, size: int) -> None:
        """Writes the shared `text` to the file `name`, as often as it takes to reach `size`."""
        if not (self.work / name).exists():
            once = (self.shared / "bench/text" / text).read_bytes()
            with open(self.work / name, "wb") as file:
                file.writelines(once for _ in range(-(-size // len(once))))


def start(description: str, runs: int) -> Bench:
    """Reads the command line and finds the shared folder, without which it exits."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("only", nargs="*", help="run the cases whose names hold one of these")
    parser.add_argument("--nerode", type=Path, default=REPOSITORY / "target/release/nerode")
    parser.add_argument("--work", type=Path, default=REPOSITORY / "target/grep-bench")
    parser.add_argument("--runs", type=int, default=runs)
    options = parser.parse_args()
    shared = os.environ.get("NERODE_SHARED")
    if not shared:
        print("skipped: NERODE_SHARED is not set")
        sys.exit()
    options.work.mkdir(parents=True, exist_ok=True)
    nerode = [str(options.nerode.resolve()), "grep"]
    return Bench(nerode, options.work.resolve(), Path(shared), options.runs, options.only)


def on_one_core(command: list[str]) -> list[str]:
    return ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0))), *command]


def time_once(command: list[str], work: Path, limit: float, digest: bool = False) -> Timing:
    """Runs `command` into a pipe, and stops it at `limit` seconds."""
    chunks = []
    started = time.perf_counter()
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, bufsize=0) as job:
        assert job.stdout
        timer = threading.Timer(limit, job.kill)
        timer.start()
        while chunk := job.stdout.read(1 << 16):
            if digest:
                chunks.append(chunk)
        timer.cancel()
        _, status, usage = os.wait4(job.pid, 0)
        job.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - started
    if job.returncode > 1:
        sys.exit(f"{shlex.join(command)} failed")
    timing = Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)
    timing.stopped = job.returncode < 0
    if digest and not timing.stopped:
        timing.digest = hashlib.sha256(b"\n".join(sorted(b"".join(chunks).split(b"\n")))).digest()
    return timing


def check_same_output(commands: Sequence[list[str]], work: Path, limit: float) -> list[Timing]:
    """Runs each command once, and exits unless all that end within `limit` print the same."""
    timings = [time_once(command, work, limit, digest=True) for command in commands]
    if len({timing.digest for timing in timings if not timing.stopped}) > 1:
        sys.exit(f"{shlex.join(commands[0])} does not print what its peer does")
    return timings


def medians(commands: Sequence[list[str]], bench: Bench, limit: float) -> list[Timing]:
    """The commands take turns. One that is stopped at `limit` seconds is not run again."""
    timings: list[list[Timing]] = [[] for _ in commands]
    for _ in range(bench.runs):
        for command, own in zip(commands, timings, strict=True):
            if not any(timing.stopped for timing in own):
                own.append(time_once(command, bench.work, limit))
    return [
        Timing(
            statistics.median(timing.seconds for timing in own),
            statistics.median(timing.cpu_seconds for timing in own),
            statistics.median(timing.megabytes for timing in own),
            stopped=own[-1].stopped,
        )
        for own in timings
    ]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |", flush=True)


def print_head(labels: Sequence[str], figures: Sequence[str]) -> None:
    print_row(*labels, *figures)
    print("|" + "---|" * len(labels) + "--:|" * len(figures))
