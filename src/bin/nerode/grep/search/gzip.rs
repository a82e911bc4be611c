//! A gzip file goes in, and the text of all its members comes out, as from `gzip -dc`.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

/// The first byte of a member.
const MAGIC: u8 = 0x1F;

/// The member being read, until the last has ended.
pub struct Gunzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Gunzip<R> {
    pub fn new(packed: R) -> Self {
        Gunzip(Some(GzDecoder::new(packed)))
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let goes_on = has_another_member(member.get_mut())?;
            self.0 = self.0.take().filter(|_| goes_on).map(|m| GzDecoder::new(m.into_inner()));
        }
        Ok(0)
    }
}

/// Looks at what follows a member. Tapes and block devices pad a file with zeros.
fn has_another_member(rest: &mut impl BufRead) -> io::Result<bool> {
    if rest.fill_buf()?.first() == Some(&MAGIC) {
        return Ok(true);
    }
    match rest.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()? {
        Some(_) => Err(io::Error::other("garbage follows the gzip data")),
        None => Ok(false),
    }
}
