//! The API for `str`: what `api/` means by `Text` and `Owned`, and the few items of its own.

#[path = "api/mod.rs"]
mod api;

pub use api::*;

type Text = str;
type Owned = String;

/// Every match starts and ends between characters.
const UTF8: bool = true;
/// What `Debug` calls the text of a match.
const DEBUG_LABEL: &str = "string";

#[inline]
fn append(out: &mut String, text: &str) {
    out.push_str(text);
}

fn quoted(text: &str) -> impl std::fmt::Debug {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    ///
    /// ```
    /// assert_eq!(nerode::regex!(r"\d+").find("room 101").unwrap().as_str(), "101");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'h str {
        (*self).into()
    }
}

/// Gives a `&'static` [`Regex`] for a literal pattern, compiled when control first gets here.
///
/// # Panics
///
/// At that first use, if the pattern does not compile.
///
/// ```
/// use nerode::regex;
///
/// fn is_hex(text: &str) -> bool {
///     regex!("^[0-9a-f]+$").is_match(text)
/// }
///
/// assert!(is_hex("c0ffee") && !is_hex("tea"));
/// ```
#[macro_export]
macro_rules! regex {
    ($pattern:literal) => {
        $crate::__compile_once!($crate::Regex, $pattern)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __compile_once {
    ($regex:ty, $pattern:literal) => {{
        static ONCE: ::std::sync::OnceLock<$regex> = ::std::sync::OnceLock::new();
        ONCE.get_or_init(|| <$regex>::new($pattern).expect("invalid regex pattern"))
    }};
}
