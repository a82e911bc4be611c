//! Random patterns: well-formed ones for their meaning, and jumbles for what is accepted.

use fastrand::Rng;
use nerode::Dialect;

/// What the patterns of one dialect are made of. Each list is parted by spaces.
pub struct Forms {
    atoms: &'static str,
    anchors: &'static str,
    groups: &'static str,
    repeats: &'static str,
    suffixes: &'static str,
    /// What comes before `(`, `)` and `|`.
    escape: &'static str,
    /// An empty turn means the same to the engine, so a loop may have one.
    empty_turns: bool,
    /// Python 3.11 never goes back into a turn of a possessive repeat, though its docs say so.
    possessive_groups: bool,
    /// glibc loses an anchor in a group that is repeated, and its back-references miss matches.
    is_glibc: bool,
}

const PERL: Forms = Forms {
    atoms: r"a a a b b c A . [ab] [^a] \w \W \s \d \n",
    anchors: r"^ $ \b \B",
    groups: "( ( ( (?: (?: (?= (?! (?<= (?<!",
    repeats: "* * + + ? ? {2} {0,2} {1,2} {2,} {1,3} {0}",
    suffixes: "  ?",
    escape: "",
    empty_turns: true,
    possessive_groups: true,
    is_glibc: false,
};

const POSIX: Forms = Forms {
    atoms: r"a a a b b c A . [ab] [^a] \w \W \s [[:upper:]] é",
    anchors: r"^ $ \b \< \>",
    groups: "(",
    repeats: "* * + ? {2} {,2} {1,2} {2,}",
    suffixes: "",
    is_glibc: true,
    ..PERL
};

impl Forms {
    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::JavaScript => PERL,
            Dialect::Python => Self {
                anchors: r"^ $ \b \B \A \Z",
                groups: "( ( ( (?: (?: (?= (?! (?<= (?<! (?> (?> (?i:",
                suffixes: "   ? ? +",
                possessive_groups: false,
                ..PERL
            },
            Dialect::Pcre => Self {
                anchors: r"^ $ \b \B \A \Z \z \K",
                groups: "( ( ( (?: (?: (?= (?! (?<= (?<! (?> (?> (?i: (?|",
                suffixes: "   ? ? +",
                ..PERL
            },
            Dialect::PosixExtended => POSIX,
            Dialect::PosixBasic => Self {
                groups: r"\(",
                repeats: r"* * \+ \? \{2\} \{,2\} \{1,2\}",
                escape: r"\",
                ..POSIX
            },
            _ => Self {
                anchors: r"^ $ \b \B \A \z \K",
                groups: "( ( ( (?: (?= (?! (?<= (?<! (?> (?> (?i:",
                repeats: "* * + + ? ? {2} {0,2} {1,2} {2,} {1,3}",
                empty_turns: false,
                ..PERL
            },
        }
    }

    /// The standard syntax without look-around.
    pub fn plain() -> Self {
        Self {
            atoms: r"a a b é . [ab] [^a] \w \d \n (?-u:\w) \pL",
            anchors: r"^ $ \b \B \< \b{end} (?i) (?-m)",
            groups: "( ( (?: (?i: (?U:",
            repeats: "* * + + ? ? {2} {0,2} {1,2} {2,} ++",
            ..PERL
        }
    }

    /// A pattern with about `size` parts.
    pub fn pattern(&self, rng: &mut Rng, size: usize) -> String {
        Writer { forms: self, rng, opened: 0, closed: Vec::new() }.choice(size).0
    }
}

struct Writer<'a> {
    forms: &'a Forms,
    rng: &'a mut Rng,
    /// How many groups have been opened, and which of them have been closed.
    opened: usize,
    closed: Vec<usize>,
}

/// Some text of a pattern, and whether that may match the empty string.
type Written = (String, bool);

impl Writer<'_> {
    fn choice(&mut self, size: usize) -> Written {
        if size == 0 || self.rng.u8(..3) > 0 {
            return self.sequence(size);
        }
        let first = self.rng.usize(..=size);
        let (left, right) = (self.sequence(first), self.choice(size - first));
        (format!("{}{}|{}", left.0, self.forms.escape, right.0), left.1 || right.1)
    }

    fn sequence(&mut self, mut size: usize) -> Written {
        let (mut text, mut may_be_empty) = (String::new(), true);
        while size > 0 {
            let own = self.rng.usize(1..=size);
            let item = self.item(own);
            (text, may_be_empty, size) = (text + &item.0, may_be_empty && item.1, size - own);
        }
        (text, may_be_empty)
    }

    fn item(&mut self, size: usize) -> Written {
        let forms = self.forms;
        let (atom, may_be_empty) = match (size, self.rng.u8(..12)) {
            (1, 0) => return (pick(self.rng, forms.anchors).to_owned(), true),
            (1, 1..5) if !self.closed.is_empty() && !forms.is_glibc => {
                // One in eight is to any group, which may be open or come later.
                let any = self.rng.usize(1..=self.opened + 1);
                let closed = self.rng.choice(&self.closed).filter(|_| self.rng.u8(..8) > 0);
                (format!(r"\{}", closed.unwrap_or(&any)), true)
            }
            (1, ..11) => (pick(self.rng, forms.atoms).to_owned(), false),
            _ => self.group(size - 1),
        };
        let has_anchor = || forms.anchors.split(' ').any(|a| atom.replace("[^", "").contains(a));
        let is_barred = (may_be_empty && !forms.empty_turns) || (forms.is_glibc && has_anchor());
        if is_barred || self.rng.u8(..5) < 3 {
            return (atom, may_be_empty);
        }
        let (repeat, suffix) = (pick(self.rng, forms.repeats), pick(self.rng, forms.suffixes));
        let is_barred = suffix == "+" && atom.ends_with(')') && !forms.possessive_groups;
        let is_optional = repeat.contains(['*', '?', '0']);
        (atom + repeat + if is_barred { "" } else { suffix }, may_be_empty || is_optional)
    }

    fn group(&mut self, size: usize) -> Written {
        let open = pick(self.rng, self.forms.groups);
        self.opened += usize::from(open == "(");
        let (index, (inner, may_be_empty)) = (self.opened, self.choice(size));
        self.closed.extend((open == "(").then_some(index));
        (format!("{open}{inner}{})", self.forms.escape), may_be_empty || open.ends_with(['=', '!']))
    }
}

/// Some flags of the dialect, and most often none.
pub fn flags(rng: &mut Rng, dialect: Dialect) -> &'static str {
    let choices = match dialect {
        Dialect::Python => "   i m s x a ai",
        Dialect::JavaScript => "   i m s u iu v iv",
        Dialect::Pcre | Dialect::Rust => "   i m s x U",
        _ => "  i",
    };
    pick(rng, choices)
}

pub fn pick(rng: &mut Rng, list: &'static str) -> &'static str {
    list.split(' ').nth(rng.usize(..list.split(' ').count())).unwrap()
}

/// Pieces of every dialect's syntax, whole and broken.
const PIECES: &str = r"a a b c k s A z 0 1 2 8 _ é ſ - - , : = ! < > ' # & . ^ $ | * + ? ( ( ( ) ) ) )
    [ [ [ [^ ] ] ] ] { } {1} {2,} {,2} {1,2} {2,1} {,} {} \ \\ \( \) \| \{ \} \{1\} \+ \? \- \] \. \/
    (?: (?= (?! (?<= (?<! (?> (?| (?# (?<n> (?P<n> (?'n' (?P<m> (?P=n) (?P>n) (?&n) (?1) (?R) (?(1) (?
    (?i) (?x) (?xx) (?s: (?-i: (?^) (?a) (?u: (?n) (?U) (?J) (?i-i: (?-) (?) (*UCP) (*F) (*pla: (*SKIP)
    \1 \2 \8 \0 \00 \07 \10 \12 \101 \400 \a \b \B \A \Z \z \< \> \` \' \c \cA \c1 \d \D \e \E \f \g
    \g1 \g{-1} \g<1> \h \H \i \k \k<n> \k{n} \K \l \n \N \N{U+61} \o{141} \p \pL \p{L} \P{Lu} \p{^Ll}
    \p{Ogham} \p{sc=Ogham} \p{Letter} \p{ascii} \p{Alpha} \Q \Q \E \r \R \s \S \t \u \u0061 \u{61}
    \U00000061 \ud83d \ude00 \v \V \w \W \x \x6 \x61 \x{61} \X [:alpha:] [:^digit:] [:upper:] [:x:]
    [.a.] [=a=] [[:<:]] a-c c-a && -- \q{ab|c} \q{} [a] [^a] [ab] (a) (b|)";

/// A few pieces in a row.
pub fn jumble(rng: &mut Rng) -> String {
    let pieces: Vec<&str> = PIECES.split_whitespace().chain([" ", " ", "\n"]).collect();
    let count = rng.usize(1..6);
    let inside: String = (0..count).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    match rng.u8(..8) {
        0 | 1 => format!("[{inside}]"),
        2 => format!("(?<n>a){inside}"),
        3 => format!("(a){inside}"),
        4 => format!("{inside})"),
        _ => inside,
    }
}
