#!/usr/bin/env python3
"""Builds the playground into a folder of static files, and serves that on localhost."""

from __future__ import annotations

import argparse
import contextlib
import functools
import json
import shutil
import subprocess
import sys
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = "wasm32-unknown-unknown"

# What the playground shares with the page of `nerode explain --html`.
SHARED = [
    ROOT / "src/render/page" / name for name in ("stepper.js", "steps.css", "theme.css")
]


def output(*command: str) -> str:
    """What a command prints. Its errors go to the terminal."""
    return subprocess.run(
        command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8"
    ).stdout


def install_target() -> None:
    """Adds Rust's standard library for WebAssembly, unless it is there."""
    library = output("rustc", "--print", "target-libdir", "--target", TARGET)
    if Path(library.strip()).is_dir():
        return
    if shutil.which("rustup") is None:
        sys.exit(f"Install Rust's standard library for {TARGET}, and run this again.")
    output("rustup", "target", "add", TARGET)


def compile_engine() -> Path:
    """Builds the engine, and gives its file."""
    build = "cargo build --locked --package nerode-web --profile web --target"
    messages = output(
        *build.split(), TARGET, "--message-format=json-render-diagnostics"
    )
    files = (
        name
        for line in messages.splitlines()
        for name in json.loads(line).get("filenames", [])
    )
    return next(Path(name) for name in files if name.endswith(".wasm"))


def assemble(engine: Path, folder: Path) -> None:
    """Copies the page and its engine into `folder`."""
    types = shutil.ignore_patterns("*.d.ts")
    shutil.copytree(ROOT / "web/site", folder, ignore=types, dirs_exist_ok=True)
    for file in SHARED:
        shutil.copy(file, folder)
    shutil.copyfile(engine, folder / "nerode.wasm")


class Handler(SimpleHTTPRequestHandler):
    """Serves files that may have been built again since the browser last asked."""

    def guess_type(self, path: object) -> str:
        # The registry of Windows can call a script plain text, which no browser runs.
        is_script = str(path).endswith(".js")
        return "text/javascript" if is_script else super().guess_type(str(path))

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Keeps quiet about all but errors."""


def serve(folder: Path, port: int) -> None:
    """Serves `folder` until the user interrupts."""
    handler = functools.partial(Handler, directory=str(folder))
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), handler)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot listen on port {port}: {error}. --port chooses another.")
    address = f"http://localhost:{server.server_port}/"
    print(f"The playground is at {address} until you press Ctrl+C.", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    parser.add_argument("--build-only", action="store_true", help="do not serve it")
    parser.add_argument(
        "--out",
        type=Path,
        default=ROOT / "target/playground",
        metavar="FOLDER",
        help="default: target/playground",
    )
    args = parser.parse_args()
    try:
        install_target()
        assemble(compile_engine(), args.out)
    except subprocess.CalledProcessError as error:
        sys.exit(f"`{' '.join(error.cmd)}` failed.")
    except OSError as error:
        sys.exit(f"Cannot build the playground: {error}")
    print(f"The playground is built, in {args.out}", flush=True)
    if not args.build_only:
        serve(args.out, args.port)


if __name__ == "__main__":
    main()
