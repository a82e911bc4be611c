#!/usr/bin/env python3
"""Puts the manual pages to mandoc's linter, and the completions to each shell that is installed.

Both names are checked, `nerode` and `rg`. The status is 1 if anything is wrong.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent

# What is typed after the command, and a word that the shell must then offer.
VALUES = [("x -t rus", "rust"), ("x --type-not pytho", "python"), ("x --color al", "always")]
# Elvish and PowerShell complete paths by themselves, when a script offers nothing.
PATHS = [("x first.txt sec", "second.txt"), ("x first.txt second.txt thi", "third.txt")]

# Each driver loads the file `script`, and prints what the shell offers for the line in $LINE.
BASH = """
source script
read -ra COMP_WORDS <<<"$LINE"
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
"_${COMP_WORDS[0]}" "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[@]}"
((${#COMPREPLY[@]})) || ! complete -p "${COMP_WORDS[0]}" | grep -q -- '-o default' ||
    compgen -f "${COMP_WORDS[-1]}"
"""
# zsh completes only in its line editor. The tab is typed at a second shell, and the line printed.
ZSH = r"""
zmodload zsh/zpty
zpty shell zsh -f
zpty -w shell 'autoload compinit; compinit -uD; source ./script; echo RE""ADY'
zpty -r shell seen '*READY*'
zpty -w shell "$LINE"$'\t\x01echo \x05 DO""NE'
zpty -r shell seen '*DONE*'
print -r -- "$seen"
"""
FISH = "source script; complete -C $LINE"
ELVISH = """
use str
var completers = [&]
eval &ns=(ns [&edit:=(ns [&completion:=(ns [&arg-completer=$completers])])]) (slurp < script |
    str:replace 'set edit:completion:arg-completer' 'var all = [&]; set all' (one) |
    str:replace 'edit:complex-candidate' 'nop' (one)
)"\n"'var @words = (str:split " " $E:LINE); $all[$words[0]] $@words | to-lines'
"""
POWERSHELL = """
Get-Content -Raw script | Invoke-Expression
(TabExpansion2 $env:LINE $env:LINE.Length).CompletionMatches.CompletionText
"""
SHELLS = [
    ("bash", ["bash", "-c", BASH], VALUES + PATHS),
    ("zsh", ["zsh", "-fc", ZSH], VALUES + PATHS),
    ("fish", ["fish", "--no-config", "-c", FISH], VALUES + PATHS),
    ("elvish", ["elvish", "-c", ELVISH], VALUES),
    ("powershell", ["pwsh", "-NoProfile", "-Command", POWERSHELL], VALUES),
]


def output(command: list[str], stdin: str = "") -> str:
    done = subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=60, check=False
    )
    return done.stdout + done.stderr


def page_faults() -> list[str]:
    listing = output(["nerode", "--help"]).split("Commands:\n")[1].split("\n\n")[0]
    names = [name for name in re.findall(r"(?m)^  (\S+)", listing) if name != "help"]
    commands = [["nerode", "man"], ["rg", "--generate", "man"]]
    commands += [["nerode", "man", name] for name in names]
    remarks = ((command, output(["mandoc", "-T", "lint"], output(command))) for command in commands)
    return [f"{' '.join(command)}: {remark}" for command, remark in remarks if remark]


def completion_faults(shell: str, driver: list[str], cases: list[tuple[str, str]]) -> list[str]:
    faults = []
    for grep in ["nerode grep", "rg"]:
        Path("script").write_text(output([*grep.split(), "--generate", f"complete-{shell}"]))
        for typed, wanted in cases:
            os.environ["LINE"] = f"{grep} {typed}"
            if wanted not in (offered := output(driver)):
                faults.append(f"{shell}: `{grep} {typed}` gives {offered!r}, without {wanted}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nerode", type=Path, default=REPOSITORY / "target/release/nerode")
    nerode = parser.parse_args().nerode.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ.update(PATH=scratch + os.pathsep + os.environ["PATH"], HOME=scratch)
        for name in ["nerode", "rg"]:
            Path(name).symlink_to(nerode)
        for name in ["first.txt", "second.txt", "third.txt"]:
            Path(name).touch()
        faults = page_faults()
        for shell, driver, cases in SHELLS:
            if shutil.which(driver[0]):
                faults += completion_faults(shell, driver, cases)
            else:
                print(f"skipped: {driver[0]} is not installed")
    print(*faults, f"{len(faults)} faults", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
