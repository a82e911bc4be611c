"""What `re` promises beyond the spans of matches, and the line between this engine and `re`."""

import array
import copy
import doctest
import gc
import mmap
import pathlib
import pickle
import re
import sys
import weakref

import pytest

import nerode

NOT_LINEAR = [r"(\w+)\1", r"(a)?(?(1)b|c)", rb"(?L)\w", "(a{9999}){9999}", "[\U000d8001]"]


def test_it_has_all_that_re_exports():
    assert [name for name in re.__all__ if not hasattr(nerode, name)] == []
    assert [name for name in nerode.__all__ if not hasattr(nerode, name)] == []
    for kind in ("Pattern", "Match"):
        assert set(dir(getattr(re, kind))) <= set(dir(getattr(nerode, kind)))
    assert nerode.error is re.error
    assert nerode.Pattern[str].__origin__ is nerode.Pattern


@pytest.mark.parametrize("pattern", NOT_LINEAR)
def test_what_cannot_be_linear_goes_to_re_unless_that_is_forbidden(pattern):
    compiled = nerode.compile(pattern)
    assert not compiled.is_linear
    for given in (pattern, compiled, re.compile(pattern)):
        with pytest.raises(nerode.NotLinear) as caught:
            nerode.compile(given, nerode.LINEAR)
        assert caught.value.pattern == pattern


def test_a_refusal_names_its_place_in_characters():
    with pytest.raises(nerode.error, match="back-reference") as caught:
        nerode.search(r"(é\w+)\1", "", nerode.LINEAR)
    assert caught.value.pos == 6
    assert type(pickle.loads(pickle.dumps(caught.value))) is nerode.NotLinear


@pytest.mark.parametrize("pattern", ["(", "a**", "é[b-a]", r"\N{NO SUCH}", "(?<=a*)", rb"\u0041"])
def test_a_mistake_is_worded_by_re(pattern):
    with pytest.raises(re.error) as theirs:
        re.compile(pattern)
    with pytest.raises(nerode.error) as ours:
        nerode.compile(pattern)
    assert str(ours.value) == str(theirs.value)


@pytest.mark.parametrize(
    "pattern",
    ["(" * 10**5 + ")" * 10**5, "a{99999999999999999999}", "(?:a?){4000000000}", "\\", "(?L)a"],
    ids=["deep", "count", "large", "cut", "locale"],
)
def test_a_strangers_pattern_raises_only_error(pattern):
    with pytest.raises(nerode.error):
        nerode.compile(pattern, nerode.LINEAR)


def test_names_of_characters_and_surrogates_stay_linear():
    assert nerode.fullmatch(r"[\N{EM DASH}-\N{HORIZONTAL BAR}]\\N{2}", "—\\NN", nerode.LINEAR)
    text = "a\ud83d\ude00😀\U000d803d"
    for pattern in [
        ".",
        "\ud83d",
        "\\\ude00",
        r"[\ud800-\udfff]+",
        r"[^\0-\ud7ff\ue000-\U0010ffff]",
    ]:
        assert nerode.findall(pattern, text, nerode.LINEAR) == re.findall(pattern, text)
    astral = r"[\U00010000-\U0010ffff]"
    assert nerode.findall(astral, text, nerode.LINEAR) == ["😀", "\U000d803d"]


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        ("(a)()", "a"),
        ("(a())", "a"),
        ("(?=(ab))(a)", "ab"),
        ("(?:(a)|(b))*", "ba"),
        ("(?:(a*)(b)?)*", "b"),
        ("(?:(a)|()|(b)|(c?))+d", "cabd"),
        ("(?=(?:(a)|(b?))*)(c)?", "ba"),
    ],
)
def test_lastindex_is_the_group_that_closed_last(pattern, text):
    ours, theirs = nerode.match(pattern, text, nerode.LINEAR), re.match(pattern, text)
    assert (ours.lastindex, ours.regs) == (theirs.lastindex, theirs.regs)


def test_any_contiguous_buffer_can_be_searched():
    with mmap.mmap(-1, 4) as mapped:
        mapped.write(b"xaby")
        for data in (mapped, array.array("H", b"xaby"), memoryview(b"-xaby")[1:]):
            assert nerode.search(b"a(b)", data).group(0, 1) == (b"ab", b"b")
            assert nerode.sub(b"a(b)", bytearray(rb"\1"), data) == b"xby"
            assert [m.span() for m in nerode.finditer(b"[ab]", data)] == [(1, 2), (2, 3)]
    with pytest.raises(TypeError, match="bytes-like"):
        nerode.search(b"a", memoryview(b"xaby")[::2])


def test_a_match_outlives_the_contents_of_its_buffer():
    data = bytearray(b"one two")
    found = nerode.search(rb"(\w+) (\w+)", data)
    del data[2:]
    assert (found.groups(), found.expand(rb"\2\1")) == ((b"on", b""), b"on")


@pytest.mark.parametrize(
    "call",
    [
        lambda m: m.search("a", b"a"),
        lambda m: m.search(b"a", "a"),
        lambda m: m.search("a", None),
        lambda m: m.search(None, "a"),
        lambda m: m.compile("a", "i"),
        lambda m: m.compile(bytearray(b"a")),
        lambda m: m.compile("a", m.A | m.U),
        lambda m: m.compile(b"a", m.U),
        lambda m: m.compile("a", 1 << 80),
        lambda m: m.compile("a").search("a", None),
        lambda m: m.compile("a").search("a", 1 << 80),
        lambda m: m.sub("a", b"b", "a"),
        lambda m: m.sub("a", 1, "a"),
        lambda m: m.sub("a", lambda _: 1, "a"),
        lambda m: m.sub("a", lambda _: 1 / 0, "a"),
        lambda m: m.sub("a", r"\1", "b"),
        lambda m: m.sub("a", r"\g<x>", "b"),
        lambda m: m.match("a", "a").group(None),
        lambda m: m.match("a", "a").span(1.0),
        lambda m: m.match("(?P<x>a)", "a").group([]),
        lambda m: pickle.dumps(m.match("a", "a")),
        lambda m: m.Pattern(),
    ],
)
def test_misuse_raises_what_it_does_in_re(call):
    with pytest.raises(Exception) as theirs:
        call(re)
    with pytest.raises(theirs.type):
        call(nerode)


def test_sub_gives_the_narrowest_string():
    result = nerode.sub("😀", "a", "x😀")
    assert (result, result.isascii(), sys.getsizeof(result)) == ("xa", True, sys.getsizeof("xa"))
    assert nerode.sub("[ab]", lambda m: {"a": "я", "b": "😀"}[m[0]], "éa.b") == "éя.😀"
    assert nerode.sub("a", lambda _: None, "bab") == "bb"


@pytest.mark.parametrize("pattern", ["(?i)(?P<a>x)", rb"\xff", r"(.+)\1"])
def test_patterns_are_cached_copied_and_pickled(pattern):
    compiled = nerode.compile(pattern, nerode.M)
    assert nerode.compile(pattern, re.M) is compiled is copy.deepcopy(compiled)
    nerode.purge()
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        again = pickle.loads(pickle.dumps(compiled, protocol))
        assert again is not compiled
        assert (again, hash(again), again.is_linear) == (
            compiled,
            hash(compiled),
            compiled.is_linear,
        )
    assert repr(compiled) == repr(re.compile(pattern, re.M))


def test_the_cache_is_bounded():
    first = weakref.ref(nerode.compile("first of many"))
    for number in range(600):
        nerode.compile(str(number))
    assert first() is None


def test_strings_are_not_kept_for_long():
    class Text(str):
        pass

    text = Text("я" * 1000)
    text.cycle = nerode.search("я+", text), nerode.finditer("я+", text)
    alive = weakref.ref(text)
    del text
    nerode.purge()
    gc.collect()
    assert alive() is None

    text = Text("я" * 1000)
    nerode.search("я+", text)
    alive = weakref.ref(text)
    del text
    nerode.search("я+", "ю" * 1000)
    assert alive() is None


def test_the_docstrings_hold():
    items = [nerode, *(getattr(nerode, name) for name in nerode.__all__ if name != "Dialect")]
    texts = "\n\n".join(item.__doc__ or "" for item in items)
    test = doctest.DocTestParser().get_doctest(texts, dict(vars(nerode)), "docstrings", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_manual_holds():
    manual = (pathlib.Path(__file__).parent / "../../docs/python.md").read_text("utf-8")
    test = doctest.DocTestParser().get_doctest(manual.replace("```", ""), {}, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed
