//! The prefilter for one string or a few: tests of the bytes at some offsets from each position.
//!
//! Each [`Probe`] gives a byte of *buckets*, the groups of strings that its byte allows, and a
//! position is a candidate if some bucket passes them all. With one bucket that is a search for rare
//! bytes; with eight and nibble tables it is Langdale's Teddy, at whichever offsets tell the most.

mod choose;

use super::candidates::{Candidates, GROUP, Marked};
use super::factor::SPAN;
use super::vector::{BLOCK, Kernel, Vector};
use super::{First, OneBlock, first_by_blocks};
use crate::alphabet::ByteSet;
use crate::bits;

/// A test of one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Test {
    /// It is this byte.
    Equal(u8),
    /// It is `value` once the bits of `ignored` are set, as a letter in either case is.
    Alike { value: u8, ignored: u8 },
    /// It is the entry at its low nibble, which serves any ASCII set whose low nibbles differ.
    Among([u8; 16]),
    /// It is in this set.
    Member(ByteSet),
    /// The buckets for each low nibble, where only ASCII can pass.
    AsciiLow([u8; 16]),
    /// The buckets for each low nibble.
    Low([u8; 16]),
    /// The buckets for each high nibble.
    High([u8; 16]),
}

impl Test {
    /// Its place in the order in which [`Probes::buckets`] takes the kinds.
    fn turn(self) -> u8 {
        match self {
            Self::Equal(_) => 0,
            Self::AsciiLow(_) => 1,
            Self::Alike { .. } => 2,
            Self::Among(_) => 3,
            Self::Low(_) => 4,
            Self::High(_) => 5,
            Self::Member(_) => 6,
        }
    }

    /// The bytes that pass it, unless it sorts them into buckets.
    fn members(self) -> Option<ByteSet> {
        match self {
            Self::Equal(value) => Some([value].into_iter().collect()),
            Self::Alike { value, ignored } => {
                Some(ByteSet::from_fn(|byte| byte | ignored == value))
            }
            Self::Among(table) => Some(table.into_iter().filter(u8::is_ascii).collect()),
            Self::Member(set) => Some(set),
            Self::AsciiLow(_) | Self::Low(_) | Self::High(_) => None,
        }
    }

    /// The cheapest test that only the members of `set` pass.
    fn of_set(set: ByteSet) -> Self {
        let mut table = [0x80; 16];
        set.iter().for_each(|byte| table[usize::from(byte & 0x0F)] = byte);
        match set.iter().next() {
            Some(only) if set.len() == 1 => Self::Equal(only),
            _ if table.iter().filter(|byte| byte.is_ascii()).count() == set.len() => {
                Self::Among(table)
            }
            _ => Self::Member(set),
        }
    }
}

/// A test of the byte at some offset.
#[derive(Clone, Copy, Debug)]
struct Probe {
    offset: usize,
    test: Test,
}

/// Tests that every candidate passes.
#[derive(Clone, Debug)]
pub struct Probes {
    probes: Box<[Probe]>,
    /// How many of the first probes test the byte before the position. If any do, that is offset 0.
    behind: usize,
    /// If there are three probes at most and each tests for one byte, from the position on: their
    /// offsets and bytes, the last repeated.
    equals: Option<[(u8, u8); 3]>,
    /// The offset and byte of a probe that most groups of blocks fail, and then need no other.
    guard: Option<(u8, u8)>,
    /// The bytes that pass, if there is one probe and it is at the position itself.
    pub(super) only: Option<ByteSet>,
}

impl Probes {
    /// Marks each byte of `set`.
    pub fn of_set(set: ByteSet) -> Self {
        Self::new(vec![Probe { offset: 1, test: Test::of_set(set) }], false)
    }

    /// `probes` count their offsets from the byte before the position. If `is_guarded`, the first
    /// of them tests for a rare byte.
    fn new(mut probes: Vec<Probe>, is_guarded: bool) -> Self {
        let first = probes[0];
        probes.sort_by_key(|probe| (probe.offset > 0, probe.test.turn(), probe.offset));
        let behind = probes.partition_point(|probe| probe.offset == 0);
        let unused = usize::from(behind == 0);
        probes.iter_mut().for_each(|probe| probe.offset -= unused);
        let guard = match first.test {
            Test::Equal(value) if is_guarded => Some(((first.offset - unused) as u8, value)),
            _ => None,
        };
        let equal = |index: usize| match probes.get(index).or(probes.last())? {
            &Probe { offset, test: Test::Equal(value) } if behind == 0 && probes.len() <= 3 => {
                Some((offset as u8, value))
            }
            _ => None,
        };
        let equals = (|| Some([equal(0)?, equal(1)?, equal(2)?]))();
        let only = match probes[..] {
            [Probe { offset: 0, test }] if behind == 0 => {
                test.members().filter(|set| set.len() > 1)
            }
            _ => None,
        };
        Self { probes: probes.into(), behind, equals, guard, only }
    }

    /// The buckets that pass at each position of `N` blocks. `load` gives the block with some
    /// index at some offset.
    #[inline(always)]
    fn buckets<V: Vector, const N: usize>(
        v: V,
        mut probes: &[Probe],
        load: impl Fn(usize, usize) -> V::Block,
    ) -> [V::Block; N] {
        let mut passed = [v.splat(0xFF); N];
        // A loop for each kind of test. Under one `match` the arms would share their last steps,
        // and the blocks would no longer fit in registers.
        macro_rules! narrow {
            ($test:pat, $block:ident => $buckets:expr) => {
                while let [Probe { offset, test: $test }, others @ ..] = probes {
                    // By index, as an iterator would keep the blocks out of registers.
                    for index in 0..N {
                        let $block = load(index, offset % SPAN);
                        passed[index] = v.and(passed[index], $buckets);
                    }
                    probes = others;
                }
            };
        }
        while !probes.is_empty() {
            narrow!(Test::Equal(value), block => v.equal(block, v.splat(*value)));
            narrow!(Test::AsciiLow(table), block => v.lookup(table, block));
            narrow!(Test::Alike { value, ignored }, block => {
                v.equal(v.or(block, v.splat(*ignored)), v.splat(*value))
            });
            narrow!(Test::Among(table), block => v.equal(v.lookup(table, block), block));
            narrow!(Test::Low(table), block => v.lookup(table, v.and(block, v.splat(0x0F))));
            narrow!(Test::High(table), block => v.lookup(table, v.high_nibbles(block)));
            narrow!(Test::Member(set), block => v.members(set, block));
        }
        passed
    }

    /// The candidates of any one block, and perhaps more past the end of the text.
    #[inline(always)]
    fn block<V: Vector>(&self, v: V, text: &[u8], at: usize) -> u64 {
        // At the start of the text there is no byte behind to test.
        let probes = &self.probes[if at == 0 { self.behind } else { 0 }..];
        let from = at.wrapping_sub(self.behind.min(1));
        let [buckets] = Self::buckets(
            v,
            probes,
            #[inline(always)]
            |_, offset| v.load_at(text, from.wrapping_add(offset)),
        );
        v.nonzero_bits(buckets)
    }
}

/// The bytes that the probes of a group of blocks can reach.
const GROUP_SPAN: usize = GROUP * BLOCK + SPAN;

impl Kernel<OneBlock> for Probes {
    type Output = u64;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, _: OneBlock) -> u64 {
        self.block(v, text, at)
    }
}

impl Kernel<First> for Probes {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], mut at: usize, _: First) -> usize {
        let Some(equals) = self.equals else {
            return first_by_blocks(
                text,
                at,
                #[inline(always)]
                |at| self.block(v, text, at),
            );
        };
        let (first, last) = (usize::from(equals[0].0), usize::from(equals[2].0));
        // Whole blocks, of which the last overlaps the one before. Only a 0 can match past them.
        if let Some(latest) = text.len().checked_sub(last + BLOCK).filter(|&latest| at <= latest) {
            while at < latest + BLOCK {
                let (from, mut passed) = (at.min(latest), v.splat(0xFF));
                for (offset, value) in equals {
                    let block = v.load_padded(&text[from + usize::from(offset)..][..BLOCK]);
                    passed = v.and(passed, v.equal(block, v.splat(value)));
                }
                match v.top_bits(passed) {
                    0 => at = from + BLOCK,
                    candidates => return from + candidates.trailing_zeros() as usize,
                }
            }
            if equals[2].1 != 0 {
                return text.len();
            }
        }
        // One load, from the first probe on, serves them all at the positions that it reaches for.
        while at + last <= text.len() {
            let (block, mut passed) = (v.load_short(&text[at + first..]), u64::MAX);
            for (offset, value) in equals {
                passed &= v.top_bits(v.equal(block, v.splat(value))) >> (offset - equals[0].0);
            }
            if passed != 0 {
                return at + passed.trailing_zeros() as usize;
            }
            at += BLOCK - (last - first);
        }
        text.len()
    }
}

impl Kernel<&mut Candidates> for Probes {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        let mut marked = Marked::nothing(at);
        loop {
            let out = (&mut marked, &mut *candidates);
            // Each arm gets a loop of its own: for a plain string, choosing the test would be much
            // of the work.
            macro_rules! mark {
                ($bytes:ident => $test:expr) => {
                    self.mark::<V, false>(
                        v,
                        text,
                        out,
                        #[inline(always)]
                        |$bytes| $test,
                    )
                };
            }
            match (self.guard, self.probes.len(), self.equals) {
                (Some(guard), ..) => self.mark::<V, true>(
                    v,
                    text,
                    out,
                    #[inline(always)]
                    |bytes| all_equal(v, bytes, [guard]),
                ),
                (_, 1, Some([a, ..])) => mark!(bytes => all_equal(v, bytes, [a])),
                (_, 2, Some([a, b, _])) => mark!(bytes => all_equal(v, bytes, [a, b])),
                (_, 3, Some(all)) => mark!(bytes => all_equal(v, bytes, all)),
                _ => mark!(bytes => self.group(v, bytes)),
            }
            if marked.end >= text.len() || !marked.has_room(GROUP, candidates) {
                candidates.marked = marked;
                return;
            }
            marked.push(
                [self.block(v, text, marked.end) & bits::below(text.len() - marked.end)],
                candidates,
            );
        }
    }
}

impl Probes {
    /// The buckets that pass at each position of a group of blocks.
    #[inline(always)]
    fn group<V: Vector>(&self, v: V, bytes: &[u8; GROUP_SPAN]) -> [V::Block; GROUP] {
        Self::buckets(
            v,
            &self.probes,
            #[inline(always)]
            |index, offset| block_of(v, bytes, index, offset),
        )
    }

    /// Marks groups of blocks, for as long as they lie inside the text with all their offsets.
    /// `test_group` makes all the tests, or if `GUARDS` only that of the guard.
    #[inline(always)]
    fn mark<V: Vector, const GUARDS: bool>(
        &self,
        v: V,
        text: &[u8],
        (marked, candidates): (&mut Marked, &mut Candidates),
        test_group: impl Fn(&[u8; GROUP_SPAN]) -> [V::Block; GROUP],
    ) {
        let span_at = |at: usize| text.get(at.wrapping_sub(self.behind.min(1))..)?.first_chunk();
        while marked.has_room(GROUP, candidates)
            && let Some(mut bytes) = span_at(marked.end)
        {
            let mut group = test_group(bytes);
            if marked.occupied == 0 {
                // The first step is short, so that the first probe's loads do not cross cache lines.
                let probed = self.guard.map_or(self.probes[0].offset, |(offset, _)| offset.into());
                let from = bytes.as_ptr().addr();
                let step = GROUP * BLOCK - (from + probed) % BLOCK;
                let mut rest = &text[marked.end + step - self.behind.min(1)..];
                while is_empty(v, &group)
                    && let Some(next) = rest.first_chunk()
                {
                    (bytes, rest) = (next, &rest[GROUP * BLOCK..]);
                    group = test_group(bytes);
                }
                marked.end += bytes.as_ptr().addr() - from;
            }
            let [a, b, c, d] = if GUARDS { self.group(v, bytes) } else { group };
            marked.push(
                [v.nonzero_bits(a), v.nonzero_bits(b), v.nonzero_bits(c), v.nonzero_bits(d)],
                candidates,
            );
        }
    }
}

#[inline(always)]
fn is_empty<V: Vector>(v: V, group: &[V::Block; GROUP]) -> bool {
    v.is_zero(v.or(v.or(group[0], group[1]), v.or(group[2], group[3])))
}

#[inline(always)]
fn block_of<V: Vector>(v: V, bytes: &[u8; GROUP_SPAN], index: usize, offset: usize) -> V::Block {
    v.load_padded(&bytes[index * BLOCK + offset..])
}

#[inline(always)]
fn all_equal<V: Vector, const N: usize>(
    v: V,
    bytes: &[u8; GROUP_SPAN],
    equals: [(u8, u8); N],
) -> [V::Block; GROUP] {
    let mut passed = [v.splat(0xFF); GROUP];
    #[allow(clippy::needless_range_loop, reason = "an iterator keeps the blocks out of registers")]
    for probe in 0..N {
        for index in 0..GROUP {
            let (offset, value) = equals[probe];
            let block = block_of(v, bytes, index, usize::from(offset) % SPAN);
            passed[index] = v.and(passed[index], v.equal(block, v.splat(value)));
        }
    }
    passed
}

impl std::fmt::Display for Probes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("probes:")?;
        for (index, Probe { offset, test }) in self.probes.iter().enumerate() {
            f.write_str(if index == 0 { " " } else { ", " })?;
            match (test.members(), test) {
                (Some(set), _) => write!(f, "`{set:?}`"),
                (None, Test::High(_)) => f.write_str("the high nibble"),
                (None, _) => f.write_str("the low nibble"),
            }?;
            write!(f, " at {}", *offset as isize - isize::from(self.behind > 0))?;
        }
        Ok(())
    }
}
