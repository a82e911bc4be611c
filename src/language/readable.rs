//! Which characters are easiest to read, for the strings that we show to people.

/// Whether `c` can be seen, and told from a space, when it is printed by itself.
pub(super) fn shows(c: char) -> bool {
    /// Letters by their category, but drawn as nothing.
    const FILLERS: [char; 5] = ['\u{115F}', '\u{1160}', '\u{2800}', '\u{3164}', '\u{FFA0}'];
    match c {
        ' '..='~' => true,
        _ => c.escape_debug().len() == 1 && !c.is_whitespace() && !FILLERS.contains(&c),
    }
}
