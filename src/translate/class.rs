//! A set of characters in, the target's text for just that set out.
//!
//! The source's own text is kept where it means the same. Otherwise the set is put together from
//! the target's named classes and from ranges. Every spelling is read back before it is used.

use std::cell::OnceCell;
use std::fmt::Write;

use super::posix::{self, NOT_IN_LINES, in_lines};
use super::target::Target;
use crate::language::internals::shows;
use crate::syntax::{Dialect, Range, ranges};

/// A set of at most this many ranges is listed, and no Unicode property is tried for it.
const FEW_RANGES: usize = 12;

/// The properties that the dialects' own names are made of, and the commonest others.
const PROPERTIES: &str = "L N Nd M Pc Lu Ll Alphabetic Join_Control P S";

/// A class that has a name, with its members.
type Named = (String, Vec<Range>);

/// Spells sets for one target.
pub struct Speller<'a> {
    target: Target,
    /// The whole pattern that is translated, for the properties that it names.
    source: &'a str,
    short_names: OnceCell<Vec<Named>>,
    properties: OnceCell<Vec<Named>>,
}

impl<'a> Speller<'a> {
    pub fn new(target: Target, source: &'a str) -> Self {
        Self { target, source, short_names: OnceCell::new(), properties: OnceCell::new() }
    }

    /// A text that matches one of `members`. It was `written` so in the source, and as the
    /// character `literal` if it was no class.
    pub fn spell(&self, members: &[Range], written: &str, literal: Option<char>) -> Option<String> {
        let members = ranges::union(members.iter().copied());
        if let Some(text) = self.as_it_stands(&members, written, literal) {
            return Some(text);
        }
        // Flags of its own may do what those of the whole pattern do not.
        let Target { dialect, ignore_case, other_names, .. } = self.target;
        let unicode = other_names && dialect == Dialect::Rust;
        let local = |flags: &str, ignore_case| {
            let target =
                Target { ignore_case, other_names: other_names && !unicode, ..self.target };
            let text = Self::new(target, self.source).as_it_stands(&members, written, literal)?;
            Some(format!("(?{flags}:{text})"))
        };
        let can_unfold = ignore_case && self.target.has_local_flags();
        (unicode.then(|| local("u", ignore_case)).flatten())
            .or_else(|| can_unfold.then(|| local(if unicode { "u-i" } else { "-i" }, false))?)
    }

    fn as_it_stands(
        &self,
        members: &[Range],
        written: &str,
        literal: Option<char>,
    ) -> Option<String> {
        let fits = |text: &String| self.target.members(text).as_deref() == Some(members);
        let fits_lines = |text: &String| {
            self.target.members(text).is_some_and(|own| in_lines(&own) == in_lines(members))
        };
        let single = match *members {
            [only] if only.first == only.last => char::from_u32(only.first),
            _ => None,
        };
        let own = match literal {
            Some(c) => Some(self.escape(c, false)),
            None => self.is_portable(written).then(|| written.to_owned()),
        };
        let simple = own.into_iter().chain(single.map(|c| self.escape(c, false)));
        let classes = std::iter::once_with(|| self.classes(members)).flatten();
        let mut ways = simple.chain([".".to_owned()]).chain(classes);
        if !self.target.is_posix() {
            return ways.find(fits);
        }
        let ways: Vec<String> = ways.filter(|text| !text.contains(NOT_IN_LINES)).collect();
        ways.iter()
            .find(|way| fits(way))
            .or_else(|| ways.iter().find(|way| fits_lines(way)))
            .cloned()
    }

    /// Whether the text of a class can stand anywhere in a pattern of the target, and on one line.
    fn is_portable(&self, text: &str) -> bool {
        // Python warns of what may one day be set operations.
        let is_doubtful = || ["[[", "--", "&&", "~~", "||"].iter().any(|pair| text.contains(pair));
        text.starts_with(['[', '\\'])
            && text.chars().all(|c| c == ' ' || shows(c))
            && !(self.target.dialect == Dialect::Python && is_doubtful())
            && (text.is_ascii() || !self.target.is_posix())
    }

    /// Ways to write `members` as a class, the shortest first.
    fn classes(&self, members: &[Range]) -> Vec<String> {
        let others = ranges::complement(members);
        match (self.target.dialect, members, &others[..]) {
            (Dialect::JavaScript, [], _) => return vec!["[]".into()],
            _ if self.target.is_posix() => {}
            (_, [], _) => return vec![r"[^\s\S]".into()],
            (_, _, []) => return vec![r"[\s\S]".into()],
            _ => {}
        }
        let mut names: Vec<&Named> = self.short_names().iter().collect();
        if members.len() > FEW_RANGES {
            names.extend(self.properties());
        }
        let bare = names.iter().filter(|name| name.1 == members && name.0.starts_with('\\'));
        let mut ways: Vec<String> = bare.map(|name| name.0.clone()).collect();
        for names in [&names[..], &[]] {
            ways.extend(
                [self.bracket("", members, names), self.bracket("^", &others, names)]
                    .into_iter()
                    .flatten(),
            );
        }
        ways.sort_by_key(|way| way.chars().count());
        ways
    }

    /// `[…]` around `sign` and `members`, with each of `names` that makes it shorter.
    fn bracket(&self, sign: &str, members: &[Range], names: &[&Named]) -> Option<String> {
        let mut inside: Vec<&Named> = names.to_vec();
        // In POSIX a backslash in brackets is a character.
        inside.retain(|(name, class)| {
            class.iter().all(|&range| ranges::covers(members, range))
                && !(self.target.is_posix() && name.starts_with('\\'))
        });
        let (mut chosen, mut runs) = (String::new(), members.to_vec());
        let mut missing = members.to_vec();
        loop {
            let trials = inside.iter().map(|(name, class)| {
                let missing = ranges::intersection(&missing, &ranges::complement(class));
                (bridged(&missing, members), missing, name)
            });
            let best = trials.min_by_key(|(runs, _, name)| length(runs) + name.len());
            let Some(best) = best.filter(|best| length(&best.0) + best.2.len() < length(&runs))
            else {
                break;
            };
            (runs, missing, chosen) = (best.0, best.1, chosen + best.2);
        }
        if self.target.is_posix() {
            return posix::bracket(sign, &chosen, &runs);
        }
        let mut text = format!("[{sign}{chosen}");
        for run in runs {
            let [first, last] = [run.first, run.last].map(|c| self.escape(to_char(c), true));
            let _ = match ranges::size(run) {
                1 => write!(text, "{first}"),
                2 => write!(text, "{first}{last}"),
                _ => write!(text, "{first}-{last}"),
            };
        }
        Some(text + "]")
    }

    /// The character `c`, as it stands alone or between brackets.
    fn escape(&self, c: char, in_brackets: bool) -> String {
        let (dialect, code) = (self.target.dialect, u32::from(c));
        let special = match dialect {
            _ if in_brackets => r"\[]^-",
            Dialect::PosixBasic => r"\.[*^$",
            Dialect::PosixExtended => r"\.[*^$+?(){|",
            Dialect::JavaScript => r"\.[]*^$+?(){}|/",
            _ => r"\.[]*^$+?(){}|",
        };
        match c {
            _ if special.contains(c) => format!(r"\{c}"),
            _ if c == ' ' || shows(c) || self.target.is_posix() => c.into(),
            '\n' => r"\n".into(),
            '\r' => r"\r".into(),
            '\t' => r"\t".into(),
            _ if code <= 0xFF => format!(r"\x{code:02X}"),
            _ => match (dialect, code) {
                (Dialect::Python | Dialect::JavaScript, ..=0xFFFF) => format!(r"\u{code:04X}"),
                (Dialect::Python, _) => format!(r"\U{code:08X}"),
                (Dialect::JavaScript, _) => format!(r"\u{{{code:X}}}"),
                _ => format!(r"\x{{{code:X}}}"),
            },
        }
    }

    fn short_names(&self) -> &[Named] {
        self.short_names.get_or_init(|| {
            let names = match self.target.is_posix() {
                true => r"\w \W \s \S [:alnum:] [:alpha:] [:space:] [:blank:] [:upper:] [:lower:] [:punct:]",
                false => r"\w \W \d \D \s \S",
            };
            names.split(' ').filter_map(|name| self.named(name.to_owned())).collect()
        })
    }

    fn properties(&self) -> &[Named] {
        self.properties.get_or_init(|| {
            let mut names: Vec<&str> = PROPERTIES.split(' ').collect();
            let after_p = self.source.split('\\').filter_map(|rest| rest.strip_prefix(['p', 'P']));
            for rest in after_p {
                let name = rest.strip_prefix('{').map_or(rest.get(..1), |r| r.split('}').next());
                let name = name.and_then(|name| name.rsplit(['=', ':', '^']).next());
                names.extend(name.filter(|name| !names.contains(name)));
            }
            let has_properties = !self.target.is_posix() && self.target.dialect != Dialect::Python;
            let spellings =
                |name: &str| ["", "sc=", "scx="].map(|kind| format!(r"\p{{{kind}{name}}}"));
            let all = names.into_iter().filter(|_| has_properties).flat_map(spellings);
            all.filter_map(|name| self.named(name)).collect()
        })
    }

    fn named(&self, name: String) -> Option<Named> {
        let text = if name.starts_with('[') { format!("[{name}]") } else { name.clone() };
        self.target.members(&text).map(|members| (name, members))
    }
}

/// About how many bytes it takes to list `runs`.
fn length(runs: &[Range]) -> usize {
    let end = |code| if (0x20..0x7F).contains(&code) { 1 } else { 5 };
    let of =
        |run: &Range| end(run.first) + if run.first == run.last { 0 } else { 1 + end(run.last) };
    runs.iter().map(of).sum()
}

/// `missing`, with the gaps closed that lie within `members`.
fn bridged(missing: &[Range], members: &[Range]) -> Vec<Range> {
    let runs = missing.chunk_by(|a, b| ranges::covers(members, Range::new(a.first, b.last)));
    runs.map(|run| Range::new(run[0].first, run[run.len() - 1].last)).collect()
}

fn to_char(code: u32) -> char {
    char::from_u32(code).expect("no range starts or ends among the surrogates")
}
