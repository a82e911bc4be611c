//! Any text in, the same text for XML or HTML out.

use crate::textbook::symbols::visible;

/// `text`, fit for an element's content or an attribute in double quotes. What cannot be seen is
/// spelt out, as XML has no way at all to hold most control characters.
pub(super) fn escape(text: &str) -> String {
    let text = visible(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
