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
    decode(&read_bytes(path)?).map_err(|cause| Failure::file(path, cause))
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

fn decode(bytes: &[u8]) -> Result<String, String> {
    let encoding = Encoding::for_bom(bytes).map_or(UTF_8, |(encoding, _)| encoding);
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    let text = text.replace("\r\n", "\n");
    // Among lines that end in `\n`, a lone `\r` is a character of a pattern.
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
    let line = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find(char::REPLACEMENT_CHARACTER).filter(|_| damaged) {
        Err(format!("line {} is not {}; save the file as UTF-8", line(at), encoding.name()))
    } else if let Some(at) = text.find('\0') {
        Err(format!(r"line {} has a zero byte; save the file as UTF-8, or write \x00", line(at)))
    } else {
        Ok(text)
    }
}
