//! Look-around, atomic groups, `\K` and back-references give the backtracker's matches and groups,
//! in each dialect that has them, under forced tiers and shortcuts, in streams and in saved tables.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nerode::Dialect;
use nerode::internals::Tuning;
use nerode_fuzz::Input;
use nerode_fuzz::generate::pick;
use nerode_fuzz::twin::{self, Case};

const DIALECTS: [Dialect; 4] = [Dialect::Rust, Dialect::JavaScript, Dialect::Pcre, Dialect::Python];
const FORCED_TUNINGS: usize = 2;

/// The backtracker is quadratic at best. The longest texts are enough for an assertion to be marked.
const LENGTHS: [usize; 8] = [2, 4, 4, 8, 8, 30, 30, 200];
const PIECES: [&[u8]; 10] =
    [b"a", b"a", b"b", b"ab", b"c", b" ", b"\n", b"\xC3\xA9", b"\xE6\x97\xA5", b"\xFF"];

fuzz_target!(|data: &[u8]| {
    let Some(Input { mut rng, pattern, text, .. }) = Input::read(data) else { return };
    let pattern = if rng.bool() { pattern } else { twin::pattern(&mut rng, 2) };
    let mut tunings = rng.choose_multiple(Tuning::all(), FORCED_TUNINGS);
    tunings.push(Tuning::default());
    let dialect = pick(&mut rng, &DIALECTS);
    let Some(case) = Case::new(&pattern, dialect, &tunings, rng.usize(..20)) else { return };
    case.check(text);
    let mut long = Vec::new();
    for _ in 0..pick(&mut rng, &LENGTHS) {
        let own = &text[..text.len().min(4)];
        long.extend(if rng.u8(..4) == 0 { own } else { pick(&mut rng, &PIECES) });
    }
    case.check(&long);
});
