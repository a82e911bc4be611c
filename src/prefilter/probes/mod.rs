//! The prefilter for one string or a few: tests of the bytes at some offsets from each position.
//!
//! Each [`Probe`] gives a byte of *buckets*, the groups of strings that its byte allows, and a
//! position is a candidate if some bucket passes them all. With one bucket that is a search for rare
//! bytes; with eight and nibble tables it is Langdale's Teddy, at whichever offsets tell the most.

mod choose;
mod few;
mod test;

use super::candidates::{Candidates, GROUP, Marked, WINDOW, Word};
use super::factor::SPAN;
use super::vector::{BLOCK, Isa, Kernel, Vector};
use super::{FirstKernel, Kind, Mark, Prefilter};
use crate::alphabet::ByteSet;
use crate::bits;
use test::{Form, Probe, Test};

/// The bytes that the probes of a group of blocks can reach.
const GROUP_SPAN: usize = GROUP * BLOCK + SPAN;

/// Tests that every candidate passes.
#[derive(Clone, Debug)]
pub struct Probes {
    /// Those of the byte behind come first.
    probes: Box<[Probe]>,
    /// How many test the byte before the position. If any do, that is offset 0.
    behind: usize,
}

impl Probes {
    /// Marks each byte of `set`.
    pub fn of_set(set: ByteSet) -> Self {
        Self::new(&[Probe { offset: 1, test: Test::of_set(set) }])
    }

    /// `chosen` count their offsets from the byte before the position.
    fn new(chosen: &[Probe]) -> Self {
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
        Self { probes: probes.into(), behind }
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
        // A byte outside the text counts as 0.
        let last = self.probes.last().filter(|_| self.behind == 0)?;
        let is_inside = || last.offset == 0 || last.test.members().is_some_and(|s| !s.contains(0));
        few::kernel(&self.probes, isa).filter(|_| is_inside())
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
                        let block = load(index, usize::from(*offset) % SPAN);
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

    /// The candidates of the block at `at`, which must be inside the text.
    #[inline(always)]
    fn block<V: Vector>(&self, v: V, text: &[u8], at: usize) -> u64 {
        let from = at.wrapping_sub(self.behind.min(1));
        // At the start of the text there is no byte behind to test.
        let probes = &self.probes[if at == 0 { self.behind } else { 0 }..];
        let copy;
        let bytes: &[u8; BLOCK + SPAN] = match text.get(from..).and_then(<[u8]>::first_chunk) {
            Some(bytes) => bytes,
            None if V::PADS_CHEAPLY => {
                let [buckets] = Self::buckets(
                    v,
                    probes,
                    #[inline(always)]
                    |_, offset| v.load_short(&text[text.len().min(from.wrapping_add(offset))..]),
                );
                return v.nonzero_bits(buckets) & bits::below(text.len() - at);
            }
            // Padding once costs less than padding for each probe.
            None => {
                let (rest, behind) = (&text[at..], text.get(from).copied().unwrap_or(0));
                let second = if rest.len() > BLOCK { v.load_at(rest, BLOCK) } else { v.splat(0) };
                copy = [v.store(v.splat(behind)), v.store(v.load_padded(rest)), v.store(second)];
                let bytes = &copy.as_flattened()[BLOCK - self.behind.min(1)..];
                bytes.first_chunk().expect("a span is less than a block")
            }
        };
        let [buckets] = Self::buckets(
            v,
            probes,
            #[inline(always)]
            |_, offset| v.load_padded(&bytes[offset..]),
        );
        v.nonzero_bits(buckets) & bits::below(text.len() - at)
    }

    /// The buckets that pass at each position of the group of blocks at `at`, if that lies inside
    /// the text with all its offsets.
    #[inline(always)]
    fn group<V: Vector>(&self, v: V, text: &[u8], at: usize) -> Option<[V::Block; GROUP]> {
        let bytes: &[u8; GROUP_SPAN] =
            text.get(at.wrapping_sub(self.behind.min(1))..)?.first_chunk()?;
        Some(Self::buckets(
            v,
            &self.probes,
            #[inline(always)]
            |index, offset| v.load_padded(&bytes[index * BLOCK + offset..]),
        ))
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
        while at < text.len() {
            let bits = probes.block(v, text, at);
            if bits != 0 {
                return Word { start: at, bits };
            }
            at += BLOCK;
            while let Some(group @ [a, b, c, d]) = probes.group(v, text, at) {
                if !v.is_zero(v.or(v.or(a, b), v.or(c, d))) {
                    return Word::first_of(at, words(v, group));
                }
                at += GROUP * BLOCK;
            }
        }
        Word::NONE
    }
}

impl Kernel<Mark, &mut Candidates> for Probes {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        let (mut marked, end) = (Marked::nothing(at), text.len().min(at + WINDOW * BLOCK));
        while marked.end < end && marked.has_room(GROUP, candidates) {
            match self.group(v, text, marked.end) {
                Some(group) => marked.push(words(v, group), candidates),
                None => marked.push([self.block(v, text, marked.end)], candidates),
            }
        }
        candidates.marked = marked;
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
