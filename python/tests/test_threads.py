"""Threads, processes and signals."""

import concurrent.futures
import multiprocessing
import operator
import re
import signal
import sys
import threading

import pytest

import nerode

LONG = "ab я" * 5_000_000

#: Two patterns with no short proof, so that comparing them outlasts any test.
HARD = "(?:[ab]*a[ab]{40}c)*[ab]*a[ab]{40}", "(?:[ab]*a[ab]{40}c)*[ab]*b[ab]{39}a[ab]{40}|a{41}"


def lets_others_run(call):
    """Whether a waiting thread gets the GIL in `call`, with no switch by the interpreter."""
    go, ran = threading.Event(), []
    thread = threading.Thread(target=lambda: ran.append(go.wait()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        # The other thread may need a while to wake up.
        for _ in range(200):
            call()
            if ran:
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.parametrize(
    "call",
    [
        lambda p: p.search(LONG),
        lambda p: p.match(LONG),
        lambda p: p.fullmatch(LONG),
        lambda p: p.findall(LONG),
        lambda p: p.sub("", LONG),
        lambda p: next(p.finditer(LONG), None),
    ],
)
def test_long_searches_release_the_gil(call):
    compiled = nerode.compile(r"[\w ]*\d")
    call(compiled)
    assert lets_others_run(lambda: call(compiled))


def test_short_searches_of_a_long_text_keep_it():
    compiled = nerode.compile(r"\w+")
    compiled.match(LONG)
    assert not lets_others_run(
        lambda: [(compiled.match(LONG, n), compiled.search(LONG, n)) for n in range(99)]
    )


def test_threads_share_a_pattern():
    pattern = r"(\w+)(?= я)|"
    texts = [f"{n} я ab" * (50_000 if n % 8 == 0 else n) for n in range(48)]
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        found = list(pool.map(nerode.compile(pattern).findall, texts))
    assert found == [re.findall(pattern, text) for text in texts]


def test_threads_share_an_iterator():
    matches = nerode.finditer("я", "я " * 200_000)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(lambda _: [m.start() for m in matches], range(4)))
    assert sorted(start for part in parts for start in part) == list(range(0, 400_000, 2))


def test_processes_are_sent_patterns_sets_and_languages():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(nerode.compile("a+", nerode.LINEAR).findall, ["baab"]) == [["aa"]]
        assert pool.map(nerode.RegexSet(["x", "A"], nerode.I).matches, ["a"]) == [[1]]
        assert pool.apply(operator.invert, [nerode.Language(r"\w")]) == ~nerode.Language(r"\w")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer to send a signal")
@pytest.mark.parametrize(
    "call",
    [
        lambda: nerode.compare(*HARD, budget=1000),
        lambda: nerode.Language(HARD[0], budget=1000),
        lambda: nerode.examples(".*", 10**12),
        lambda: all(nerode.Language(".+")),
    ],
)
def test_ctrl_c_stops_a_long_question(call):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert caught.value.__context__ is None
    assert nerode.compare("a+", "aa*")
