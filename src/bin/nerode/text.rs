//! Reads a file of patterns or rules as an editor saved it: a path goes in, text comes out.
//!
//! The text has no byte order mark, and each of its lines ends in `\n` alone.

use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use encoding_rs::{Encoding, UTF_8};

use crate::outcome::Failure;

/// Far more than any list of rules, and a bound on what a wrong path such as `/dev/zero` can take.
const MAX_BYTES: u64 = 256 << 20;

/// The text of the file at `path`, or of standard input for `-`.
pub fn read(path: &Path) -> Result<String, Failure> {
    let bytes = read_bytes(path)?;
    check_is_text(path, &bytes)?;
    let mut text = String::with_capacity(bytes.len());
    for (number, line) in (1..).zip(lines(&bytes)) {
        let failure = |cause| Failure::new(format_args!("{}:{number}: {cause}", path.display()));
        text += &line.map_err(failure)?;
        text.push('\n');
    }
    // The last line has no end.
    text.pop();
    Ok(text)
}

/// The bytes of the file at `path`, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    match open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 <= MAX_BYTES => Ok(bytes),
        Ok(_) => Err(Failure::file(path, format_args!("larger than {} MiB", MAX_BYTES >> 20))),
        Err(error) => Err(Failure::file(path, error)),
    }
}

/// The file at `path`, or standard input for `-`.
pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    static TOOK_STDIN: AtomicBool = AtomicBool::new(false);
    if path != Path::new("-") {
        Ok(Box::new(std::fs::File::open(path)?))
    } else if TOOK_STDIN.swap(true, Ordering::Relaxed) {
        Err(io::Error::other("standard input can be read only once"))
    } else {
        Ok(Box::new(io::stdin()))
    }
}

/// Each line of a file that is not blank, with its number: its text, or why it is not text.
pub fn numbered_lines(bytes: &[u8]) -> impl Iterator<Item = (usize, Result<String, String>)> {
    (1..).zip(lines(bytes)).filter(|(_, line)| !line.as_ref().is_ok_and(|l| l.trim().is_empty()))
}

/// Refuses a file that is plainly not text, so that each of its lines need not be refused.
pub fn check_is_text(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if Encoding::for_bom(bytes).is_none() && bytes.contains(&0) {
        return Err(Failure::file(path, r"it has a zero byte; save it as UTF-8, or write \x00"));
    }
    Ok(())
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = Result<String, String>> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // Among lines that end in `\n`, a lone `\r` is a character of a pattern.
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let read = move |line: &str| match is_damaged && line.contains(char::REPLACEMENT_CHARACTER) {
        true => Err(format!("this is not {}; save the file as UTF-8", encoding.name())),
        // Files that have been joined keep their byte order marks.
        false => Ok(line.trim_end_matches('\r').trim_start_matches('\u{FEFF}').to_owned()),
    };
    let mut start = 0;
    std::iter::from_fn(move || {
        let line = text.get(start..)?.split(end).next()?;
        start += line.len() + 1;
        Some(read(line))
    })
}
