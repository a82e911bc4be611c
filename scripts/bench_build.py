#!/usr/bin/env python3
"""Measure what a library user pays: a clean release build with nerode, and with the regex crate.

The same small program is built against each, at the versions in Cargo.lock. The figures are the
build's CPU time, its crates, and the size of the stripped binary. Switch off any compiler cache
first.

The two builds run at the same time with one job each, so that a slow spell of the machine falls on
both. That with regex is repeated until ours ends, which would otherwise finish on an idle machine.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

DEPENDENCIES = {
    "regex": '"1"',
    "nerode": f'{{ package = "nerode", path = {json.dumps(str(ROOT))}, default-features = false }}',
}

MANIFEST = """\
[package]
name = "user"
edition = "2024"

[workspace]

[dependencies]
regex = {dependency}

[profile.release]
strip = true
"""

# The pattern comes at run time, so that the linker can drop no part of an engine.
PROGRAM = """\
fn main() -> Result<(), regex::Error> {
    let args: Vec<String> = std::env::args().collect();
    let (re, text) = (regex::Regex::new(&args[1])?, &args[2]);
    println!("{} {}", re.is_match(text), re.find_iter(text).count());
    println!("{:?} {}", re.captures(text), re.replace_all(text, "$2 $1"));
    Ok(())
}
"""
ARGUMENTS = [r"(\w+)=(\d+)", "a=1, b=22"]


@dataclass
class Build:
    """What one clean build cost, and what its program printed."""

    seconds: float
    crates: list[str]
    size: int
    output: bytes


def cpu_seconds(command: list[str], folder: Path, env: dict[str, str]) -> float:
    """Run a command, and return the CPU time that it and its children took."""
    with subprocess.Popen(command, cwd=folder, env=env) as job:
        _, status, usage = os.wait4(job.pid, 0)
        job.returncode = os.waitstatus_to_exitcode(status)
    if job.returncode:
        sys.exit(f"error: the build in {folder} failed")
    return usage.ru_utime + usage.ru_stime


def build(folder: Path, dependency: str) -> Build:
    """Write the program into a new folder, build it and run it."""
    (folder / "src").mkdir(parents=True)
    (folder / "src/main.rs").write_text(PROGRAM)
    (folder / "Cargo.toml").write_text(MANIFEST.format(dependency=dependency))
    shutil.copy(ROOT / "Cargo.lock", folder)
    # A changed profile or a used build folder would measure something else.
    changed = ("CARGO_PROFILE_", "CARGO_TARGET_DIR", "CARGO_INCREMENTAL", "RUSTFLAGS")
    env = {name: value for name, value in os.environ.items() if not name.startswith(changed)}

    def cargo(*args: str) -> str:
        command = ["cargo", *args, "--quiet"]
        return subprocess.check_output(command, cwd=folder, env=env, text=True)

    tree = cargo("tree", "--edges", "normal,build", "--prefix", "none").splitlines()
    crates = sorted({line.split()[0] for line in tree} - {"user"})
    seconds = cpu_seconds(["cargo", "build", "--release", "--quiet", "--jobs", "1"], folder, env)
    binary = folder / "target/release/user"
    output = subprocess.check_output([binary, *ARGUMENTS])
    return Build(seconds, crates, binary.stat().st_size, output)


def build_both() -> tuple[Build, Build]:
    """Build with the regex crate and with nerode, side by side."""

    def afresh(name: str) -> Build:
        with tempfile.TemporaryDirectory() as folder:
            return build(Path(folder), DEPENDENCIES[name])

    with ThreadPoolExecutor() as pool:
        ours = pool.submit(afresh, "nerode")
        theirs = afresh("regex")
        while not ours.done():
            afresh("regex")
        return theirs, ours.result()


def main() -> None:
    """Print the figures of the run with the median ratio, and the ratio of each."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1, help="builds with each crate (default 1)")
    runs = parser.parse_args().runs
    if runs < 1:
        parser.error("--runs must be at least 1")

    pairs = sorted((build_both() for _ in range(runs)), key=lambda p: p[1].seconds / p[0].seconds)
    theirs, ours = pairs[runs // 2]
    if theirs.output != ours.output:
        sys.exit(f"error: regex prints {theirs.output!r}, but nerode prints {ours.output!r}")

    print("| | regex | nerode | ratio |\n|---|--:|--:|--:|")
    for title, a, b in [
        ("CPU time, s", round(theirs.seconds, 1), round(ours.seconds, 1)),
        ("crates", len(theirs.crates), len(ours.crates)),
        ("binary, KiB", theirs.size // 1024, ours.size // 1024),
    ]:
        print(f"| {title} | {a} | {b} | {b / a:.2f} |")
    print("\nratios of CPU time:", ", ".join(f"{b.seconds / a.seconds:.2f}" for a, b in pairs))
    print(f"nerode's crates: {', '.join(ours.crates)}")


if __name__ == "__main__":
    main()
