//! The name of a dialect and the letters of its flags in, the parser's options out.

use nerode::Dialect;
use nerode::internals::SyntaxOptions;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

const DIALECTS: [(&str, Dialect); 6] = [
    ("python", Dialect::Python),
    ("rust", Dialect::Rust),
    ("javascript", Dialect::JavaScript),
    ("pcre", Dialect::Pcre),
    ("posix-basic", Dialect::PosixBasic),
    ("posix-extended", Dialect::PosixExtended),
];

pub fn dialect(name: &str) -> PyResult<Dialect> {
    let found = DIALECTS.iter().find(|(known, _)| *known == name);
    found.map(|&(_, dialect)| dialect).ok_or_else(|| {
        let names = DIALECTS.map(|(known, _)| known).join(", ");
        PyValueError::new_err(format!("unknown dialect {name:?}: the dialects are {names}"))
    })
}

/// A pattern with the way to read it.
pub struct Source {
    pub text: String,
    pub letters: String,
    pub dialect: Dialect,
}

impl FromPyObject<'_, '_> for Source {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (text, letters, name): (String, String, String) = tuple.extract()?;
        Ok(Self { text, letters, dialect: dialect(&name)? })
    }
}

impl Source {
    /// The options for a pattern about characters, or else about bytes.
    pub fn options(&self, is_str: bool) -> PyResult<SyntaxOptions> {
        let (dialect, default) = (self.dialect, SyntaxOptions::default());
        let mut options =
            SyntaxOptions { dialect, look_around: true, unicode: is_str, utf8: is_str, ..default };
        options.set_flags(&self.letters).map_err(|fault| PyValueError::new_err(fault.cause))?;
        Ok(options)
    }

    /// The same for searching Python's strings, which may hold lone surrogates.
    pub fn search_options(&self, is_str: bool) -> PyResult<SyntaxOptions> {
        let mut options = self.options(is_str)?;
        options.modes.stand_ins = is_str && self.dialect == Dialect::Python;
        Ok(options)
    }
}
