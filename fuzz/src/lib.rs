//! What the fuzz targets share: the tests' oracle and generators, and one way to read an input.

#[path = "../../tests/common/backtrack.rs"]
mod backtrack;
#[path = "../../tests/matching/compare.rs"]
pub mod compare;
#[path = "../../tests/matching/generate.rs"]
pub mod generate;
#[path = "../../tests/matching/twin.rs"]
pub mod twin;

use compare::Options;
use fastrand::Rng;

/// Small enough that thousands of patterns compile in a second, and large enough for `\w{5}` in
/// the `regex` crate.
const SIZE_LIMIT: usize = 400_000;

/// A fuzzer's bytes: four of seed, the pattern, and after the byte `0xFF` any text.
///
/// One seed in four has the pattern generated instead, because mutation seldom builds the shapes
/// that the shortcuts look for.
pub struct Input<'a> {
    /// For every further choice.
    pub rng: Rng,
    pub options: Options,
    pub pattern: String,
    pub text: &'a [u8],
}

impl Input<'_> {
    pub fn read(data: &[u8]) -> Option<Input<'_>> {
        let (&seed, rest) = data.split_first_chunk()?;
        let mut rng = Rng::with_seed(u32::from_le_bytes(seed).into());
        let options = Options { size_limit: SIZE_LIMIT, ..generate::options(&mut rng) };
        let mut parts = rest.splitn(2, |&byte| byte == 0xFF);
        let (written, text) = (parts.next()?, parts.next().unwrap_or_default());
        let size = rng.usize(1..20);
        let pattern = match rng.u8(..8) {
            0 => generate::pattern(&mut rng, size, options),
            1 => generate::shaped_pattern(&mut rng, options),
            _ => String::from_utf8_lossy(written).into_owned(),
        };
        Some(Input { rng, options, pattern, text })
    }
}
