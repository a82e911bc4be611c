"""Answers for Python's `re`, PCRE2 or GNU grep, as the one argument says.

Each line of input is a JSON object with a `pattern`, its `flags` and some `texts`. Each line of
output is the engine's reason for refusing the pattern, or a list with an answer for each text: the
spans of the groups in bytes, `null` for no match, or `"unknown"` if the engine gave up.
"""

import ctypes
import json
import os
import re
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Literal

Span = tuple[int, int]
Answer = list[Span | None] | Literal["unknown"] | None
Reply = list[Answer] | str

# Backtracking takes exponential time on some texts.
PATIENCE_SECONDS = 0.2


def give_up(*_: object) -> None:
    raise TimeoutError


def python_answer(regex: re.Pattern[str], text: str) -> Answer:
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE_SECONDS)
        found = regex.search(text)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except (TimeoutError, SystemError):
        return "unknown"
    if found is None:
        return None
    spans = (found.span(group) for group in range(regex.groups + 1))
    return [
        (len(text[:start].encode()), len(text[:end].encode())) if start >= 0 else None
        for start, end in spans
    ]


def python(pattern: str, flags: str, texts: list[str]) -> Reply:
    try:
        regex = re.compile(pattern, sum(re.RegexFlag[letter.upper()] for letter in flags))
    except (re.error, OverflowError, ValueError) as error:
        return str(error)
    return [python_answer(regex, text) for text in texts]


class Pcre:
    UTF = 0x80000
    # These turn off two shortcuts that lose matches in 10.42. The docs have an example of each.
    NO_START_OPTIMIZE = 0x10000
    NO_AUTO_POSSESS = 0x4000
    FLAGS = (("i", 0x8), ("m", 0x400), ("s", 0x20), ("x", 0x80), ("U", 0x40000))
    INFO_CAPTURE_COUNT = 4
    NO_MATCH = -1
    UNSET = ctypes.c_size_t(-1).value

    def __init__(self) -> None:
        self.library = ctypes.CDLL("libpcre2-8.so.0")
        self.library.pcre2_compile_8.restype = ctypes.c_void_p
        self.library.pcre2_match_data_create_from_pattern_8.restype = ctypes.c_void_p
        self.library.pcre2_get_ovector_pointer_8.restype = ctypes.POINTER(ctypes.c_size_t)

    def __call__(self, pattern: str, flags: str, texts: list[str]) -> Reply:
        options = self.UTF | self.NO_START_OPTIMIZE | self.NO_AUTO_POSSESS
        options |= sum(bit for letter, bit in self.FLAGS if letter in flags)
        error, offset, source = ctypes.c_int(), ctypes.c_size_t(), pattern.encode()
        places = ctypes.byref(error), ctypes.byref(offset)
        size = ctypes.c_size_t(len(source))
        code = ctypes.c_void_p(self.library.pcre2_compile_8(source, size, options, *places, None))
        if not code:
            message = ctypes.create_string_buffer(256)
            self.library.pcre2_get_error_message_8(error, message, ctypes.c_size_t(len(message)))
            return message.value.decode()
        data = ctypes.c_void_p(self.library.pcre2_match_data_create_from_pattern_8(code, None))
        answers = [self.answer(code, data, text.encode()) for text in texts]
        self.library.pcre2_match_data_free_8(data)
        self.library.pcre2_code_free_8(code)
        return answers

    def answer(self, code: ctypes.c_void_p, data: ctypes.c_void_p, text: bytes) -> Answer:
        size, start = ctypes.c_size_t(len(text)), ctypes.c_size_t(0)
        status = self.library.pcre2_match_8(code, text, size, start, 0, data, None)
        if status < 0:
            return None if status == self.NO_MATCH else "unknown"
        groups = ctypes.c_uint32()
        self.library.pcre2_pattern_info_8(code, self.INFO_CAPTURE_COUNT, ctypes.byref(groups))
        slots = self.library.pcre2_get_ovector_pointer_8(data)
        spans = ((slots[2 * group], slots[2 * group + 1]) for group in range(groups.value + 1))
        return [None if span[0] == self.UNSET else span for span in spans]


def grep(mode: str, pattern: str, flags: str, texts: list[str]) -> Reply:
    """Each text is a line. The answer for one that matches has each match that is not empty."""
    lines = [text.encode() + b"\n" for text in texts]

    def run(*options: str) -> subprocess.CompletedProcess[bytes]:
        command = ["grep", f"{mode}an{flags}", *options, "-e", pattern]
        locale = os.environ | {"LC_ALL": "C.UTF-8"}
        data = b"".join(lines)
        return subprocess.run(
            command, input=data, capture_output=True, env=locale, timeout=5, check=False
        )

    try:
        selected, matches = run(), run("-ob")
    except subprocess.TimeoutExpired:
        return ["unknown"] * len(texts)
    if selected.returncode == 2:
        return selected.stderr.decode()
    if min(selected.returncode, matches.returncode) < 0:
        return ["unknown"] * len(texts)
    spans: dict[int, list[Span | None]] = {
        int(row.split(b":")[0]) - 1: [] for row in selected.stdout.split(b"\n")[:-1]
    }
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + len(line))
    for row in matches.stdout.split(b"\n")[:-1]:
        number, offset, found = row.split(b":", 2)
        start = int(offset) - starts[int(number) - 1]
        spans[int(number) - 1].append((start, start + len(found)))
    return [spans.get(index) for index in range(len(texts))]


def main() -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, give_up)
    name = sys.argv[1]
    engine: Callable[[str, str, list[str]], Reply]
    if name == "python":
        engine = python
    elif name == "pcre":
        engine = Pcre()
    else:
        engine = partial(grep, name)
    for line in sys.stdin.buffer:
        question = json.loads(line)
        reply = engine(question["pattern"], question["flags"], question["texts"])
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
