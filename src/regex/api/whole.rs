//! Questions about a whole text, for checking input.

use super::{Regex, Text, raw};
use crate::regex::Unsupported;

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
        self.searcher().is_full_match(self.input(text, 0))
    }

    /// Whether `text` is a [full match](Self::is_full_match), or would be with more added to its
    /// end. Use it to check input as it is typed. Bytes may stop inside a character.
    ///
    /// ```
    /// let time = nerode::regex!("([01][0-9]|2[0-3]):[0-5][0-9]");
    /// assert!(time.could_match("") && time.could_match("23:") && time.could_match("23:59"));
    /// assert!(!time.could_match("24"));
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_could_match`](Self::try_could_match) fails, which no pattern that
    /// [`Regex::new`] accepts can make it do.
    #[inline]
    #[track_caller]
    pub fn could_match(&self, text: &Text) -> bool {
        match self.try_could_match(text) {
            Ok(answer) => answer,
            Err(error) => panic!("could_match cannot answer for `{self}`: {error}"),
        }
    }

    /// The same for any pattern.
    ///
    /// # Errors
    ///
    /// If the pattern looks ahead or behind by more than one character, whatever `text` is.
    ///
    /// ```
    /// let build = |pattern| nerode::RegexBuilder::new(pattern).look_around(true).build();
    /// assert_eq!(build(r"(?!0)\d+")?.try_could_match("01"), Ok(false));
    /// assert!(build(r"(?!00)\d+")?.try_could_match("01").is_err());
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    pub fn try_could_match(&self, text: &Text) -> Result<bool, Unsupported> {
        self.searcher().could_match(raw(text))
    }
}
