//! A set of characters in, a short pattern for just that set out: `a`, `\w`, `[^"]`, `[\d.]`.
//!
//! The text holds only characters that show, so it can stand in a table or on an arrow.

use std::fmt::Write;
use std::sync::LazyLock;

use crate::syntax::{Range, ranges};

/// A class that has a name, with its members.
type Named = (String, Vec<Range>);

static PERL: LazyLock<Vec<Named>> = LazyLock::new(|| all_named(r"\w \d \s \W \D \S"));

/// The general categories and the scripts that patterns commonly name.
static PROPERTIES: LazyLock<Vec<Named>> = LazyLock::new(|| {
    let names = "L M N P S Z C Lu Ll Lt Lm Lo Mn Mc Nl No Pc Pd Ps Pe Po Sm Sc So Zs Cc Cf Alpha \
                 Upper Lower XIDS XIDC Emoji Latin Greek Cyrillic Armenian Hebrew Arabic \
                 Devanagari Thai Hangul Hiragana Katakana Han";
    let mut classes = String::new();
    for name in names.split_ascii_whitespace() {
        let _ = match name.len() {
            1 => write!(classes, r"\p{name} \P{name} "),
            _ => write!(classes, r"\p{{{name}}} \P{{{name}}} "),
        };
    }
    all_named(&classes)
});

/// Up to this many bytes a label is short enough, and the table of properties is not built.
const SHORT: usize = 24;

/// A pattern that matches one of `members`, which may come in any order.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub(crate) fn label(members: &[Range]) -> String {
    let members = ranges::union(members.iter().copied());
    let others = ranges::complement(&members);
    match (&members[..], &others[..]) {
        ([], _) => return r"[^\s\S]".into(),
        (_, []) => return "(?s:.)".into(),
        (_, [only]) if *only == Range::new('\n', '\n') => return ".".into(),
        ([only], _) if only.first == only.last => return escape(only.first, r"\.+*?()|[{^$&~"),
        _ => {}
    }
    let shortest = |names: &[&Named]| {
        let (plain, negated) = (bracket("", &members, names), bracket("^", &others, names));
        if negated.len() < plain.len() { negated } else { plain }
    };
    let label = shortest(&PERL.iter().collect::<Vec<_>>());
    if label.len() <= SHORT {
        return label;
    }
    shortest(&PERL.iter().chain(&*PROPERTIES).collect::<Vec<_>>())
}

/// `[…]` around `sign` and `members`, with as many of `names` as make it shorter.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn bracket(sign: &str, members: &[Range], names: &[&Named]) -> String {
    let fits = |(_, class): &&&Named| class.iter().all(|&range| ranges::covers(members, range));
    let names: Vec<&Named> = names.iter().filter(fits).copied().collect();
    let (mut chosen, mut missing) = (String::new(), members.to_vec());
    let mut listed = list(members, &missing);
    loop {
        let with = |&(name, class): &&Named| {
            let missing = ranges::intersection(&missing, &ranges::complement(class));
            (name.clone(), list(members, &missing), missing)
        };
        let best = names.iter().map(with).min_by_key(|(name, list, _)| name.len() + list.len());
        match best.filter(|(name, list, _)| name.len() + list.len() < listed.len()) {
            Some((name, list, _)) if list.is_empty() && chosen.is_empty() && sign.is_empty() => {
                return name;
            }
            Some((name, list, rest)) => (chosen, listed, missing) = (chosen + &name, list, rest),
            None => return format!("[{sign}{chosen}{listed}]"),
        }
    }
}

/// Ranges that hold all of `missing` and stay within `members`, as they stand between brackets.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn list(members: &[Range], missing: &[Range]) -> String {
    const SPECIAL: &str = r"\[]^-";
    let (mut text, mut dash) = (String::new(), "");
    for run in missing.chunk_by(|a, b| ranges::covers(members, Range::new(a.first, b.last))) {
        let (first, last) = (run[0].first, run[run.len() - 1].last);
        let mut single = |c: u32| match char::from_u32(c) {
            // It needs no escape at the end.
            Some('-') => dash = "-",
            _ => text += &escape(c, SPECIAL),
        };
        if first == last {
            single(first);
        } else if ranges::after(first) == last {
            single(first);
            single(last);
        } else {
            let _ = write!(text, "{}-{}", escape(first, SPECIAL), escape(last, SPECIAL));
        }
    }
    text + dash
}

/// The character `code`, escaped if it is `special` or does not show.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn escape(code: u32, special: &str) -> String {
    match char::from_u32(code) {
        Some(c) if special.contains(c) => format!(r"\{c}"),
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some('\t') => r"\t".into(),
        Some(c) if crate::language::readable::shows(c) => c.into(),
        _ if code <= 0xFF => format!(r"\x{code:02X}"),
        _ => format!(r"\x{{{code:X}}}"),
    }
}

/// The classes of a list with spaces between them.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn all_named(classes: &str) -> Vec<Named> {
    let mut named = Vec::new();
    for name in classes.split_ascii_whitespace() {
        named.push((name.to_owned(), ranges::of_class(name)));
    }
    named
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_label_comes_back_as_it_was() {
        let labels = r#"\w \D . [^"] [a-z] [ab] [\d.] [^\Wa] [\w.-] \pL \p{Greek} [\pL\pN] [^\s@]
                        (?s:.) [\x00-\x1F] [\[-\^]"#;
        for text in labels.split_whitespace() {
            assert_eq!(label(&ranges::of_class(text)), text);
        }
        for (c, text) in [('a', "a"), ('.', r"\."), ('\n', r"\n"), ('\u{301}', r"\x{301}")] {
            assert_eq!(label(&[Range::new(c, c)]), text);
        }
    }
}
