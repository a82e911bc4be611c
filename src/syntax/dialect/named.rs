//! The classes that each dialect names: `\w`, `[:alpha:]` and the like.

use std::sync::OnceLock;

use crate::syntax::{Dialect, Options, Range, ranges};

/// The members of a class in the standard syntax, which are worked out once.
macro_rules! class {
    ($class:expr) => {{
        static MEMBERS: OnceLock<Vec<Range>> = OnceLock::new();
        members($class, &MEMBERS)
    }};
}

#[inline(never)]
fn members(class: &str, known: &'static OnceLock<Vec<Range>>) -> &'static [Range] {
    known.get_or_init(|| ranges::of_class(class))
}

/// The class that is a backslash and the small `letter`.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn class(letter: char, options: &Options) -> Vec<Range> {
    use Dialect::{JavaScript, Pcre, Python};
    let modes = options.modes;
    let is_unicode = options.unicode && !modes.ascii && (options.dialect != Pcre || modes.unicode);
    let members = match (letter, options.dialect) {
        ('h', _) => class!(r"[\t\p{Zs}\u180E]"),
        ('v', _) => class!(r"[\n-\r\x85\u2028\u2029]"),
        ('s', JavaScript) => class!(r"[\s\uFEFF--\x85]"),
        ('w', JavaScript) if options.case_insensitive && (modes.unicode || modes.unicode_sets) => {
            class!("(?i)[[:word:]]")
        }
        ('d', Python | Pcre) if is_unicode => class!(r"\d"),
        ('s', Python) if is_unicode => class!(r"[\s\x1C-\x1F]"),
        ('s', Pcre) if is_unicode => class!(r"[\s\u180E]"),
        ('w', Python | Pcre) if is_unicode => class!(r"[\pL\pN_]"),
        ('s', _) if is_unicode => class!(r"[\s--[\x85\xA0\u2007\u202F]]"),
        ('w', dialect) if is_unicode && dialect != JavaScript => class!(r"[\p{Alphabetic}\d_]"),
        ('s', _) => class!("[[:space:]]"),
        ('w', _) => class!("[[:word:]]"),
        _ => class!("[0-9]"),
    };
    members.to_vec()
}

/// The class `[:name:]`.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn posix_class(name: &str, options: &Options) -> Option<Vec<Range>> {
    let is_pcre = options.dialect == Dialect::Pcre;
    let is_unicode = options.unicode && (!is_pcre || options.modes.unicode);
    let is_folded = options.case_insensitive && !(is_pcre && is_unicode);
    let members = match name {
        "upper" | "lower" if is_folded => return posix_class("alpha", options),
        "space" => return Some(class('s', options)),
        "word" if is_pcre => return Some(class('w', options)),
        "ascii" if is_pcre => class!("[[:ascii:]]"),
        "xdigit" => class!("[[:xdigit:]]"),
        _ if !is_unicode => ascii_class(name)?,
        _ if is_pcre => ucp_class(name)?,
        _ => locale_class(name)?,
    };
    Some(members.to_vec())
}

#[cfg_attr(not(feature = "precompiled"), inline)]
fn ascii_class(name: &str) -> Option<&'static [Range]> {
    Some(match name {
        "alnum" => class!("[[:alnum:]]"),
        "alpha" => class!("[[:alpha:]]"),
        "blank" => class!("[[:blank:]]"),
        "cntrl" => class!("[[:cntrl:]]"),
        "digit" => class!("[[:digit:]]"),
        "graph" => class!("[[:graph:]]"),
        "lower" => class!("[[:lower:]]"),
        "print" => class!("[[:print:]]"),
        "punct" => class!("[[:punct:]]"),
        "upper" => class!("[[:upper:]]"),
        _ => return None,
    })
}

/// As PCRE has it after `(*UCP)`.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn ucp_class(name: &str) -> Option<&'static [Range]> {
    Some(match name {
        "alnum" => class!(r"[\pL\pN]"),
        "alpha" => class!(r"\pL"),
        "blank" => class!(r"[\t\p{Zs}\u180E]"),
        "cntrl" => class!(r"\p{Cc}"),
        "digit" => class!(r"\d"),
        "graph" => class!(r"[\pL\pM\pN\pP\pS\p{Cf}--[\u061C\u180E\u2066-\u2069]]"),
        "lower" => class!(r"\p{Ll}"),
        "print" => class!(r"[\pL\pM\pN\pP\pS\p{Cf}\p{Zs}--[\u061C\u2066-\u2069]]"),
        "punct" => class!(r"[\pP[:punct:]]"),
        "upper" => class!(r"\p{Lu}"),
        _ => return None,
    })
}

/// As glibc has it in a UTF-8 locale.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn locale_class(name: &str) -> Option<&'static [Range]> {
    Some(match name {
        "alnum" => class!(r"[\p{Alphabetic}\d]"),
        "alpha" => class!(r"[\p{Alphabetic}\d--0-9]"),
        "blank" => class!(r"[\t\p{Zs}--[\xA0\u2007\u202F]]"),
        "cntrl" => class!(r"[\p{Cc}\u2028\u2029]"),
        "digit" => class!("[0-9]"),
        "graph" => class!(r"[\p{Assigned}--[\p{Cc}\pZ--[\xA0\u2007\u202F]]]"),
        "lower" => class!(r"[\p{Lowercase}\u01C5\u01C8\u01CB\u01F2]"),
        "print" => class!(r"[\p{Assigned}--[\p{Cc}\u2028\u2029]]"),
        "punct" => class!(r"[\p{Assigned}--[\p{Alphabetic}\d\p{Cc}\pZ--[\xA0\u2007\u202F]]]"),
        "upper" => class!(r"[\p{Uppercase}\p{Lt}]"),
        _ => return None,
    })
}

/// Whether `c` may stand in the name of a group, as its first character or as a later one.
pub fn is_name_part(dialect: Dialect, c: char, is_first: bool) -> bool {
    if c.is_ascii() {
        let is_sign = c == '_' || (c == '$' && dialect == Dialect::JavaScript);
        return is_sign || c.is_ascii_alphabetic() || (c.is_ascii_digit() && !is_first);
    }
    let allowed = match (dialect, is_first) {
        (Dialect::JavaScript, true) => class!(r"\p{ID_Start}"),
        (Dialect::JavaScript, false) => class!(r"[\p{ID_Continue}\u200C\u200D]"),
        (Dialect::Python, true) => class!(r"\p{XID_Start}"),
        (Dialect::Python, false) => class!(r"\p{XID_Continue}"),
        (_, true) => class!(r"\pL"),
        (_, false) => class!(r"[\pL\d]"),
    };
    ranges::covers(allowed, Range::new(c, c))
}
