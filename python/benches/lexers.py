"""Pygments with this package in the place of `re`: its tokens and its time, beside `re`'s.

Each engine runs in processes of its own. The first pass over a file includes importing its lexer
and compiling the patterns.
"""

import hashlib
import importlib
import json
import pathlib
import subprocess
import sys
import sysconfig
import time

ROOT = pathlib.Path(__file__).parents[2]
LIBRARY = pathlib.Path(sysconfig.get_path("stdlib"))

#: The name of a lexer, a folder, and the files in it.
INPUTS = [
    ("python", LIBRARY, "argparse.py"),
    ("c", pathlib.Path(sysconfig.get_path("include")), "[a-o]*.h"),
    ("rust", ROOT, "src/search/*.rs"),
    ("markdown", ROOT, "docs/*.md"),
    ("javascript", ROOT, "src/render/page/*.js"),
    ("css", ROOT, "src/render/page/*.css"),
    ("bash", ROOT, ".ci/run"),
    ("toml", ROOT, "Cargo.lock"),
]

PROCESSES, PASSES = 2, 3


def lex(engine: str) -> None:
    """Prints, for each input, a digest of its tokens and the time of each pass."""
    sys.modules["re"] = importlib.import_module(engine)
    from pygments.lexers import get_lexer_by_name

    results = {}
    for name, folder, glob in INPUTS:
        text = "".join(path.read_text("utf-8") for path in sorted(folder.glob(glob)))
        times = []
        for _ in range(PASSES):
            start = time.perf_counter()
            tokens = list(get_lexer_by_name(name).get_tokens(text))
            times.append(time.perf_counter() - start)
        results[name] = hashlib.sha256(repr(tokens).encode()).hexdigest(), times
    print(json.dumps(results))


def main() -> None:
    runs: dict[str, list[dict[str, tuple[str, list[float]]]]] = {"re": [], "nerode": []}
    for engine in list(runs) * PROCESSES:
        runs[engine].append(json.loads(subprocess.check_output([sys.executable, __file__, engine])))
    print(f"{'':12}{'re, ms':>8}{'first':>8}{'later':>8}")
    for name, _, _ in INPUTS:
        digests = {run[name][0] for engine in runs.values() for run in engine}
        assert len(digests) == 1, f"the tokens of {name} differ"
        first = [min(run[name][1][0] for run in engine) for engine in runs.values()]
        later = [min(min(run[name][1][1:]) for run in engine) for engine in runs.values()]
        print(f"{name:12}{later[0] * 1e3:8.1f}{first[0] / first[1]:8.2f}{later[0] / later[1]:8.2f}")


if __name__ == "__main__":
    lex(sys.argv[1]) if sys.argv[1:] else main()
