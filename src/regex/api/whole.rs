//! Questions about a whole text, for checking input.

use super::{Regex, Text, raw};

/// Whole and partial matches.
impl Regex {
    /// Whether the pattern can match all of `text`, as if it stood between `\A(?:` and `)\z`. That
    /// need not be the match that [`find`](Self::find) prefers.
    ///
    /// ```
    /// let re = nerode::regex!("a|ab");
    /// assert!(re.is_full_match("ab") && !re.is_full_match("abc"));
    /// assert_eq!(re.find("ab").unwrap().as_str(), "a");
    /// ```
    #[inline]
    pub fn is_full_match(&self, text: &Text) -> bool {
        self.searcher().is_full_match(raw(text))
    }

    /// Whether `text` is a [full match](Self::is_full_match), or would be with more added to its
    /// end. Use it to check input as it is typed. Bytes may stop inside a character.
    ///
    /// ```
    /// let time = nerode::regex!("([01][0-9]|2[0-3]):[0-5][0-9]");
    /// assert!(time.could_match("") && time.could_match("23:") && time.could_match("23:59"));
    /// assert!(!time.could_match("24"));
    /// ```
    #[inline]
    pub fn could_match(&self, text: &Text) -> bool {
        self.searcher().could_match(raw(text))
    }
}
