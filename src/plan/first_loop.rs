//! A set over which a pattern loops first, as `\w+=` does. Any member of it before a match makes a
//! longer match, so an attempt that fails rules out the rest of its run.

use crate::alphabet::{ByteSet, Decoder};
use crate::prefilter::{find_any, lone_bytes};
use crate::syntax::{Expr, SetId, Syntax};
use crate::tally;

/// A run that has this many bytes is no word, and the rest of it is passed by vector code.
const LONG_RUN: usize = 16;

/// The set, and the bytes at which a run of it may end.
#[derive(Clone, Copy, Debug)]
pub struct FirstLoop {
    set: SetId,
    exits: ByteSet,
}

impl FirstLoop {
    /// That of the patterns, if they share one.
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let set = Expr::first_loop_of_all(&syntax.patterns)?;
        // In valid UTF-8, a continuation byte belongs to the member whose first byte has passed.
        let tails = if syntax.utf8 { ByteSet::CONTINUATION } else { ByteSet::EMPTY };
        Some(Self { set, exits: !(lone_bytes(syntax, &[Expr::Set(set)]) | tails) })
    }

    /// The end of the run of members at `start`.
    #[inline(never)]
    pub fn run_end(&self, decoder: &Decoder, text: &[u8], start: usize) -> usize {
        let (mut end, mut skipped_to) = (start, start);
        while let (class, width @ 1..) = decoder.after(text, end)
            && decoder.alphabet().contains(self.set, class)
        {
            end += width;
            if end - skipped_to >= LONG_RUN {
                end = find_any(&self.exits, text, end);
                skipped_to = end;
            }
        }
        tally::read(end - start);
        end
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::Alphabet;
    use crate::syntax::{Options, Unit};

    #[test]
    fn a_run_ends_where_the_match_of_its_loop_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["a", "b", " ", "\"", "я", "ё", "日", "😀"].map(str::as_bytes);
        for pattern in [r"\w+", "[^\"]+", ".+", "[a-zа-я]+", "[^日]+", "[ab]+"] {
            let oracle = regex::bytes::Regex::new(&format!("^{pattern}")).unwrap();
            for utf8 in [false, true] {
                let syntax = Syntax::parse(&[pattern], &Options { utf8, ..Options::default() });
                let syntax = syntax.unwrap();
                let decoder = Decoder::new(Alphabet::new(&syntax, Unit::Char));
                let first_loop = FirstLoop::new(&syntax).unwrap();
                for _ in 0..200 {
                    let mut text = Vec::new();
                    for _ in 0..6 {
                        let is_fault = !utf8 && random.u8(..6) == 0;
                        let piece = if is_fault { b"\x80" } else { random.choice(pieces).unwrap() };
                        text.extend(piece.repeat(random.usize(..40)));
                    }
                    let expected = oracle.find(&text).map_or(0, |run| run.end());
                    assert_eq!(first_loop.run_end(&decoder, &text, 0), expected, "{pattern}");
                }
            }
        }
    }
}
