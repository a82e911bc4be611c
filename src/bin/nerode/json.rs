//! Fields go in, and one line of JSON comes out with them in that order, which `serde_json`'s own
//! objects do not keep.

use serde_json::Value;

/// The object with these fields, whose names must need no escapes.
pub fn object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> String {
    let fields = fields.into_iter().map(|(name, value)| format!(r#""{name}":{value}"#));
    format!("{{{}}}", Vec::from_iter(fields).join(","))
}
