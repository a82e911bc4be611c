//! A file of patterns, globs or flags goes in, and its lines come out.
//!
//! A line ends at `\n` or `\r\n`. Any other byte belongs to it, be that a NUL or a lone `\r`. A byte
//! order mark selects UTF-8 or UTF-16.

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};

use crate::outcome::Failure;
use crate::text;

pub struct ListFile {
    pub path: PathBuf,
    text: String,
}

impl ListFile {
    /// Reads the file at `path`, or standard input for `-`.
    pub fn read(path: &Path) -> Result<ListFile, Failure> {
        let bytes = text::read_bytes(path)?;
        let encoding = Encoding::for_bom(&bytes).map_or(UTF_8, |(encoding, _)| encoding);
        let text = if encoding == UTF_8 {
            String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                bytecount::count(valid, b'\n')
            })
        } else {
            let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
            match text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged) {
                Some((valid, _)) => Err(valid.matches('\n').count()),
                None => Ok(text.into_owned()),
            }
        };
        let text = text.map_err(|good_lines| {
            let (place, name) = (format!("{}:{}", path.display(), good_lines + 1), encoding.name());
            Failure::new(format_args!("{place}: this is not {name}; save the file as UTF-8"))
        })?;
        Ok(ListFile { path: path.to_owned(), text })
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        // A file that is only a mark has no line. Files that have been joined keep their marks.
        fn unmarked(text: &str) -> &str {
            text.strip_prefix('\u{FEFF}').unwrap_or(text)
        }
        unmarked(&self.text).lines().map(unmarked)
    }
}
