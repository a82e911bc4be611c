//! The filter for one string or a few: tests of the bytes at some offsets from each position.
//!
//! Each [`Tap`] gives a byte of *buckets*, the groups of strings that its byte allows, and a
//! position is a hit if some bucket passes them all. With one bucket that is a search for rare
//! bytes; with eight and nibble tables it is Langdale's Teddy, at whichever offsets tell the most.

mod choose;

use super::hits::{GROUP, Marked};
use super::vector::{BLOCK, Kernel, Vector};
use super::view::{SPAN, block_at, view};
use crate::alphabet::ByteSet;
use crate::bits;

/// A test of one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Test {
    /// It is this byte.
    Equal(u8),
    /// It is `value` once the bits of `ignored` are set, as a letter in either case is.
    Alike { value: u8, ignored: u8 },
    /// It is in this set.
    Member(ByteSet),
    /// The buckets for each low nibble, where only ASCII can pass.
    AsciiLow([u8; 16]),
    /// The buckets for each low nibble.
    Low([u8; 16]),
    /// The buckets for each high nibble.
    High([u8; 16]),
}

/// A test of the byte at some offset.
#[derive(Clone, Copy, Debug)]
struct Tap {
    offset: usize,
    test: Test,
}

/// Tests that every hit passes.
#[derive(Clone, Debug)]
pub struct Taps {
    taps: Box<[Tap]>,
    /// Offset 0 is the byte before the position, not the one at it.
    behind: bool,
}

impl Taps {
    /// Hits each byte of `set`.
    pub fn of_set(set: ByteSet) -> Self {
        Self { taps: Box::new([Tap { offset: 0, test: Test::Member(set) }]), behind: false }
    }

    /// The buckets that pass at each position of `N` blocks.
    #[inline(always)]
    fn buckets<V: Vector, const N: usize>(&self, v: V, view: &[u8]) -> [V::Block; N] {
        let mut passed = [v.splat(0xFF); N];
        for tap in &self.taps {
            let bytes = &view[tap.offset % SPAN..][..N * BLOCK];
            // The choice of test is made once for all the blocks.
            macro_rules! narrow {
                ($block:ident => $buckets:expr) => {
                    for index in 0..N {
                        let $block = block_at(v, bytes, index * BLOCK);
                        passed[index] = v.and(passed[index], $buckets);
                    }
                };
            }
            match &tap.test {
                Test::Equal(value) => narrow!(block => v.equal(block, v.splat(*value))),
                Test::AsciiLow(table) => narrow!(block => v.lookup(table, block)),
                Test::Alike { value, ignored } => {
                    narrow!(block => v.equal(v.or(block, v.splat(*ignored)), v.splat(*value)));
                }
                Test::Low(table) => narrow!(block => v.lookup(table, v.and(block, v.splat(0x0F)))),
                Test::High(table) => narrow!(block => v.lookup(table, v.high_nibbles(block))),
                Test::Member(set) => narrow!(block => v.members(set, block)),
            }
        }
        passed
    }
}

impl Kernel for Taps {
    type Output = Marked;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, words: &mut [u64]) -> Marked {
        let mut marked = Marked::nothing(at);
        while marked.end < text.len() && marked.has_room(GROUP, words) {
            let from = marked.end.wrapping_sub(self.behind.into());
            let Some(mut rest) = text.get(from..).filter(|rest| rest.len() >= GROUP * BLOCK + SPAN)
            else {
                let [buckets] =
                    self.buckets(v, view(v, text, (marked.end, self.behind), &mut None));
                marked
                    .push([v.nonzero_bits(buckets) & bits::below(text.len() - marked.end)], words);
                continue;
            };
            let mut group = self.buckets::<V, GROUP>(v, rest);
            if marked.occupied == 0 {
                while v.is_zero(v.or(v.or(group[0], group[1]), v.or(group[2], group[3])))
                    && rest.len() >= 2 * GROUP * BLOCK + SPAN
                {
                    rest = &rest[GROUP * BLOCK..];
                    group = self.buckets::<V, GROUP>(v, rest);
                }
                marked = Marked::nothing(text.len() - rest.len() + usize::from(self.behind));
            }
            let mut found = [0; GROUP];
            for index in 0..GROUP {
                found[index] = v.nonzero_bits(group[index]);
            }
            marked.push(found, words);
        }
        marked
    }
}

impl std::fmt::Display for Taps {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("taps:")?;
        for (index, Tap { offset, test }) in self.taps.iter().enumerate() {
            f.write_str(if index == 0 { " " } else { ", " })?;
            match *test {
                Test::Equal(value) => write!(f, "`{}`", value.escape_ascii()),
                Test::Alike { value, ignored } => {
                    write!(f, "`{:?}`", ByteSet::from_fn(|byte| byte | ignored == value))
                }
                Test::Member(set) => write!(f, "`{set:?}`"),
                Test::AsciiLow(_) | Test::Low(_) => f.write_str("the low nibble"),
                Test::High(_) => f.write_str("the high nibble"),
            }?;
            write!(f, " at {}", *offset as isize - isize::from(self.behind))?;
        }
        Ok(())
    }
}
