"""Seeded random calls, with `re` as the oracle. NERODE_SEED and NERODE_ROUNDS choose others."""

import json
import os
import random
import re
import warnings

import generate
import pytest

import nerode

SEED = int(os.environ.get("NERODE_SEED", "1"))
ROUNDS = int(os.environ.get("NERODE_ROUNDS", "2500"))


def agree(rng, ours, theirs, text):
    for call, run in generate.calls(rng, text, theirs.groups):
        assert run(ours) == run(theirs), (theirs, call)


@pytest.mark.parametrize("is_str", [True, False])
def test_random_calls_agree_with_re(is_str):
    rng, linear = random.Random(SEED), 0
    for _ in range(ROUNDS):
        pattern, flags = generate.pattern(rng, is_str)
        ours, theirs = nerode.compile(pattern, flags), re.compile(pattern, flags)
        assert (ours.flags, ours.groups) == (theirs.flags, theirs.groups), theirs
        assert list(ours.groupindex.items()) == list(theirs.groupindex.items())
        linear += ours.is_linear
        for _ in range(4):
            agree(rng, ours, theirs, generate.subject(rng, is_str))
    assert linear > 0.97 * ROUNDS


def test_a_linear_pattern_never_calls_re(monkeypatch):
    nerode.purge()
    monkeypatch.setattr("_sre.compile", None)
    rng = random.Random(SEED)
    compiled = nerode.compile(r"(?<!b)(\w)(?=\w|$)|")
    assert compiled.is_linear
    for _, run in generate.calls(rng, "aé\ud800b", 1):
        run(compiled)


@pytest.mark.parametrize(
    "letters", ["éÿ", "я\x7f\x80\u07ff", "中\u0800я\uffff", "я😀中", "\ud800я"]
)
def test_offsets_count_characters_in_texts_of_every_length(letters):
    rng = random.Random(SEED)
    patterns = [r"(\w)(\w*)", "(?<=(.))b+(?=(...))", "a[^a]*$|c", "", f"[{letters[1:]}]+", "a*?"]
    for length in [*range(60, 70), *range(124, 134), 192, 1000, 5000]:
        for density in (0.002, 0.1, 0.9):
            picks = (
                rng.choice(letters if rng.random() < density else "ab ") for _ in range(length)
            )
            text = "".join(picks) + rng.choice(["", "c"])
            for pattern in patterns:
                agree(rng, nerode.compile(pattern, nerode.LINEAR), re.compile(pattern), text)


def test_every_code_point_is_encoded_as_itself():
    codes = [*range(0x11000), *range(0x11000, 0x110000, 251)]
    codes = [code for code in codes if not 0xD8000 <= code <= 0xD8800]
    for start in range(0, len(codes), 1000):
        text = "".join(map(chr, codes[start : start + 1000]))
        assert nerode.fullmatch(f"({re.escape(text)})", text, nerode.LINEAR)


@pytest.mark.parametrize("letters", ["aé", "\u0104\u0401\u0101", "\u0100\U00010000\x01", "a\ud800"])
def test_a_literal_is_not_found_across_the_units_of_a_string(letters):
    rng = random.Random(SEED)
    for _ in range(300):
        pattern = "".join(rng.choices(letters + "я", k=rng.randint(1, 3)))
        text = "".join(rng.choices(letters, k=rng.choice([3, 100])))
        agree(rng, nerode.compile(pattern, nerode.LINEAR), re.compile(pattern), text)


def test_texts_long_enough_to_release_the_gil():
    rng = random.Random(SEED)
    text = "".join(rng.choices("ab я\n", k=300_000)) + "end"
    for pattern in [r"(\w)b(?= я)", "(?s).*(e)nd", "end|$", r"(?=aaa)", "missing", "end", "aaaaa"]:
        agree(rng, nerode.compile(pattern, nerode.LINEAR), re.compile(pattern), text)


def test_patterns_that_go_to_re_give_the_same_objects():
    rng = random.Random(SEED)
    for pattern in [r"(?P<x>\w+)\1", r"(a)?(?(1)b|c*)", r"(?:(?=(a))(\w))+"]:
        ours = nerode.compile(pattern)
        assert not ours.is_linear
        for _ in range(200):
            agree(rng, ours, re.compile(pattern), generate.subject(rng, True))


def test_real_patterns_on_their_own_examples(shared):
    rng, lines = random.Random(SEED), (shared / "cases/dialects/python.jsonl").read_text("utf-8")
    cases, linear = [json.loads(line) for line in lines.split("\n") if line], 0
    for case in cases:
        flags = sum(re.RegexFlag[letter.upper()] for letter in case["flags"])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            ours, theirs = (
                nerode.compile(case["pattern"], flags),
                re.compile(case["pattern"], flags),
            )
        linear += ours.is_linear
        try:
            texts = nerode.examples(ours, 3, kind="random", mode="search", budget=0.01)
        except (nerode.error, nerode.BudgetExceeded):
            continue
        # Only ASCII, as this Python may have another version of Unicode.
        for text in texts:
            agree(rng, ours, theirs, text[:40].encode("ascii", "replace").decode())
    assert linear > 0.95 * len(cases)
