//! Prints the errors in a log as they arrive, each with the indented lines under it, in memory that
//! does not grow with the log.
//!
//! ```sh
//! tail -f service.log | cargo run --example log_stream
//! ```

use std::error::Error;
use std::io::{self, Read, Write};

use nerode::bytes::Regex;

fn main() -> Result<(), Box<dyn Error>> {
    let mut stream = Regex::new(r"(?m-u)^.*\b(?:ERROR|FATAL)\b.*(?:\n[ \t].*)*")?.stream();
    let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
    let mut chunk = vec![0; 64 << 10];
    // A stream gives offsets, so keep the text that a match may yet cover, which starts at `base`.
    let (mut kept, mut base) = (Vec::new(), 0);
    loop {
        let length = input.read(&mut chunk)?;
        kept.extend_from_slice(&chunk[..length]);
        for span in if length > 0 { stream.push(&chunk[..length]) } else { stream.finish() } {
            let span = span?;
            write!(out, "byte {}: ", span.start)?;
            out.write_all(&kept[(span.start - base) as usize..(span.end - base) as usize])?;
            writeln!(out)?;
        }
        if length == 0 {
            return Ok(());
        }
        let undecided = stream.undecided().start;
        kept.drain(..(undecided - base) as usize);
        base = undecided;
    }
}
