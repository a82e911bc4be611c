"""Calls that would take many minutes if they were quadratic. A watchdog then ends the run."""

import faulthandler

import pytest

import nerode

N = 400_000


@pytest.fixture(autouse=True)
def watchdog():
    faulthandler.dump_traceback_later(60, exit=True)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.mark.parametrize("pattern", ["(я+)+$", r"(\w|я)*x", r"(?=(я*)*x)", r"^(\w+\s?)*$"])
@pytest.mark.parametrize("tail", ["!", "\ud800"], ids=["plain", "surrogate"])
def test_patterns_that_make_re_backtrack(pattern, tail):
    assert nerode.search(pattern, "я" * N + tail, nerode.LINEAR) is None


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        (".*x|я", N),
        ("(.*x)|(я)", N),
        ("я(?=.*$)", N),
        ("|.*x", N + 1),
        ("|.*x|я", 2 * N + 1),
        (".*x|я?", N + 1),
    ],
)
def test_all_the_matches_of_patterns_that_read_far_ahead(pattern, count):
    compiled, text = nerode.compile(pattern, nerode.LINEAR), "я" * N
    assert sum(1 for _ in compiled.finditer(text)) == count
    assert compiled.subn("", text)[1] == count


@pytest.mark.parametrize("unit", ["word ", "слово ", "😀\ud800 "], ids=["ascii", "wide", "wider"])
def test_a_lexers_loop_over_two_texts_at_once(unit):
    # Both texts are long enough for a search to ask whether it should release the GIL.
    rules = [nerode.compile(pattern) for pattern in (r"\d+", r"(\S+)", r"\s+")]
    texts, pos, tokens = [unit * (N // 4), unit * (N // 4) + " "], 0, 0
    while pos < len(texts[0]):
        found = [next(filter(None, (rule.match(text, pos) for rule in rules))) for text in texts]
        pos, tokens = found[0].end(), tokens + 1
    assert tokens == N // 2
