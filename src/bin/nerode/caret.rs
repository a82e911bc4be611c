//! Points at a place in a pattern: the text and a span go in, two lines for a terminal come out.
//!
//! The carets stand under the span whatever the text holds: wide characters, tabs, several lines,
//! or more than fits on a screen.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Characters shown on each side of the span, and of the span itself, so that a pattern of many
/// kilobytes still gives lines that a terminal does not wrap.
const SHOWN: usize = 32;

const INDENT: &str = "    ";

/// The line of `text` on which `span` starts, and under it a line of carets.
pub fn underline(text: &str, span: Range<usize>) -> String {
    let start = boundary_before(text, span.start);
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
    let end = boundary_before(text, span.end).clamp(start, line_end);

    let mut before = tail(&text[line_start..start]);
    if text.contains('\n') {
        let number = text[..start].matches('\n').count() + 1;
        before = format!("line {number}: {before}");
    }
    let (inside, after) = (head(&text[start..end]), head(&text[end..line_end]));
    let padding = " ".repeat(before.width());
    let carets = "^".repeat(inside.width().max(1));
    format!("{INDENT}{before}{inside}{after}\n{INDENT}{padding}{carets}")
}

fn boundary_before(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn head(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((cut, _)) => visible(&text[..cut]) + "…",
        None => visible(text),
    }
}

fn tail(text: &str) -> String {
    match text.char_indices().nth_back(SHOWN - 1) {
        Some((cut, _)) if cut > 0 => format!("…{}", visible(&text[cut..])),
        _ => visible(text),
    }
}

/// Spells out control characters, which would move the cursor or drive the terminal.
fn visible(text: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::underline;

    #[test]
    fn carets_stand_under_the_span() {
        assert_eq!(underline("a{3,1}b", 1..6), "    a{3,1}b\n     ^^^^^");
        assert_eq!(underline("ab\\", 3..3), "    ab\\\n       ^");
        assert_eq!(underline("日本(", 6..7), "    日本(\n        ^");
        assert_eq!(underline("\t(", 1..2), "    \\t(\n      ^");
        assert_eq!(underline("a\nb(\nc", 3..6), "    line 2: b(\n             ^");
    }

    #[test]
    fn a_long_pattern_is_cut_around_the_span() {
        let text = format!("{0}({0}", "x".repeat(5000));
        let expected = format!("    …{0}({0}…\n    {1}^", "x".repeat(32), " ".repeat(33));
        assert_eq!(underline(&text, 5000..5001), expected);
    }

    #[test]
    fn a_span_outside_the_text_points_at_its_end() {
        assert_eq!(underline("é", 1..9), "    é\n    ^");
        assert_eq!(underline("ab", 7..9), "    ab\n      ^");
    }
}
