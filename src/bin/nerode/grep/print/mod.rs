//! Lines, counts and paths go in, and the bytes that ripgrep would print for them come out.

mod job;
mod json;
mod layout;
mod links;
mod long;
mod palette;
mod pen;
mod replace;
mod text;
mod totals;

use std::ops::Range;

pub use self::json::JsonPrinter;
pub use self::layout::Layout;
pub use self::links::{LinkFormat, NAMED as NAMED_LINK_FORMATS};
pub use self::palette::Palette;
pub use self::pen::Pen;
pub use self::replace::{Replacers, Template};
pub use self::text::TextPrinter;
pub use self::totals::totals;
use super::packed::Marks;

/// A line to print with its terminator, or the several lines that matches cross.
pub struct Excerpt<'a> {
    /// The text in which its matches were found.
    pub around: &'a [u8],
    pub range: Range<usize>,
    /// Where it starts in its file.
    pub offset: u64,
    /// The number of its first line, if lines are numbered.
    pub number: u64,
    pub role: Role,
    /// Whether its matches were looked for in it alone, as in a line of context.
    pub alone: bool,
    /// Its matches, counted from its start.
    pub marks: Marks<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Selected,
    Context,
}

impl<'a> Excerpt<'a> {
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        &self.around[self.range.clone()]
    }
}
