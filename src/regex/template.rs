//! Reads a replacement template such as `$2, ${first}!` into pieces.
//!
//! Bytes and a pattern's [`Layout`] go in. Out come ranges of the template to copy and groups to
//! insert. No template is malformed: a `$` that starts no reference stands for itself. Ranges
//! begin and end beside ASCII characters, so they never cut a character of a `str`.

use std::ops::Range;

use memchr::memchr;

use super::layout::Layout;

/// One step in writing a replacement.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    /// Copy this part of the template.
    Literal(Range<usize>),
    /// Insert this group, which the pattern has.
    Group(usize),
}

/// Whether the template is nothing but literal text.
#[inline]
pub(super) fn is_plain(template: &[u8]) -> bool {
    memchr(b'$', template).is_none()
}

/// The pieces of `template`, in order. A reference to an unknown group gives none.
pub(super) fn pieces(template: &[u8], layout: &Layout) -> impl Iterator<Item = Piece> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < template.len() {
            let (start, rest) = (at, &template[at..]);
            if rest.starts_with(b"$$") {
                at += 2;
                return Some(Piece::Literal(start..start + 1));
            }
            let Some((name, len)) = reference(rest) else {
                at += memchr(b'$', &rest[1..]).map_or(rest.len(), |offset| offset + 1);
                return Some(Piece::Literal(start..at));
            };
            at += len;
            let group = name.parse().ok().or_else(|| layout.names.index_of(name));
            if let Some(group) = group.filter(|&group| group < layout.count) {
                return Some(Piece::Group(group));
            }
        }
        None
    })
}

/// The name or number in a leading `$name` or `${name}`, and the length of the whole reference.
fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let (name, punctuation) = match text {
        [b'$', b'{', rest @ ..] => (&rest[..memchr(b'}', rest)?], "${}".len()),
        [b'$', rest @ ..] => {
            let len = rest.iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
            ((len > 0).then_some(&rest[..len])?, "$".len())
        }
        _ => return None,
    };
    Some((str::from_utf8(name).ok()?, name.len() + punctuation))
}
