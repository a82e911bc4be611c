//! Whether the target's own engine would refuse a pattern for its size.
//!
//! nerode reads larger patterns than the other engines compile, so their sizes are estimated.

use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drafts::Draft;
use super::target::Target;
use super::tree;
use crate::syntax::ast::{Form, Kind, Node, Repeat, Role};
use crate::syntax::{Dialect, Range, SetId, Sets};

/// The `regex` crate's default `size_limit`, less a twentieth for what the estimate leaves out.
const MAX_REGEX_BYTES: usize = (10 << 20) / 20 * 19;

/// A state of that crate's NFA takes this many bytes.
const STATE_BYTES: usize = 32;

/// PCRE2 is usually built with links of 16 bits, so its code can be no longer than this.
const MAX_PCRE_BYTES: usize = 65_535;

/// Linux passes no longer argument to a program such as `grep`.
const MAX_ARGUMENT_BYTES: usize = (128 << 10) - 1;

/// Whether `draft`, which the target's parser reads, is too large for the target's engine.
pub fn is_too_large(target: Target, (text, flags): &Draft) -> bool {
    let mut sets = Sets::default();
    let mut read =
        || tree::over(&mut sets, |syntax| syntax.read_tree(text, &target.options(flags)));
    match target.dialect {
        Dialect::Rust => read().map_or(true, |ast| {
            regex_bytes(&ast.root, &sets, &mut FxHashMap::default()) > MAX_REGEX_BYTES
        }),
        Dialect::Pcre => read().map_or(true, |ast| pcre_bytes(&ast.root, text) > MAX_PCRE_BYTES),
        Dialect::PosixBasic | Dialect::PosixExtended => text.len() > MAX_ARGUMENT_BYTES,
        Dialect::Python | Dialect::JavaScript => false,
    }
}

/// The copies of its inside that an engine makes for `repeat`.
fn copies(repeat: &Repeat) -> usize {
    repeat.max.unwrap_or(repeat.min).max(1) as usize
}

fn regex_bytes(node: &Node, sets: &Sets, known: &mut FxHashMap<SetId, usize>) -> usize {
    let each = node.children().iter().map(|child| regex_bytes(child, sets, known));
    let inside = each.fold(0, usize::saturating_add);
    match &node.kind {
        Kind::Set { set, .. } => {
            *known.entry(*set).or_insert_with(|| class_bytes(sets.ranges(*set)))
        }
        Kind::Repeat(own) if own.max == Some(own.min) => inside.saturating_mul(copies(own)),
        Kind::Repeat(own) => inside.saturating_add(STATE_BYTES + 8).saturating_mul(copies(own)),
        Kind::Alt(branches) => inside.saturating_add(2 * STATE_BYTES + 4 * branches.len()),
        Kind::Group(own) if own.role != Role::Plain => inside.saturating_add(2 * STATE_BYTES),
        Kind::Group(_) | Kind::Concat(_) => inside,
        Kind::Anchor(_) | Kind::Keep | Kind::Reference(_) => STATE_BYTES,
    }
}

/// The crate's reverse NFA is its larger one. A class there is the trie of its UTF-8 sequences.
fn class_bytes(members: &[Range]) -> usize {
    let ends = |range: &Range| char::from_u32(range.first).zip(char::from_u32(range.last));
    if let [only] = members
        && let Some((c, _)) = ends(only).filter(|(first, last)| first == last)
    {
        return STATE_BYTES * c.len_utf8();
    } else if members.last().is_none_or(|range| range.last < 0x80) {
        return 2 * STATE_BYTES + 8 * members.len();
    }
    let (mut prefixes, mut count) = (FxHashSet::default(), 0);
    for sequence in members.iter().filter_map(ends).flat_map(|(a, b)| Utf8Sequences::new(a, b)) {
        let bytes: Vec<_> =
            sequence.as_slice().iter().map(|range| (range.start, range.end)).collect();
        prefixes.extend((1..=bytes.len()).map(|length| bytes[..length].to_vec()));
        count += 1;
    }
    STATE_BYTES * (prefixes.len() + 2) + 4 * count
}

/// PCRE2 has a byte for each operation, two for each link, and a map of 32 for each class.
fn pcre_bytes(node: &Node, text: &str) -> usize {
    let each = node.children().iter().map(|child| pcre_bytes(child, text));
    let (inside, written) = (each.fold(0, usize::saturating_add), &text[node.span.clone()]);
    match &node.kind {
        Kind::Set { form: Form::Literal(c), .. } => 1 + c.len_utf8(),
        Kind::Set { .. } if written.starts_with('[') => 33 + written.len(),
        Kind::Repeat(own) if matches!(own.inner.kind, Kind::Set { .. }) => inside + 5,
        Kind::Repeat(own) => inside.saturating_add(7).saturating_mul(copies(own)),
        Kind::Alt(branches) => inside.saturating_add(3 * branches.len()),
        Kind::Group(_) => inside.saturating_add(8),
        Kind::Concat(_) => inside,
        Kind::Set { .. } | Kind::Anchor(_) | Kind::Keep | Kind::Reference(_) => 3,
    }
}
