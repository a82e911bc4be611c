//! The prefilter for one string or a few: tests of the bytes at some offsets from each position.
//!
//! Each [`Probe`] gives a byte of *buckets*, the groups of strings that its byte allows, and a
//! position is a candidate if some bucket passes them all. With one bucket that is a search for rare
//! bytes; with eight and nibble tables it is Langdale's Teddy, at whichever offsets tell the most.

mod choose;
mod few;
mod test;

use super::candidates::{Candidates, GROUP, Marked, Word};
use super::vector::{BLOCK, Isa, Kernel, Vector};
use super::{FirstKernel, Kind, Mark, Prefilter};
use crate::alphabet::ByteSet;
use crate::bits;
use test::{Form, Probe, Test};

/// Tests that every candidate passes.
#[derive(Clone, Debug)]
pub struct Probes {
    /// Those of the byte behind come first.
    probes: Box<[Probe]>,
    /// How many test the byte before the position. If any do, that is offset 0.
    behind: usize,
    /// The greatest offset.
    reach: usize,
    /// A candidate's byte there may be past the end of the text, where it counts as 0.
    may_overhang: bool,
}

impl Probes {
    /// Marks each byte of `set`.
    pub fn of_set(set: ByteSet) -> Self {
        Self::new(&[Probe { offset: 1, test: Test::of_set(set) }], false)
    }

    /// `chosen` count their offsets from the byte before the position.
    fn new(chosen: &[Probe], may_overhang: bool) -> Self {
        // Tests of one form are made together. A plain byte is a special case of a letter.
        let has_letter = chosen.iter().any(|probe| probe.test.form == Form::Alike);
        let place = |&Probe { offset, test }: &Probe| match test.form {
            Form::Equal if has_letter && chosen.len() <= 3 => (offset > 0, Form::Alike, offset),
            form => (offset > 0, form, offset),
        };
        let mut probes: Vec<Probe> = Vec::with_capacity(chosen.len());
        for probe in chosen {
            probes.insert(probes.partition_point(|other| place(other) <= place(probe)), *probe);
        }
        let behind = probes.partition_point(|probe| probe.offset == 0);
        probes.iter_mut().for_each(|probe| probe.offset -= u8::from(behind == 0));
        let reach = probes.iter().map(|probe| usize::from(probe.offset)).max().unwrap_or(0);
        Self { probes: probes.into(), behind, reach, may_overhang }
    }

    /// The kernel that finds the first of its candidates.
    pub(super) fn first_kernel(&self, isa: Isa) -> FirstKernel {
        self.kernel_for_few(isa).unwrap_or_else(|| isa.compile::<Prefilter, Self, ()>())
    }

    /// Whether it has a kernel of its own shape, which starts sooner than the general one.
    pub fn are_few(&self, isa: Isa) -> bool {
        self.kernel_for_few(isa).is_some()
    }

    fn kernel_for_few(&self, isa: Isa) -> Option<FirstKernel> {
        few::kernel(&self.probes, isa).filter(|_| self.behind == 0 && !self.may_overhang)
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
            )*};
        }
        while !probes.is_empty() {
            narrow!(Equal, AsciiLow, Alike, Among, Low, High, Member);
        }
        passed
    }

    /// The first position of `text` from which a probe would test a byte past its end.
    #[inline(always)]
    fn overhang(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.reach.saturating_sub(self.behind.min(1)))
    }

    /// The candidates of the block at `at`, which must be inside the text.
    #[inline(always)]
    fn block<V: Vector>(&self, v: V, text: &[u8], at: usize) -> u64 {
        // At the start of the text there is no byte behind to test.
        let skipped = if at == 0 { self.behind } else { 0 };
        let (probes, mut from) = (&self.probes[skipped..], at.wrapping_sub(self.behind.min(1)));
        let (overhang, mut bytes, copy);
        (overhang, bytes) = (self.overhang(text), text);
        let inside = (if self.may_overhang { text.len() } else { overhang }).saturating_sub(at);
        if at + BLOCK > overhang && !V::PADS_CHEAPLY {
            // Padding once costs less than padding for each probe.
            let (rest, behind) = (&text[at..], text.get(from).copied().unwrap_or(0));
            let second = if rest.len() > BLOCK { v.load_at(rest, BLOCK) } else { v.splat(0) };
            copy = [v.store(v.splat(behind)), v.store(v.load_padded(rest)), v.store(second)];
            (bytes, from) = (copy.as_flattened(), BLOCK - self.behind.min(1));
        }
        let [buckets] = Self::buckets(
            v,
            probes,
            #[inline(always)]
            |_, offset| match from.wrapping_add(offset) {
                at if V::PADS_CHEAPLY => v.load_short(&bytes[at.min(bytes.len())..]),
                at => v.load(bytes[at..].first_chunk().expect("the bytes are padded")),
            },
        );
        v.nonzero_bits(buckets) & bits::below(inside)
    }

    /// The buckets that pass at each position of a group of blocks, given the `start` of each. All
    /// their probes' bytes must be inside the text.
    #[inline(always)]
    fn group<V: Vector>(&self, v: V, text: &[u8], start: impl Fn(usize) -> usize) -> [V::Block; GROUP] {
        let span = |index| &text[start(index) - self.behind.min(1)..][..self.reach + BLOCK];
        let spans = [span(0), span(1), span(2), span(3)];
        Self::buckets(
            v,
            &self.probes,
            #[inline(always)]
            |index, offset| v.load(spans[index][offset..].first_chunk().expect("it is in reach")),
        )
    }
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
                // So do the last blocks of the last group.
                let start = |index: usize| (at + index * BLOCK).min(overhang - BLOCK);
                let group @ [a, b, c, d] = probes.group(v, text, start);
                if !v.is_zero(v.or(v.or(a, b), v.or(c, d))) {
                    return Word::first_of(start, words(v, group));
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
        let has_behind = at >= self.behind.min(1);
        let whole = if has_behind { self.overhang(text).saturating_sub(at) / BLOCK } else { 0 };
        let (groups, _) = candidates.words[..whole.min(candidates.appetite)].as_chunks_mut();
        let (mut count, mut occupied) = (0, 0);
        for group in groups {
            *group = words(v, self.group(v, text, |index| at + (count + index) * BLOCK));
            let any = group.iter().rfold(0, |bits, &word| bits << 1 | u32::from(word != 0));
            (occupied, count) = (occupied | any << count, count + GROUP);
        }
        if count == 0 {
            candidates.words[0] = self.block(v, text, at);
            (occupied, count) = (u32::from(candidates.words[0] != 0), 1);
        }
        candidates.marked = Marked { start: at, end: at + count * BLOCK, occupied };
    }
}

impl std::fmt::Display for Probes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("probes:")?;
        for (index, Probe { offset, test }) in self.probes.iter().enumerate() {
            f.write_str(if index == 0 { " " } else { ", " })?;
            match (test.members(), test.form) {
                (Some(set), _) => write!(f, "`{set:?}`"),
                (None, Form::High) => f.write_str("the high nibble"),
                (None, _) => f.write_str("the low nibble"),
            }?;
            write!(f, " at {}", isize::from(*offset) - isize::from(self.behind > 0))?;
        }
        Ok(())
    }
}
