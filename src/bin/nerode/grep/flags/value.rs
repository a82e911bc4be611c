//! The value of a flag: an argument goes in, and a typed value or the reason it is not one comes out.

use std::ffi::OsString;
use std::path::PathBuf;

use bstr::ByteVec;

/// Why a value was refused. The parser adds the name of the flag.
pub type Invalid = String;

pub struct Value(OsString);

impl From<OsString> for Value {
    fn from(argument: OsString) -> Value {
        Value(argument)
    }
}

impl Value {
    pub fn path(self) -> PathBuf {
        self.0.into()
    }

    /// A program to run, or none for an empty value.
    pub fn program(self) -> Option<PathBuf> {
        Some(self.path()).filter(|path| !path.as_os_str().is_empty())
    }

    pub fn bytes(self) -> Vec<u8> {
        self.0.into_encoded_bytes()
    }

    pub fn text(self) -> Result<String, Invalid> {
        self.0.into_string().map_err(|bytes| format!("{bytes:?} is not valid UTF-8"))
    }

    pub fn pattern(self) -> Result<String, Invalid> {
        crate::grep::patterns::decode(self.bytes())
    }

    /// Bytes, with escapes such as `\t` and `\x1F` read.
    pub fn unescaped(self) -> Result<Vec<u8>, Invalid> {
        self.text().map(Vec::unescape_bytes)
    }

    pub fn number(self) -> Result<usize, Invalid> {
        let text = self.text()?;
        text.parse().map_err(|cause| format!("`{text}` is not a count: {cause}"))
    }

    /// A number for which 0 means "no limit" or "you choose".
    pub fn nonzero(self) -> Result<Option<usize>, Invalid> {
        Ok(Some(self.number()?).filter(|&number| number > 0))
    }

    /// A number of bytes, such as `512`, `64K`, `2M` or `1G`.
    pub fn size(self) -> Result<u64, Invalid> {
        let text = self.text()?;
        let (digits, unit) = [("K", 1 << 10), ("M", 1 << 20), ("G", 1 << 30)]
            .into_iter()
            .find_map(|(suffix, unit)| Some((text.strip_suffix(suffix)?, unit)))
            .unwrap_or((&text, 1));
        let bytes = digits.parse().ok().and_then(|count: u64| count.checked_mul(unit));
        bytes.ok_or_else(|| format!("`{text}` is not a size such as 512, 64K, 2M or 1G"))
    }

    /// A size that is a bound on memory, so that any beyond the address space is as good as another.
    pub fn memory(self) -> Result<usize, Invalid> {
        Ok(self.size()?.try_into().unwrap_or(usize::MAX))
    }

    pub fn choice<T: Copy>(self, choices: &[(&'static str, T)]) -> Result<T, Invalid> {
        let text = self.text()?;
        let chosen = choices.iter().find(|(name, _)| *name == text);
        let unknown = || format!("`{text}` is not one of {}", super::names(choices).join(", "));
        chosen.map(|&(_, choice)| choice).ok_or_else(unknown)
    }
}
