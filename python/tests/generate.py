"""Random patterns, texts and calls, and what a call gives in a form that can be compared."""

import re
import sys

#: One of each width that Python stores, with cases, a digit, spaces, surrogates and a stand-in.
RARE = "éÉßяЯ٣\u2003中😀\ud800\udfff\U000d8000"
ATOMS = [*"aaabbbc ", ".", r"\w", r"\W", r"\d", r"\s", r"\S", "[ab]", "[^a]", r"\n", "[a-c1]", "A"]
WIDE_ATOMS = [*"éя中😀\ud800", "[^é]", r"[\x80-\uffff]", r"[\ud800-\udbff]", r"[^\udfff]", "[а-я]"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z"]
REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,2}?", "{2,}"]
FLAGS = [re.I, re.M, re.S, re.A]


class Patterns:
    def __init__(self, random, is_str):
        self.random, self.groups = random, 0
        self.atoms = ATOMS + (WIDE_ATOMS if is_str else [r"\xe9", r"[\x80-\xff]"])

    def choice(self, depth):
        return "|".join(self.sequence(depth) for _ in range(self.random.choice([1, 1, 1, 2, 3])))

    def sequence(self, depth):
        return "".join(self.item(depth) for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 3])))

    def item(self, depth):
        pick, roll = self.random.choice, self.random.random()
        if roll < 0.1:
            return pick(ANCHORS)
        if roll < 0.14:
            return pick(["(?<=", "(?<!"]) + pick(self.atoms) * pick([1, 2]) + ")"
        if roll < 0.2 and depth:
            return pick(["(?=", "(?!"]) + self.choice(depth - 1) + ")"
        if roll < 0.5 and depth:
            self.groups += 1
            opening = pick(["(", "(", "(?:", "(?:", f"(?P<g{self.groups}>", "(?i:"])
            return opening + self.choice(depth - 1) + ")" + pick(["", pick(REPEATS)])
        possessive = ["*+", "++"] if sys.version_info >= (3, 11) else []
        return pick(self.atoms) + pick(["", "", pick(REPEATS + possessive)])


def pattern(random, is_str):
    text = Patterns(random, is_str).choice(random.choice([1, 2, 2]))
    flags = sum(flag for flag in FLAGS if random.random() < 0.15)
    return (text if is_str else text.encode()), flags


def subject(random, is_str):
    letters = "aaabbbcA1 \n"
    if not is_str:
        text = bytes(random.choices(letters.encode() + b"\xe9\xc3\xa9", k=random.randrange(9)))
        return random.choice([bytes, bytes, bytearray])(text)
    letters += "".join(random.sample(RARE, random.choice([0, 1, 3]))) * 2
    return "".join(random.choices(letters, k=random.randrange(9)))


def plain(found):
    """All that can be asked of a match."""
    if found is None:
        return None
    texts = found.group(), found.groups(), found.groupdict("-")
    return found.regs, texts, found.lastindex, found.lastgroup, found.pos, found.endpos


def calls(random, text, groups):
    """A function of a compiled pattern for each of its methods, with its name and arguments."""
    pos, endpos = sorted(random.randint(-1, len(text) + 1) for _ in range(2))
    within = random.choice([(text,), (text,), (text, pos), (text, pos, endpos)])
    count = random.choice([0, 0, 0, 1, 2, -1])
    template = random.choice(["", "-", r"<\g<0>>", rf"\n\g<{groups}>é"])
    template = template if isinstance(text, str) else template.encode()
    steps = random.choices(["match", "search", "search"], k=6)

    def scan(compiled):
        scanner, found = compiled.scanner(*within), []
        for step in steps:
            found.append(plain(getattr(scanner, step)()))
            if found[-1] is None:
                return found
        return found

    yield ("search", within), lambda p: plain(p.search(*within))
    yield ("match", within), lambda p: plain(p.match(*within))
    yield ("fullmatch", within), lambda p: plain(p.fullmatch(*within))
    yield ("finditer", within), lambda p: [plain(m) for m in p.finditer(*within)]
    yield ("findall", within), lambda p: p.findall(*within)
    yield ("scanner", within, steps), scan
    yield ("split", text, count), lambda p: p.split(text, count)
    yield ("subn", template, text, count), lambda p: p.subn(template, text, count)
    yield ("sub", template, text), lambda p: p.sub(lambda m: m.expand(template) * 2, text)
