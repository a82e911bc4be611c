//! The prefilter for one string or a few: tests of the bytes at some offsets from each position.
//!
//! Each [`Probe`] gives a byte of *buckets*, the groups of strings that its byte allows, and a
//! position is a candidate if some bucket passes them all. With one bucket that is a search for rare
//! bytes; with eight and nibble tables it is Langdale's Teddy, at whichever offsets tell the most.

mod choose;
mod few;
mod offer;
mod test;

use arrayvec::ArrayVec;

use super::candidates::{Candidates, GROUP, Marked, Word};
use super::encoding::add_prefix;
use super::factor::SPAN;
use super::vector::{BLOCK, Isa, Kernel, Vector};
use super::{FirstKernel, Kind, Mark, Prefilter};
use crate::alphabet::ByteSet;
use crate::bits;
use crate::sort::sort_by_key;
use crate::syntax::Syntax;
pub use choose::Liberties;
use test::{Form, Probe, Test};

/// The bytes that the probes of a group of blocks can reach.
const GROUP_SPAN: usize = GROUP * BLOCK + SPAN;

/// Bytes this far apart tell about as much as any two do.
const MAX_PREFIX: usize = 8;

/// Tests that every candidate passes.
#[derive(Clone, Debug)]
pub struct Probes {
    /// Those of one form stand together.
    probes: Box<[Probe]>,
    /// Some test the byte before the position, and that is offset 0.
    looks_behind: bool,
    /// The greatest offset.
    reach: usize,
    /// A candidate's byte there may be past the end of the text, where it counts as 0.
    may_overhang: bool,
    /// A test for one rare byte, which most groups of blocks fail and then need no other: its
    /// offset, and the byte.
    guard: Option<(u8, u8)>,
}

impl Probes {
    /// Marks each byte of `set`.
    pub fn of_set(set: ByteSet) -> Self {
        Self::new(&[Probe { offset: 1, test: Test::of_set(set) }], None, false)
    }

    /// Marks where the first and the last byte of the patterns' prefix stand, if it has two. That
    /// takes no sample, and lets far less through than the first alone.
    pub fn of_prefix(Syntax { patterns, sets, .. }: &Syntax) -> Option<Self> {
        let ([pattern], mut prefix) = (&patterns[..], ArrayVec::<u8, MAX_PREFIX>::new()) else {
            return None;
        };
        add_prefix(sets, pattern, &mut prefix);
        let probe = |at: usize| Probe { offset: 1 + at as u8, test: Test::alike(prefix[at], 0) };
        (prefix.len() > 1).then(|| Self::new(&[probe(0), probe(prefix.len() - 1)], None, false))
    }

    /// `chosen`, and the `guard` that is one of them, count their offsets from the byte before the
    /// position.
    fn new(chosen: &[Probe], guard: Option<(u8, u8)>, may_overhang: bool) -> Self {
        let is_letter = |probe: &Probe| matches!(probe.test.form, Form::Equal | Form::Alike);
        // Among a few letters a plain byte is tested as one too, which gives them all one kernel.
        let are_letters = chosen.len() <= 3
            && chosen.iter().all(is_letter)
            && chosen.iter().any(|probe| probe.test.form == Form::Alike);
        let mut probes = chosen.to_vec();
        if are_letters {
            probes.iter_mut().for_each(|probe| probe.test.form = Form::Alike);
        }
        sort_by_key(&mut probes, |probe| (probe.test.form, probe.offset));
        let looks_behind = probes.iter().any(|probe| probe.offset == 0);
        probes.iter_mut().for_each(|probe| probe.offset -= u8::from(!looks_behind));
        let reach = probes.iter().map(|probe| usize::from(probe.offset)).max().unwrap_or(0);
        let guard = guard.map(|(offset, byte)| (offset - u8::from(!looks_behind), byte));
        Self { probes: probes.into(), looks_behind, reach, may_overhang, guard }
    }

    /// The kernel that finds the first of its candidates.
    pub(super) fn first_kernel(&self, isa: Isa) -> FirstKernel {
        self.kernel_for_few(isa).unwrap_or_else(|| isa.compile_probing::<Prefilter, Self, ()>())
    }

    /// Whether it has a kernel of its own shape, which starts sooner than the general one.
    #[inline(never)]
    pub fn are_few(&self, isa: Isa) -> bool {
        self.kernel_for_few::<()>(isa).is_some()
    }

    /// The whole blocks from `at` on for which no probe's byte is outside the text.
    #[inline(always)]
    pub(super) fn whole_blocks(&self, text: &[u8], at: usize) -> usize {
        let has_behind = at >= usize::from(self.looks_behind);
        if has_behind { self.overhang(text).saturating_sub(at) / BLOCK } else { 0 }
    }

    /// Passes over the groups of blocks in which the guard fails. `rest` starts with the byte at
    /// the offset `near` from a position, which is not past the guard's.
    #[inline(always)]
    fn pass_guard<'t, V: Vector>(&self, v: V, mut rest: &'t [u8], near: u8) -> &'t [u8] {
        let Some((offset, byte)) = self.guard else { return rest };
        let (shift, rare) = (usize::from(offset.wrapping_sub(near)) % SPAN, v.splat(byte));
        // The first step is short, so that later loads cross no line of the cache.
        let mut step = GROUP * BLOCK - (rest.as_ptr().addr() + shift) % BLOCK;
        while let Some(span) = rest.first_chunk::<GROUP_SPAN>()
            && let ([a, b, c, d, ..], _) = span[shift..][..GROUP * BLOCK].as_chunks()
        {
            let [a, b, c, d] = [v.load(a), v.load(b), v.load(c), v.load(d)];
            let group = [v.equal(a, rare), v.equal(b, rare), v.equal(c, rare), v.equal(d, rare)];
            if v.has_top_bits(union(v, group)) {
                break;
            }
            (rest, step) = (&rest[step.min(GROUP * BLOCK)..], GROUP * BLOCK);
        }
        rest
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
        // A loop for each form of test. Under one `match` the arms would share their last steps,
        // and the blocks would no longer fit in registers.
        macro_rules! narrow {
            ($($form:ident),*) => {$(
                while let [Probe { offset, test }, others @ ..] = probes
                    && test.form == Form::$form
                {
                    // By index, as an iterator would keep the blocks out of registers.
                    for index in 0..N {
                        let block = load(index, usize::from(*offset));
                        passed[index] = v.and(passed[index], test.apply(v, Form::$form, block));
                    }
                    probes = others;
                }
                if probes.is_empty() {
                    return passed;
                }
            )*};
        }
        narrow!(Equal, AsciiLow, Alike, Among, Akin, Low, High, Member);
        unreachable!("the probes are in the order of their forms")
    }

    /// The first position of `text` from which a probe would test a byte past its end.
    #[inline(always)]
    fn overhang(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.reach.saturating_sub(usize::from(self.looks_behind)))
    }

    /// The candidates of the block at `at`, which must be inside the text.
    #[inline(always)]
    fn block<V: Vector>(&self, v: V, text: &[u8], at: usize) -> u64 {
        let (overhang, mut from) =
            (self.overhang(text), at.wrapping_sub(usize::from(self.looks_behind)));
        let inside = (if self.may_overhang { text.len() } else { overhang }).saturating_sub(at);
        let (mut bytes, copy);
        bytes = text;
        if from > at || (at + BLOCK > overhang && !V::PADS_CHEAPLY) {
            // Padding once costs less than padding for each probe.
            let (rest, behind) = (&text[at..], text.get(from).copied().unwrap_or(0));
            let second = if rest.len() > BLOCK { v.load_at(rest, BLOCK) } else { v.splat(0) };
            copy = [v.store(v.splat(behind)), v.store(v.load_padded(rest)), v.store(second)];
            (bytes, from) = (copy.as_flattened(), BLOCK - usize::from(self.looks_behind));
        }
        let [buckets] = Self::buckets(
            v,
            &self.probes,
            #[inline(always)]
            |_, offset| match from + offset {
                at if V::PADS_CHEAPLY => v.load_short(&bytes[at.min(bytes.len())..]),
                at => v.load(bytes[at..].first_chunk().expect("the bytes are padded")),
            },
        );
        v.nonzero_bits(buckets) & bits::below(inside)
    }

    /// The buckets that pass at each position of a group of blocks, which start at `at` and then
    /// every `stride` bytes. All their probes' bytes must be inside the text.
    #[inline(always)]
    fn group<V: Vector>(&self, v: V, text: &[u8], at: usize, stride: usize) -> [V::Block; GROUP] {
        let (bytes, stride) = (&text[at - usize::from(self.looks_behind)..], stride.min(BLOCK));
        Self::buckets(
            v,
            &self.probes,
            #[inline(always)]
            |index, offset| {
                let span = &bytes[offset..][..(GROUP - 1) * stride + BLOCK];
                v.load(span[index * stride..].first_chunk().expect("it is in the span"))
            },
        )
    }
}

#[inline(always)]
fn union<V: Vector>(v: V, [a, b, c, d]: [V::Block; GROUP]) -> V::Block {
    v.or(v.or(a, b), v.or(c, d))
}

#[inline(always)]
fn words<V: Vector>(v: V, [a, b, c, d]: [V::Block; GROUP]) -> [u64; GROUP] {
    [v.nonzero_bits(a), v.nonzero_bits(b), v.nonzero_bits(c), v.nonzero_bits(d)]
}

impl Kernel<Probes> for Prefilter {
    type Output = Word;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], mut at: usize, (): ()) -> Word {
        let Kind::Probes(probes) = &self.kind else { unreachable!("the kernel is for probes") };
        let overhang = probes.overhang(text);
        let end = if probes.may_overhang { text.len() } else { overhang };
        while at < end {
            let bits = probes.block(v, text, at);
            if bits != 0 {
                return Word { start: at, bits };
            }
            at += BLOCK;
            if at + BLOCK >= overhang {
                // The last block overlaps the one before, if it then needs no padding.
                if at < end && !probes.may_overhang {
                    at = overhang - BLOCK;
                }
                continue;
            }
            while at < overhang {
                let rest = &text[at - usize::from(probes.looks_behind)..];
                at += rest.len() - probes.pass_guard(v, rest, 0).len();
                // The blocks of the last group overlap, so that it ends where the whole ones do.
                let mut stride = BLOCK;
                if at + GROUP * BLOCK > overhang {
                    stride = overhang.saturating_sub(at + BLOCK).div_ceil(GROUP - 1);
                    at = overhang - BLOCK - (GROUP - 1) * stride;
                }
                let group = probes.group(v, text, at, stride);
                if !v.is_zero(union(v, group)) {
                    return Word::first_of(|index| at + index * stride, words(v, group));
                }
                at += GROUP * BLOCK;
            }
            at = overhang;
        }
        Word::NONE
    }
}

impl Kernel<Mark, &mut Candidates> for Probes {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        match self.whole_blocks(text, at) {
            ..GROUP => {
                candidates.words[0] = self.block(v, text, at);
                let occupied = u32::from(candidates.words[0] != 0);
                candidates.marked = Marked { start: at, end: at + BLOCK, occupied };
            }
            blocks => candidates.mark_groups(
                at,
                blocks,
                #[inline(always)]
                |start| words(v, self.group(v, text, start, BLOCK)),
            ),
        }
    }
}

impl std::fmt::Display for Probes {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("probes:")?;
        for (index, Probe { offset, test }) in self.probes.iter().enumerate() {
            f.write_str(if index == 0 { " " } else { ", " })?;
            match (test.members(), test.form) {
                (Some(set), _) => write!(f, "`{set:?}`"),
                (None, Form::High) => f.write_str("the high nibble"),
                (None, _) => f.write_str("the low nibble"),
            }?;
            write!(f, " at {}", isize::from(*offset) - isize::from(self.looks_behind))?;
        }
        Ok(())
    }
}
