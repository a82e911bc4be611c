//! Texts that match a pattern or nearly do, with odd characters mixed in.

use fastrand::Rng;
use nerode::internals::{Expr, SetId, Side, Syntax};

/// Characters on which the dialects differ, and a few plain ones.
const ODD: &str =
    "\n\r\t \x0B\x1C\u{85}\u{A0}\u{180E}\u{2028}\u{FEFF}éÉſ\u{212A}İıßẞµς²٣\u{301}‿中😀𐐀_-0aZ\"'\\";

/// `count` texts for the first pattern of `syntax`, whose source is `pattern`.
pub fn near(rng: &mut Rng, syntax: &Syntax, pattern: &str, count: usize) -> Vec<String> {
    let extras: Vec<char> = ODD.chars().chain(pattern.chars().take(60)).collect();
    let text = |round| {
        let mut text = Vec::new();
        walk(rng, syntax, &syntax.patterns[0], &mut text);
        text.truncate(300);
        for _ in 0..round % 4 {
            let (at, extra) = (rng.usize(..=text.len()), extras[rng.usize(..extras.len())]);
            match (rng.u8(..7), text.get(at).copied()) {
                (0, Some(_)) => _ = text.remove(at),
                (1, Some(_)) => text[at] = extra,
                (2, Some(c)) => text[at] = c.to_uppercase().next().unwrap_or(c),
                (3, _) => text.insert(0, extra),
                (4, _) => text.push(if rng.bool() { '\n' } else { extra }),
                _ => text.insert(at, extra),
            }
        }
        text.into_iter().collect()
    };
    (0..count).map(text).collect()
}

/// Adds what some path through `expr` reads. Assertions may not hold on it.
fn walk(rng: &mut Rng, syntax: &Syntax, expr: &Expr, text: &mut Vec<char>) {
    match expr {
        Expr::Set(set) => text.extend(member(rng, syntax, *set)),
        Expr::Alt(branches) if !branches.is_empty() => {
            let branch = &branches[rng.usize(..branches.len())];
            walk(rng, syntax, branch, text);
        }
        Expr::Repeat(repeat) => {
            let most = repeat.max.unwrap_or(u32::MAX).min(repeat.min.saturating_add(3));
            for _ in 0..rng.u32(repeat.min..=most).min(100) {
                if text.len() < 300 {
                    walk(rng, syntax, &repeat.inner, text);
                }
            }
        }
        Expr::Assert(test) => {
            let odds = if test.negated {
                1
            } else if test.side == Side::Behind {
                6
            } else {
                5
            };
            if rng.u8(..8) < odds {
                walk(rng, syntax, &test.inner, text);
            }
        }
        _ => expr.children().iter().for_each(|child| walk(rng, syntax, child, text)),
    }
}

/// A member that every version of Unicode has, most often one of ASCII.
fn member(rng: &mut Rng, syntax: &Syntax, set: SetId) -> Option<char> {
    let ranges = syntax.sets.ranges(set);
    let holds = |c: char| {
        let range = ranges.get(ranges.partition_point(|range| range.last < c.into()));
        range.is_some_and(|range| range.first <= c.into())
    };
    let latin = &ranges[..ranges.partition_point(|range| range.first < 0x7F)];
    let odd = if latin.is_empty() || rng.u8(..8) == 0 { ODD } else { "" };
    rng.choice(odd.chars().filter(|&c| holds(c)).collect::<Vec<_>>()).or_else(|| {
        let Some(range) = rng.choice(latin) else { return char::from_u32(ranges.first()?.first) };
        char::from_u32(rng.u32(range.first..=range.last.min(0x7E)))
    })
}
