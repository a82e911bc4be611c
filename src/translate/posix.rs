//! What is peculiar to patterns for `grep`.
//!
//! It searches a line at a time, and a pattern for it can hold neither `\n` nor NUL. So a
//! translation need only hold for texts that lack those two.

use super::tree::{self, alt, anchor, concat, one_of, set_of};
use crate::syntax::ast::{Anchor, Kind, Node};
use crate::syntax::{Range, Sets, ranges};

/// The most characters outside ASCII in one pair of brackets. GNU grep takes no range of them, so
/// each is listed. The limit is above the number of Unicode's digits.
const MAX_LISTED: u32 = 2_000;

/// What neither a line nor a pattern holds.
pub const NOT_IN_LINES: [char; 2] = ['\0', '\n'];

/// Those of `members` that a line can hold.
pub fn in_lines(members: &[Range]) -> Vec<Range> {
    ranges::intersection(members, &ranges::complement(&NOT_IN_LINES.map(|c| Range::new(c, c))))
}

/// `root` without what no line can match. Its anchors must be canonical.
pub fn for_lines(root: Node, sets: &mut Sets) -> Node {
    let never = alt(Vec::new());
    let none = set_of(&[], sets);
    let root = tree::map(root, &mut |node| match node.kind {
        Kind::Set { set, .. } if in_lines(sets.ranges(set)).is_empty() => never.clone(),
        Kind::Anchor(Anchor::StartOrAfter(set)) => {
            anchor(Anchor::StartOrAfter(set_of(&in_lines(sets.ranges(set)), sets)))
        }
        Kind::Anchor(Anchor::EndOrBefore(set)) => {
            anchor(Anchor::EndOrBefore(set_of(&in_lines(sets.ranges(set)), sets)))
        }
        Kind::Anchor(Anchor::StartOrInnerLine) => anchor(Anchor::StartOrAfter(none)),
        Kind::Anchor(Anchor::EndOrLastNewline) => anchor(Anchor::EndOrBefore(none)),
        Kind::Concat(items) if items.contains(&never) => never.clone(),
        Kind::Alt(branches) => alt(branches.into_iter().filter(|b| *b != never).collect()),
        Kind::Repeat(own) if own.inner == never => {
            if own.min == 0 {
                concat([])
            } else {
                never.clone()
            }
        }
        _ => node,
    });
    // No brackets are empty, but no character comes before the start.
    let impossible =
        concat([one_of(set_of(&[ranges::ALL], sets)), anchor(Anchor::StartOrAfter(none))]);
    tree::map(root, &mut |node| if node == never { impossible.clone() } else { node })
}

/// `[…]` around `sign`, `names` and `runs`. There are no escapes in it: `]` must come first, `-`
/// last, and `^` anywhere but first.
pub fn bracket(sign: &str, names: &str, runs: &[Range]) -> Option<String> {
    let wide = ranges::intersection(runs, &[Range::new('\u{80}', char::MAX)]);
    if wide.iter().map(|&run| ranges::size(run)).sum::<u32>() > MAX_LISTED {
        return None;
    }
    let chars = |run: &Range| (run.first..=run.last).filter_map(char::from_u32);
    let mut middle = names.to_owned();
    let plain = [
        Range::new('\x01', ','),
        Range::new('.', 'Z'),
        Range::new('\\', '\\'),
        Range::new('_', '\x7F'),
    ];
    for run in ranges::intersection(runs, &plain) {
        match chars(&run).filter(|&c| c != '\n').collect::<Vec<_>>()[..] {
            [first, _, .., last] => middle.extend([first, '-', last]),
            ref few => middle.extend(few),
        }
    }
    middle.extend(wide.iter().flat_map(chars));
    let those_of = |chars: &str| -> String {
        chars.chars().filter(|&c| ranges::covers(runs, Range::new(c, c))).collect()
    };
    let inside = format!("{}{middle}{}", those_of("]"), those_of("[^-"));
    Some(if sign.is_empty() && inside == "^-" {
        "[-^]".into()
    } else {
        format!("[{sign}{inside}]")
    })
}
