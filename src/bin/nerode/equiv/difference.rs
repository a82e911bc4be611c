//! Two patterns and a text that tells them apart go in, and what each finds there comes out.
//!
//! There is nothing to say if a pattern is too large to search for.

use std::ops::Range;

use nerode::internals::language::{Pattern, quote};

/// The first match of each.
pub fn of_spans([left, right]: &[Pattern; 2], text: &str) -> Option<[String; 2]> {
    let spans = [left.find(text).ok()?, right.find(text).ok()?];
    Some(spans.map(|span| span.map_or("nothing".to_owned(), |span| found(text, span))))
}

/// The first match of each if those differ, and else the first group that does.
pub fn of_groups(patterns @ [left, right]: &[Pattern; 2], text: &str) -> Option<[String; 2]> {
    let (left, right) = (left.captures(text).ok()?, right.captures(text).ok()?);
    let Some((left, right)) = left.zip(right).filter(|(left, right)| left[0] == right[0]) else {
        return of_spans(patterns, text);
    };
    let group = left.iter().zip(&right).take_while(|(left, right)| left == right).count();
    Some([left, right].map(|groups| match groups.get(group).cloned() {
        Some(Some(span)) => format!("{} in group {group}", found(text, span)),
        Some(None) => format!("nothing in group {group}"),
        None => format!("no group {group}"),
    }))
}

fn found(text: &str, span: Range<usize>) -> String {
    format!("{} at {span:?}", quote(&text[span.clone()]))
}
