"""What `re` lacks. Where it can, `re` checks the answers."""

import itertools
import math
import pickle
import random
import re
import xml.etree.ElementTree

import generate
import pytest

import nerode
from nerode import Language

WORDS = ["".join(word) for n in range(5) for word in itertools.product("ab", repeat=n)]


@pytest.mark.parametrize("is_str", [True, False])
def test_a_set_finds_what_each_pattern_does(is_str):
    rng = random.Random(1)
    for size in [0, 1, 70, *[4] * 100]:
        compiled = [re.compile(*generate.pattern(rng, is_str)) for _ in range(size)]
        ours = nerode.RegexSet(compiled)
        assert len(ours) == size
        for _ in range(10):
            within = generate.subject(rng, is_str), rng.randrange(2), rng.randrange(2, 12)
            expected = [index for index, one in enumerate(compiled) if one.search(*within)]
            assert (ours.matches(*within), ours.is_match(*within)) == (expected, bool(expected))


def test_a_set_in_another_dialect():
    ours = nerode.RegexSet([r"\p{Greek}", r"^\d$"], "m", dialect="pcre")
    assert pickle.loads(pickle.dumps(ours)).matches("λ\n٣") == [0]
    assert repr(ours) == r"nerode.RegexSet(['\\p{Greek}', '^\\d$'], 'm', dialect='pcre')"


def test_witnesses_are_what_they_claim():
    rng, decided = random.Random(1), 0
    for mode in ("fullmatch", "search") * 100:
        pair = [re.compile(*generate.pattern(rng, False)) for _ in range(2)]
        left, right = (re.compile(p.pattern.decode(), p.flags) for p in pair)
        result = nerode.compare(left, right, mode=mode, alphabet="ab")
        parts = {
            (True, False): result.only_left,
            (False, True): result.only_right,
            (True, True): result.both,
        }

        def verdicts(word, mode=mode, both=(left, right)):
            return tuple(bool(getattr(pattern, mode)(word)) for pattern in both)

        for wanted, witness in parts.items():
            shortest = next((word for word in WORDS if verdicts(word) == wanted), None)
            assert witness is None or verdicts(witness) == wanted
            assert shortest is None or len(witness) == len(shortest)
        decided += result.relation != "equal"
        assert bool(result) == (result.only_left is result.only_right is None)
    assert decided > 50


def test_each_side_of_a_comparison_may_have_its_own_dialect():
    result = nerode.compare(r"\d", r"\d", dialect=("python", "javascript"))
    assert (result.relation, result.only_left.isascii()) == ("superset", False)
    assert nerode.compare(r"\d", "[0-9]", nerode.ASCII)


def test_the_operators_are_those_of_sets():
    left, right = Language("a[ab]*"), Language("[ab]*b|")
    one, other = ({word for word in WORDS if word in side} for side in (left, right))
    assert one == {word for word in WORDS if word.startswith("a")}
    for language, expected in [
        (left & right, one & other),
        (left | right, one | other),
        (left - right, one - other),
        (left ^ right, one ^ other),
        (~left, set(WORDS) - one),
        (left + right, {a + b for a in one for b in other} & set(WORDS)),
        (left.reverse(), {word[::-1] for word in one}),
        (right.star(), other),
    ]:
        assert {word for word in WORDS if word in language} == expected
        assert {word for word in WORDS if re.fullmatch(language.to_pattern(), word)} == expected
    assert left & right < left <= left and left | right > right and not left >= right
    assert left.isdisjoint(~left) and not left - left
    assert len({left, Language("a+(b+a*)*")}) == 1


@pytest.mark.parametrize("pattern", [r"\w+\s", "a|ab", "(?s).", r"[^\s\S]", "", r"\d+?(?<!0)"])
def test_a_language_gives_a_pattern_for_itself(pattern):
    language = Language(pattern)
    for dialect, flags in [("python", ""), ("rust", ""), ("pcre", ""), ("javascript", "u")]:
        assert Language(language.to_pattern(dialect), flags, dialect=dialect) == language


def test_a_language_is_counted_listed_and_drawn():
    assert (Language("[ab]{1,3}").count(), Language("a*").count()) == (14, math.inf)
    assert Language("[0-9]*").count(5000) == 10**5000
    assert list(Language("b?a?")) == ["", "a", "b", "ba"]
    assert repr(Language("aa*")) == "nerode.Language('a+')"
    assert xml.etree.ElementTree.fromstring(Language("<a&>*")._repr_svg_()).tag.endswith("svg")
    assert Language("[ab]*a[ab]{12}")._repr_svg_() is None


@pytest.mark.parametrize("kind", ["shortest", "random", "edges"])
@pytest.mark.parametrize("rejected", [False, True])
def test_examples_are_accepted_or_rejected_as_asked(kind, rejected):
    pattern = r"(?!0)[0-9]{2,4}-(x|yz)"
    found = nerode.examples(pattern, kind=kind, rejected=rejected, seed=3)
    assert len(found) > 2
    assert {re.fullmatch(pattern, text) is None for text in found} == {rejected}
    assert found == nerode.examples(pattern, kind=kind, rejected=rejected, seed=3)


def test_lint_knows_how_the_rules_are_tried():
    def faults(mode):
        return [
            (f.index, f.kind, f.by) for f in nerode.lint(["=", "==", "a=", "=", "a^"], mode=mode)
        ]

    always = [(3, "duplicate", (0,)), (4, "empty", ())]
    assert faults("fullmatch") == always
    assert faults("match") == [(1, "shadowed", (0,)), *always]
    assert faults("search") == [(1, "shadowed", (0,)), (2, "shadowed", (0,)), *always]
    assert nerode.lint(["a|b", "b|c"], overlaps=True)[0].example == "b"


def test_a_translation_runs_in_re():
    made = nerode.translate(r"(?<n>\d+)$", "python", dialect="javascript")
    assert made.fidelity == "groups"
    assert [bool(re.search(made.pattern, text)) for text in ("1", "1\n", "٣")] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: nerode.compare("a", "é("), nerode.error, "position 1"),
        (lambda: nerode.compare(r"(.+)\1", "a"), nerode.error, "back-reference"),
        (lambda: nerode.compare("a", "a", dialect="perl"), ValueError, "unknown dialect"),
        (lambda: nerode.compare("a", "a", "q"), ValueError, "no flag"),
        (lambda: nerode.compare("a", "a", mode="all"), ValueError, "mode"),
        (lambda: nerode.compare("a", "a", budget=math.nan), ValueError, "budget"),
        (lambda: nerode.compare(b"a", "a"), TypeError, "bytes"),
        (lambda: Language("[ab]*a[ab]{30}", budget=0.001), nerode.BudgetExceeded, "budget"),
        (lambda: Language("a") & "a", TypeError, "unsupported operand"),
        (lambda: nerode.examples("a", -1), ValueError, "negative"),
        (lambda: nerode.lint("abc"), TypeError, "several"),
        (lambda: nerode.RegexSet(["a", b"a"]), TypeError, "mix"),
        (lambda: nerode.RegexSet(["a", r"(.+)\1"]), nerode.NotLinear, "back-reference"),
        (lambda: nerode.RegexSet(["a"]).matches(b"a"), TypeError, "bytes-like"),
    ],
)
def test_bad_input_is_named(call, kind, words):
    with pytest.raises(kind, match=words):
        call()
